import { stallOf } from '#cluster/service/stalls.js';
import { whenConnected } from '#cluster/store/connection.js';
import { StoreError } from '#cluster/store/errors.js';
import { promptBlocksOf, serve } from '#cluster/threads.js';
import type { Accepted, Problem } from '#cluster/wire/submission.js';
import { loadPlugins } from '#formats/plugins.js';
import { admitPlan } from './admit-plan.js';
import { admit } from './admit.js';
import type { Application, Kind } from './application.js';
import { noRoom } from './room.js';

export interface IntakeCalls {
  admit(application: Application & { kind: Kind }): Promise<Accepted | Problem>;
}

await serve<IntakeCalls>(async ({ settings }) => {
  const blocks = promptBlocksOf(settings);
  const plugins = await loadPlugins(settings.plugin);
  return {
    async admit(application) {
      await whenConnected(blocks.redis);
      const { kind } = application;
      try {
        return await (kind === 'plan' ? admitPlan : admit)(blocks, application, plugins);
      } catch (error) {
        if (error instanceof StoreError && stallOf(error)?.cause === 'redis-full')
          return noRoom(kind);
        throw error;
      }
    },
  };
});
