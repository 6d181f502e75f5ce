// What a scenario costs Redis, with its blocks there and in a folder.
import { setTimeout as sleep } from 'node:timers/promises';
import { startTable, threeDigits, whole } from '../solvers/figures.js';
import { powerBatch, transportBatches, warmUpOf } from './batches.js';
import { withCluster } from './rig.js';

const IDLE_SECONDS = 10;

/** The share of a core that Redis needs for itself, a coordinator and a client, while a batch has no worker. */
function idleShare() {
  return withCluster(0, async (rig) => {
    const id = await rig.post('batches', powerBatch(2));
    const before = await rig.usage();
    for (let looks = 0; looks < IDLE_SECONDS; looks++)
      await sleep(1000, await rig.get(`batches/${id}`));
    const after = await rig.usage();
    return (after.redisSeconds - before.redisSeconds) / (after.clock - before.clock);
  });
}

export async function redis(scaled) {
  const idle = await idleShare();
  const note = `CPU time after a warm-up, upload included. Redis's is beyond the ${threeDigits(100 * idle)}% of a core that it needs with no worker.`;
  const columns = ['Bytes a scenario', 'Redis, ms a thousand', 'Threads fed'];
  const print = startTable('The cost to Redis', note, [
    ...['Batch', 'Worker, ms a thousand'],
    ...columns,
    ...columns.map((column) => `${column}, \`--storage\``),
  ]);
  const runs = powerBatch(scaled(50), 'Power plan, `--method cycles`', { method: 'cycles' });
  for (const batch of [powerBatch(scaled(3000)), ...transportBatches(scaled), runs]) {
    const measure = async (rig) => (await rig.solve(warmUpOf(batch)), rig.measure(batch));
    const costs = [await withCluster(1, measure), await withCluster(1, measure, { storage: true })];
    const figures = costs.flatMap(({ bytes, redisSeconds, workerSeconds, clock }) => {
      const own = redisSeconds - idle * clock;
      return [
        bytes < 100 ? threeDigits(bytes) : whole(bytes),
        threeDigits(1e6 * own),
        whole(workerSeconds / own),
      ];
    });
    print([batch.name, whole(1e6 * costs[0].workerSeconds), ...figures]);
  }
}
