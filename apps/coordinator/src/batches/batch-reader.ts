import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { type Batch, listBatches, readBatch, readStatus } from '#cluster/store/batches.js';
import { readModel } from '#cluster/store/models.js';
import { ResultReader } from '#cluster/store/results.js';
import { ServicePool } from '#cluster/threads.js';
import { type BatchStatus, hasEnded, type ScenarioHistory } from '#cluster/wire/batch.js';
import { unsolved } from '#core/model/result.js';
import { headOfScenario } from '#formats/scenarios/labels.js';
import type { ModelSource, Scenario } from '#formats/types.js';
import type { Page } from '../http/paging.js';
import { Lookout } from '../monitoring/lookout.js';
import { pages } from './pages.js';
import type { ScenarioCalls } from './scenario-thread.js';

const ENTRY = new URL('scenario-thread.js', import.meta.url);
const ID = /^[0-9a-f]{16}$/;

const textOf = (line: Buffer): string => line.toString('utf8', 0, line.length - 1);

/** All that can be read of a batch. Each method throws a 404 where the batch is not there. */
@Injectable()
export class BatchReader implements OnApplicationShutdown {
  private readonly stored: ResultReader;
  private readonly pool: ServicePool<ScenarioCalls>;

  constructor(
    @Inject(SETTINGS) settings: CoordinatorSettings,
    private readonly link: RedisLink,
    private readonly lookout: Lookout,
  ) {
    this.stored = new ResultReader(link.blocks);
    this.pool = new ServicePool(ENTRY, settings, 1);
  }

  async status(id: string): Promise<BatchStatus> {
    return (await this.lookout.withWaits([await this.find(id, readStatus)]))[0];
  }

  async list(page: Page): Promise<BatchStatus[]> {
    return this.lookout.withWaits(await listBatches(this.link.prompt, page));
  }

  facts(id: string): Promise<Batch> {
    return this.find(id, readBatch);
  }

  async source(id: string): Promise<ModelSource> {
    const { model } = await this.facts(id);
    return this.find(id, (redis) => readModel(redis, model));
  }

  /** The results so far, as pages of JSON texts, in index order. */
  async *results(id: string, from = 0): AsyncGenerator<string[]> {
    const batch = await this.facts(id);
    yield* pages(from, batch.total, (indexes) => this.lines(batch, indexes, textOf), lengthOf);
  }

  /** The same as JSON Lines, without ever making text of them. */
  async *resultBytes(id: string, from = 0): AsyncGenerator<Buffer> {
    const batch = await this.facts(id);
    const read = (indexes: number[]): Promise<(Buffer | undefined)[]> =>
      this.lines(batch, indexes, (line) => line);
    for await (const page of pages(from, batch.total, read, lengthOf)) yield Buffer.concat(page);
  }

  /** JSON texts, with undefined where a scenario has no result yet. The indexes ascend. */
  async resultsAt(id: string, indexes: readonly number[]): Promise<(string | undefined)[]> {
    return this.lines(await this.facts(id), indexes, textOf);
  }

  /** Undefined where the batch has no such scenario. */
  async history(id: string, index: number): Promise<ScenarioHistory | undefined> {
    const [batch, status] = await Promise.all([this.facts(id), this.find(id, readStatus)]);
    if (index >= batch.total) return undefined;
    const { ended, points } = await this.unlessRemoved(id, this.stored.history(batch, index));
    return { index, ended: ended || hasEnded(status), points };
  }

  /** In pages, in index order. */
  async *scenarios(id: string, from = 0): AsyncGenerator<Scenario[]> {
    const batch = await this.facts(id);
    const read = (indexes: number[]): Promise<(Scenario | undefined)[]> =>
      this.scenariosOf(batch, indexes);
    yield* pages(from, batch.total, read, ({ text }) => text.length);
  }

  async scenariosAt(id: string, indexes: readonly number[]): Promise<(Scenario | undefined)[]> {
    return this.scenariosOf(await this.facts(id), indexes);
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }

  private async lines<Line>(
    batch: Batch,
    indexes: readonly number[],
    keep: (line: Buffer) => Line,
  ): Promise<(Line | undefined)[]> {
    // Results no longer change once a batch is cancelled, so its state is read first.
    const { state } = await this.find(batch.id, readStatus);
    const lines = await this.unlessRemoved(batch.id, this.stored.read(batch, indexes, keep));
    const open = indexes.filter((_, place) => lines[place] === undefined);
    if (open.length === 0) return lines;
    const scenarios = state === 'cancelled' ? await this.scenariosOf(batch, open) : [];
    // Were the batch removed meanwhile, these holes would pass for unsolved scenarios.
    await this.facts(batch.id);
    const verdict = unsolved('cancelled', batch.options.method);
    const cancelled = (scenario?: Scenario): Line | undefined =>
      scenario &&
      keep(Buffer.from(`${JSON.stringify({ ...headOfScenario(scenario), ...verdict })}\n`));
    let next = 0;
    return lines.map((line) => line ?? cancelled(scenarios.at(next++)));
  }

  private async scenariosOf(
    batch: Batch,
    asked: readonly number[],
  ): Promise<(Scenario | undefined)[]> {
    const indexes = asked.filter((index) => index < batch.total);
    const found = await this.unlessRemoved(batch.id, this.pool.call('read', { batch, indexes }));
    let next = 0;
    return asked.map((index) => (index < batch.total ? found[next++] : undefined));
  }

  /** Blocks go with their batch, and that is no damage. */
  private unlessRemoved<T>(id: string, reading: Promise<T>): Promise<T> {
    return reading.catch(async (error: unknown) => {
      await this.facts(id);
      throw error;
    });
  }

  private find<T>(
    id: string,
    read: (redis: RedisLink['prompt'], id: string) => Promise<T | undefined>,
  ): Promise<T> {
    return this.lookout.find('batch', async () =>
      ID.test(id) ? read(this.link.prompt, id) : undefined,
    );
  }
}

function lengthOf({ length }: string | Buffer): number {
  return length;
}
