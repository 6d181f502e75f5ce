import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { whenConnected } from './connection.js';
import { stored, StoreError } from './errors.js';
import { readInfo } from './inspect.js';
import { KEYS } from './keys.js';

const REPLICA_MILLISECONDS = 3000;
/** Longer than Sentinels take from promoting a replica to saying so. */
const FAILOVER_MILLISECONDS = 3000;

/** Resolves once a failover would not lose the batch or plan with this status, as far as we can tell. */
export async function replicate(redis: Redis, statusKey: string): Promise<void> {
  const info = await readInfo(redis, 'replication');
  const hasReplica = /state=online/.test(info('slave0') ?? '') || info('slave1') !== undefined;
  if (!hasReplica && !redis.options.sentinels) return;
  if (!hasReplica) {
    // Its only replica may be gone because it has just been made the primary.
    await sleep(FAILOVER_MILLISECONDS);
    await whenConnected(redis);
  }
  // WAIT covers the writes of its own connection, which may be new: hence one more write.
  const [isThere, , copies] = await stored(
    Promise.all([
      redis.hexists(statusKey, 'facts'),
      redis.hincrby(KEYS.cluster, 'confirmed', 1),
      hasReplica ? redis.wait(1, REPLICA_MILLISECONDS) : 1,
    ]),
  );
  if (!isThere) throw new StoreError('it failed over before it had kept the request');
  if (copies === 0) throw new StoreError('no replica has confirmed the request');
}
