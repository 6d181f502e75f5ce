import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { ServicePool } from '#cluster/threads.js';
import { csvLine } from '#formats/results/csv.js';
import { NO_COLUMNS } from '#formats/results/scenario-columns.js';
import type { OutputCell } from '#formats/results/table.js';
import { BatchReader } from './batch-reader.js';
import type { BatchTable, TableCalls } from './table-thread.js';

const ENTRY = new URL('table-thread.js', import.meta.url);

/**
 * A batch's results as a table. The columns come from the compiled model, so a thread makes the
 * rows. Each method rejects before anything is sent where the table cannot be made.
 */
@Injectable()
export class TableExport implements OnApplicationShutdown {
  private readonly pool: ServicePool<TableCalls>;

  constructor(
    @Inject(SETTINGS) settings: CoordinatorSettings,
    private readonly reader: BatchReader,
  ) {
    this.pool = new ServicePool(ENTRY, settings, 1);
  }

  async csv(id: string, from: number): Promise<AsyncIterable<string>> {
    const { pool, reader } = this;
    const batch = await this.tableOf(id);
    const headings = await pool.call('headings', batch);
    return (async function* () {
      yield csvLine(headings);
      for await (const lines of reader.results(id, from))
        yield await pool.call('csv', { ...batch, lines });
    })();
  }

  async xlsx(id: string, from: number): Promise<AsyncIterable<Uint8Array>> {
    const { pool, reader } = this;
    const { checkSheetSize, workbookBytes } = await import('#formats/results/xlsx.js');
    const batch = await this.tableOf(id);
    const headings = await pool.call('headings', batch);
    checkSheetSize(batch.facts.total - from, headings.length);
    async function* rows(): AsyncGenerator<readonly OutputCell[]> {
      yield headings;
      for await (const lines of reader.results(id, from))
        yield* await pool.call('cells', { ...batch, lines });
    }
    return workbookBytes(rows());
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }

  private async tableOf(id: string): Promise<BatchTable> {
    const facts = await this.reader.facts(id);
    let columns = NO_COLUMNS;
    for await (const scenarios of this.reader.scenarios(id)) {
      columns = await this.pool.call('columns', { scenarios, earlier: columns });
    }
    return { facts, columns };
  }
}
