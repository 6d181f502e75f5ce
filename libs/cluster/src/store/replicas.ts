import type { Redis } from 'ioredis';
import { stored, StoreError } from './errors.js';
import { readInfo } from './inspect.js';
import { KEYS } from './keys.js';
import { confirmPrimary } from './sentinels.js';

/** Longer than Sentinels take from promoting a replica to saying so. */
const REPLICA_MILLISECONDS = 3000;
const NOT_KEPT = 'it failed over before it had kept the request';

/** Resolves once a failover would not lose the batch or plan with this status, as far as we can tell. */
export async function replicate(redis: Redis, statusKey: string): Promise<void> {
  const info = await readInfo(redis, 'replication');
  const hasReplica = /state=online/.test(info('slave0') ?? '') || info('slave1') !== undefined;
  if (!hasReplica && !redis.options.sentinels) return;
  // Any of them may be promoted, and one that is silent may have been already.
  const wanted = Math.max(await confirmPrimary(redis), Number(hasReplica));
  // WAIT covers the writes of its own connection, which may be new: hence one more write.
  const [isThere, , copies] = await stored(
    Promise.all([
      redis.hexists(statusKey, 'facts'),
      redis.hincrby(KEYS.cluster, 'confirmed', 1),
      redis.wait(wanted, REPLICA_MILLISECONDS),
    ]),
  );
  if (!isThere) throw new StoreError(NOT_KEPT);
  if (hasReplica && copies === 0) throw new StoreError('no replica has confirmed the request');
  if (copies >= wanted) return;
  await confirmPrimary(redis);
  // The connection may have moved to a new primary meanwhile.
  if (!(await stored(redis.hexists(statusKey, 'facts')))) throw new StoreError(NOT_KEPT);
}
