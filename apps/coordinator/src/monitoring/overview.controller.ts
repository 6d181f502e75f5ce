import { Controller, Get, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Queues } from '#cluster/queues/queues.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import { readReset } from '#cluster/store/inspect.js';
import { readMembers } from '#cluster/store/members.js';
import { readSamples, readTotals } from '#cluster/store/totals.js';
import { type Overview, overviewSchema } from '#cluster/wire/overview.js';
import { sendEvents } from '../http/events.js';
import { Lookout } from './lookout.js';

@Controller('v1/overview')
export class OverviewController {
  constructor(
    private readonly link: RedisLink,
    private readonly queues: Queues,
    private readonly lookout: Lookout,
  ) {}

  @Get()
  @ApiOperation({ summary: 'The live services, the queues and the recent throughput' })
  @ApiOkResponse({ standardSchema: overviewSchema })
  async read(): Promise<Overview> {
    const redis = this.link.prompt;
    const [{ worker, coordinator }, queues, { pending }, history, stall, resetAt] =
      await Promise.all([
        readMembers(redis),
        this.queues.depths(),
        readTotals(redis),
        readSamples(redis),
        this.lookout.stall(),
        readReset(redis),
      ]);
    return { workers: worker, coordinators: coordinator, queues, pending, stall, resetAt, history };
  }

  @Get('events')
  @ApiOperation({ summary: 'The overview, as it changes' })
  @ApiProduces('text/event-stream')
  events(@Res() reply: FastifyReply): Promise<void> {
    return sendEvents(reply, { read: () => this.read(), milliseconds: 1000 });
  }
}
