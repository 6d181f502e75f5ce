import type { BatchFacts } from '#cluster/store/batches.js';
import { connectPromptly, whenConnected } from '#cluster/store/connection.js';
import { serve } from '#cluster/threads/serve.js';
import { Cache } from '#cluster/work/cache.js';
import { CACHE_SIZE, Models } from '#cluster/work/models.js';
import type { ScenarioResult } from '#core/solver/result.js';
import { loadPlugins } from '#formats/plugins.js';
import { type ResultCsv, resultCsv } from '#formats/results/csv.js';

export interface CsvCalls {
  header(facts: BatchFacts): Promise<string>;
  rows(page: { facts: BatchFacts; lines: string[] }): Promise<string>;
}

await serve<CsvCalls>(async ({ settings }) => {
  const redis = connectPromptly(settings.redis, 60_000);
  const models = new Models(redis, await loadPlugins(settings.plugin));
  const tables = new Cache<ResultCsv>(CACHE_SIZE);
  const tableOf = ({ model, options: { summary } }: BatchFacts): Promise<ResultCsv> =>
    tables.get(`${model} ${String(summary)}`, async () => {
      await whenConnected(redis);
      return resultCsv((await models.get(model)).model, { summary });
    });
  return {
    header: async (facts) => (await tableOf(facts)).header,
    async rows({ facts, lines }) {
      const table = await tableOf(facts);
      return lines.map((line) => table.row(JSON.parse(line) as ScenarioResult)).join('');
    },
  };
});
