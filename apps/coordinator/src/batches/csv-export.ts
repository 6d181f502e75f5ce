import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import type { BatchFacts } from '#cluster/store/batches.js';
import { ThreadPool } from '#cluster/threads/pool.js';
import type { CsvCalls } from './csv-thread.js';

const ENTRY = new URL('csv-thread.js', import.meta.url);

/** The columns come from the compiled model, so a thread writes the table. */
@Injectable()
export class CsvExport implements OnApplicationShutdown {
  private readonly pool: ThreadPool<CsvCalls>;

  constructor(@Inject(SETTINGS) settings: CoordinatorSettings) {
    this.pool = new ThreadPool(ENTRY, settings, 1);
  }

  /** Rejects before any text is sent where the model cannot be loaded. */
  async convert(facts: BatchFacts, pages: AsyncIterable<string[]>): Promise<AsyncIterable<string>> {
    const { pool } = this;
    const header = await pool.call('header', facts);
    return (async function* () {
      yield header;
      for await (const lines of pages) yield await pool.call('rows', { facts, lines });
    })();
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }
}
