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
import { cancelBatch, removeBatch } from '#cluster/store/batches.js';
import { type BatchStatus, batchStatusSchema, hasEnded } from '#cluster/wire/batch.js';
import { type Accepted, acceptedSchema, submissionSchema } from '#cluster/wire/submission.js';
import { sendEvents } from '../http/events.js';
import { type Page, pageSchema } from '../http/paging.js';
import { Intake } from '../intake/intake.js';
import { BatchReader } from './batch-reader.js';

const bodySchema = z.toJSONSchema(submissionSchema, { io: 'input', target: 'openapi-3.0' });

@Controller('v1/batches')
export class BatchesController {
  constructor(
    private readonly link: RedisLink,
    private readonly queues: Queues,
    private readonly reader: BatchReader,
    private readonly intake: Intake,
  ) {}

  @Post()
  @HttpCode(202)
  @ApiOperation({ summary: 'Submit a model with its scenarios' })
  @ApiBody({ schema: bodySchema as SchemaObject })
  @ApiHeader({ name: 'idempotency-key', required: false, description: 'Makes a retry safe' })
  @ApiAcceptedResponse({ standardSchema: acceptedSchema })
  async submit(
    @Req() request: FastifyRequest<{ Body?: Buffer }>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('idempotency-key') key?: string,
  ): Promise<Accepted> {
    const accepted = await this.intake.take('batch', request.body ?? Buffer.alloc(0), key);
    reply.header('location', `/v1/batches/${accepted.id}`);
    return accepted;
  }

  @Get()
  @ApiOperation({ summary: 'The batches, newest first' })
  @ApiOkResponse({ standardSchema: z.array(batchStatusSchema) })
  list(@Query({ schema: pageSchema }) page: Page): Promise<BatchStatus[]> {
    return this.reader.list(page);
  }

  @Get('events')
  @ApiOperation({ summary: 'The list of batches, as it changes' })
  @ApiProduces('text/event-stream')
  listEvents(@Query({ schema: pageSchema }) page: Page, @Res() reply: FastifyReply): Promise<void> {
    return sendEvents(reply, { read: () => this.list(page), milliseconds: 500 });
  }

  @Get(':id')
  @ApiOperation({ summary: "A batch's state and counts" })
  @ApiOkResponse({ standardSchema: batchStatusSchema })
  status(@Param('id') id: string): Promise<BatchStatus> {
    return this.reader.status(id);
  }

  @Get(':id/events')
  @ApiOperation({ summary: "A batch's state and counts, as they change, until it ends" })
  @ApiProduces('text/event-stream')
  events(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    return sendEvents(reply, { read: () => this.reader.status(id), isLast: hasEnded });
  }

  @Post(':id/cancel')
  @HttpCode(200)
  @ApiOperation({ summary: 'Stop a batch, and keep the results that it has' })
  @ApiOkResponse({ standardSchema: batchStatusSchema })
  async cancel(@Param('id') id: string): Promise<BatchStatus> {
    await this.reader.status(id);
    await this.queues.withdraw(await cancelBatch(this.link.prompt, id));
    return this.reader.status(id);
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Stop a batch, and remove it with its results' })
  @ApiNoContentResponse()
  async remove(@Param('id') id: string): Promise<void> {
    await this.reader.status(id);
    await this.queues.withdraw(await removeBatch(this.link.blocks, id));
  }
}
