import { Controller, Get, NotFoundException, Param, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import * as z from 'zod';
import {
  type ScenarioHistory,
  scenarioHistorySchema,
  type ScenarioProgress,
  scenarioProgressSchema,
} from '#cluster/wire/batch.js';
import { scenarioResultSchema } from '#formats/results/schema.js';
import { nameOfScenario } from '#formats/scenarios/apply.js';
import { sendEvents } from '../http/events.js';
import { BatchReader } from './batch-reader.js';

export const INDEX = {
  schema: z.coerce.number('the index must be a whole number from 0').int().min(0),
};

@Controller('v1/batches/:id/scenarios/:index')
export class ScenariosController {
  constructor(private readonly reader: BatchReader) {}

  @Get()
  @ApiOperation({ summary: 'The result, or else the progress as last checkpointed' })
  @ApiOkResponse({ standardSchema: z.union([scenarioResultSchema, scenarioProgressSchema]) })
  async read(
    @Param('id') id: string,
    @Param('index', INDEX) index: number,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const [result] = await this.reader.resultsAt(id, [index]);
    await reply.type('application/json').send(result ?? (await this.progress(id, index)));
  }

  @Get('history')
  @ApiOperation({ summary: 'The bounds, step by step and cycle by cycle' })
  @ApiOkResponse({ standardSchema: scenarioHistorySchema })
  async history(
    @Param('id') id: string,
    @Param('index', INDEX) index: number,
  ): Promise<ScenarioHistory> {
    return (await this.reader.history(id, index)) ?? missing(index);
  }

  @Get('events')
  @ApiOperation({ summary: 'The history, as it grows, until the scenario ends' })
  @ApiProduces('text/event-stream')
  events(
    @Param('id') id: string,
    @Param('index', INDEX) index: number,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return sendEvents(reply, { read: () => this.history(id, index), isLast: ({ ended }) => ended });
  }

  private async progress(id: string, index: number): Promise<ScenarioProgress> {
    const [scenario = missing(index)] = await this.reader.scenariosAt(id, [index]);
    const last = (await this.history(id, index)).points.at(-1);
    return { index, scenario: nameOfScenario(scenario), cycles: 0, ...last };
  }
}

function missing(index: number): never {
  throw new NotFoundException(`the batch has no scenario ${index}`);
}
