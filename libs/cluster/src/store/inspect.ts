import type { Redis } from 'ioredis';
import { InputError } from '#core/model/errors.js';
import { stored } from './connection.js';
import { KEYS, STORE_FORMAT } from './keys.js';

/** Refuses a Redis that we could not trust, and returns warnings about one that we can use. */
export async function inspectStore(redis: Redis): Promise<string[]> {
  const info = await stored(redis.info());
  const read = (field: string): string | undefined =>
    new RegExp(`^${field}:(\\S+)`, 'm').exec(info)?.[1];
  const policy = read('maxmemory_policy') ?? 'noeviction';
  if (policy !== 'noeviction') {
    throw new InputError(`Redis may evict batches: set maxmemory-policy noeviction, not ${policy}`);
  }
  if (read('cluster_enabled') === '1') {
    throw new InputError('Redis Cluster is not supported: use a single Redis');
  }
  const format = await stored(redis.get(KEYS.format));
  if (format === null) await stored(redis.setnx(KEYS.format, STORE_FORMAT));
  else if (format !== STORE_FORMAT) {
    throw new InputError(`Redis holds data of ${format}, and this genlp reads ${STORE_FORMAT}`);
  }
  return read('aof_enabled') === '0'
    ? ['Redis has no append-only file: its restart will lose batches']
    : [];
}
