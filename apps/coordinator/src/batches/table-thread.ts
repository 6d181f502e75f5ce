import type { Batch } from '#cluster/store/batches.js';
import { whenConnected } from '#cluster/store/connection.js';
import { ScenarioReader } from '#cluster/store/input.js';
import { promptBlocksOf, serve } from '#cluster/threads.js';
import { Cache } from '#cluster/work/cache.js';
import { CACHE_SIZE, Models } from '#cluster/work/models.js';
import { loadPlugins } from '#formats/plugins.js';
import { csvLine } from '#formats/results/csv.js';
import { type ScenarioColumns, scenarioColumns } from '#formats/results/scenario-columns.js';
import { type OutputCell, type ResultTable, resultTable } from '#formats/results/table.js';
import type { LabelledResult, Scenario } from '#formats/types.js';

export interface BatchTable {
  readonly facts: Batch;
  readonly columns: ScenarioColumns;
}

interface Page extends BatchTable {
  readonly lines: string[];
}

export interface TableCalls {
  columns(page: { scenarios: Scenario[]; earlier: ScenarioColumns }): Promise<ScenarioColumns>;
  headings(batch: BatchTable): Promise<readonly string[]>;
  cells(page: Page): Promise<OutputCell[][]>;
  csv(page: Page): Promise<string>;
}

await serve<TableCalls>(async ({ settings }) => {
  const blocks = promptBlocksOf(settings);
  const { redis } = blocks;
  const models = new Models(redis, await loadPlugins(settings.plugin));
  const reader = new ScenarioReader(blocks, models);
  const tables = new Cache<ResultTable>(CACHE_SIZE);
  const tableOf = ({ facts, columns }: BatchTable): Promise<ResultTable> =>
    tables.get(facts.id, async () => {
      await whenConnected(redis);
      return resultTable(await models.get(facts.model), {
        ...facts.options,
        columns,
      });
    });
  async function cells(page: Page): Promise<OutputCell[][]> {
    const table = await tableOf(page);
    const results = page.lines.map((line) => JSON.parse(line) as LabelledResult);
    const indexes = page.columns.inputs?.length ? results.map(({ index }) => index) : [];
    const scenarios = await reader.read(page.facts, indexes);
    return results.map((result, k) => table.cells(result, scenarios.at(k)));
  }
  return {
    columns: ({ scenarios, earlier }) => scenarioColumns(scenarios, earlier),
    headings: async (batch) => (await tableOf(batch)).headings,
    cells,
    csv: async (page) => (await cells(page)).map(csvLine).join(''),
  };
});
