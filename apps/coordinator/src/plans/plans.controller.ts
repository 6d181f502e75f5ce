import { setTimeout as sleep } from 'node:timers/promises';
import {
  Controller,
  Delete,
  Get,
  Headers,
  HttpCode,
  Param,
  Post,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiBody,
  ApiHeader,
  ApiNoContentResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProduces,
  type SchemaObject,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import { Queues } from '#cluster/queues/queues.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import { cancelPlan, removePlan } from '#cluster/store/plans/plans.js';
import { hasEnded } from '#cluster/wire/batch.js';
import { type PlanStatus, planStatusSchema } from '#cluster/wire/plan.js';
import { type Accepted, acceptedSchema, planSubmissionSchema } from '#cluster/wire/submission.js';
import { sendEvents } from '../http/events.js';
import { type Page, pageSchema } from '../http/paging.js';
import { Intake } from '../intake/intake.js';
import { PlanReader } from './plan-reader.js';

/** How long a request to cancel waits for the master's best decision. */
const CANCEL_MILLISECONDS = 5000;
const LOOK_MILLISECONDS = 50;

const bodySchema = z.toJSONSchema(planSubmissionSchema, { io: 'input', target: 'openapi-3.0' });

const viewSchema = z.object({
  history: z.enum(['true', 'false']).optional().describe('add the bounds of earlier cycles'),
});

type View = z.infer<typeof viewSchema>;

@Controller('v1/plans')
export class PlansController {
  constructor(
    private readonly link: RedisLink,
    private readonly queues: Queues,
    private readonly reader: PlanReader,
    private readonly intake: Intake,
  ) {}

  @Post()
  @HttpCode(202)
  @ApiOperation({ summary: 'Ask for one decision for all scenarios of a model' })
  @ApiBody({ schema: bodySchema as SchemaObject })
  @ApiHeader({ name: 'idempotency-key', required: false, description: 'Makes a retry safe' })
  @ApiAcceptedResponse({ standardSchema: acceptedSchema })
  async submit(
    @Req() request: FastifyRequest<{ Body?: Buffer }>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('idempotency-key') key?: string,
  ): Promise<Accepted> {
    const accepted = await this.intake.take('plan', request.body ?? Buffer.alloc(0), key);
    reply.header('location', `/v1/plans/${accepted.id}`);
    return accepted;
  }

  @Get()
  @ApiOperation({ summary: 'The plans, newest first, without their results' })
  @ApiOkResponse({ standardSchema: z.array(planStatusSchema) })
  list(@Query({ schema: pageSchema }) page: Page): Promise<PlanStatus[]> {
    return this.reader.list(page);
  }

  @Get('events')
  @ApiOperation({ summary: 'The list of plans, as it changes' })
  @ApiProduces('text/event-stream')
  listEvents(@Query({ schema: pageSchema }) page: Page, @Res() reply: FastifyReply): Promise<void> {
    return sendEvents(reply, { read: () => this.list(page), milliseconds: 500 });
  }

  @Get(':id')
  @ApiOperation({ summary: "A plan's state and bounds, and its result once it has ended" })
  @ApiOkResponse({ standardSchema: planStatusSchema })
  status(@Param('id') id: string, @Query({ schema: viewSchema }) view: View): Promise<PlanStatus> {
    if (view.history === 'true') return this.reader.status(id, 'result', 'history');
    return this.reader.status(id, 'result');
  }

  @Get(':id/events')
  @ApiOperation({ summary: "A plan's state and bounds, as they change, until it ends" })
  @ApiProduces('text/event-stream')
  events(
    @Param('id') id: string,
    @Query({ schema: viewSchema }) view: View,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return sendEvents(reply, { read: () => this.status(id, view), isLast: hasEnded });
  }

  @Post(':id/cancel')
  @HttpCode(200)
  @ApiOperation({ summary: 'Stop a plan, and keep its best decision so far' })
  @ApiOkResponse({ standardSchema: planStatusSchema })
  async cancel(@Param('id') id: string): Promise<PlanStatus> {
    const neverBegun = await cancelPlan(this.link.prompt, await this.reader.status(id));
    if (neverBegun) await this.queues.withdrawPlan(id);
    const deadline = performance.now() + CANCEL_MILLISECONDS;
    for (;;) {
      const plan = await this.reader.status(id, 'result');
      if (hasEnded(plan) || performance.now() > deadline) return plan;
      await sleep(LOOK_MILLISECONDS);
    }
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Stop a plan, and remove it with its result' })
  @ApiNoContentResponse()
  async remove(@Param('id') id: string): Promise<void> {
    await this.reader.status(id);
    await removePlan(this.link.blocks, id);
    await this.queues.withdrawPlan(id);
  }
}
