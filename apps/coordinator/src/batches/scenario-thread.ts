import type { Batch } from '#cluster/store/batches.js';
import { whenConnected } from '#cluster/store/connection.js';
import { ScenarioReader } from '#cluster/store/input.js';
import { promptBlocksOf, serve } from '#cluster/threads.js';
import { Models } from '#cluster/work/models.js';
import { loadPlugins } from '#formats/plugins.js';
import type { Scenario } from '#formats/types.js';

/** Drawing a sample again needs the compiled model, and compiling can take seconds. */
export interface ScenarioCalls {
  read(ask: { batch: Batch; indexes: readonly number[] }): Promise<Scenario[]>;
}

await serve<ScenarioCalls>(async ({ settings }) => {
  const blocks = promptBlocksOf(settings);
  const models = new Models(blocks.redis, await loadPlugins(settings.plugin));
  const reader = new ScenarioReader(blocks, models);
  return {
    async read({ batch, indexes }) {
      await whenConnected(blocks.redis);
      return reader.read(batch, indexes);
    },
  };
});
