import { Readable } from 'node:stream';
import { Controller, Get, NotFoundException, Param, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import * as z from 'zod';
import { InputError } from '#core/model/errors.js';
import type { ScenarioResult } from '#core/model/result.js';
import { nameOfScenario } from '#formats/scenarios/apply.js';
import { batchParts } from '#report/batch/parts.js';
import { MOST_INDEXES, readRanges } from '#report/batch/ranges.js';
import { pageOf } from '#report/page.js';
import type { Profile } from '#report/profile.js';
import type { DigestPage, ScenarioPage } from '#report/wire.js';
import { BatchReader } from '../batches/batch-reader.js';
import { INDEX } from '../batches/scenarios.controller.js';
import { Describer } from './describer.js';
import { readDigestPage } from './digest-page.js';

const MOST_ENTRIES = 20_000;

/** These routes serve the dashboard alone, and change with it. Clients use /v1. */
@ApiExcludeController()
@Controller('dashboard/batches/:id')
export class AnalysisController {
  constructor(
    private readonly reader: BatchReader,
    private readonly describer: Describer,
  ) {}

  @Get('profile')
  async profile(@Param('id') id: string): Promise<Profile> {
    return this.describer.call('profile', (await this.reader.facts(id)).model);
  }

  @Get('digest')
  async digest(
    @Param('id') id: string,
    @Query('indexes', { schema: z.string() }) ranges: string,
  ): Promise<DigestPage> {
    const indexes = readRanges(ranges);
    if (indexes) {
      const { model, total } = await this.reader.facts(id);
      return readDigestPage(this.reader, id, indexes, (scenarios) =>
        this.describer.call('inputs', { model, scenarios, total }),
      );
    }
    const reason = `must be ascending ranges, such as 0-9,20, of at most ${MOST_INDEXES} scenarios`;
    throw new InputError(reason, { path: 'indexes' });
  }

  @Get('scenarios/:index')
  async scenario(
    @Param('id') id: string,
    @Param('index', INDEX) index: number,
  ): Promise<ScenarioPage> {
    const { model } = await this.reader.facts(id);
    const [scenario] = await this.reader.scenariosAt(id, [index]);
    if (!scenario) throw new NotFoundException(`the batch has no scenario ${index}`);
    const name = nameOfScenario(scenario);
    const [result] = await this.reader.resultsAt(id, [index]);
    if (result === undefined) return { name };
    const ask = { model, scenario, result, most: MOST_ENTRIES };
    return { name, solution: await this.describer.call('solution', ask) };
  }

  @Get('report')
  async report(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const { name, model, total } = await this.reader.facts(id);
    const parts = batchParts({
      profile: await this.describer.call('profile', model),
      results: itemsOf(this.reader.results(id), (line) => JSON.parse(line) as ScenarioResult),
      scenarios: Object.assign(
        itemsOf(this.reader.scenarios(id), (one) => one),
        { total },
      ),
      describe: (result, scenario, most) =>
        this.describer.call('solution', { model, scenario, result: JSON.stringify(result), most }),
      inputsOf: (scenarios) => this.describer.call('inputs', { model, scenarios, total }),
    });
    await reply
      .type('text/html; charset=utf-8')
      .header('content-disposition', `attachment; filename="${id}.html"`)
      .send(Readable.from(pageOf(name, parts), { objectMode: false }));
  }
}

async function* itemsOf<Stored, Item>(
  pages: AsyncIterable<Stored[]>,
  read: (stored: Stored) => Item,
): AsyncGenerator<Item> {
  for await (const page of pages) yield* page.map(read);
}
