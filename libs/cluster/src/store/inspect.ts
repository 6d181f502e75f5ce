import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import { InputError } from '#core/model/errors.js';
import { stored } from './errors.js';
import { KEYS, STORE_FORMAT } from './keys.js';
import { readMembers } from './members.js';
import { migrate, OLD_FORMAT } from './old-batches.js';
import { script } from './script.js';

/** Work stops this far below `maxmemory`, so that there is room left to say so, and to cancel. */
const RESERVE = { share: 1 / 16, most: 64 * 2 ** 20 };

/** Services of the earlier release would read blocks as no results at all. */
export class OldServices extends Error {}

type Info = (field: string) => string | undefined;

export async function readInfo(redis: Redis, ...section: [] | [string]): Promise<Info> {
  const text = await stored(redis.info(...section));
  return (field) => new RegExp(`^${field}:(\\S+)`, 'm').exec(text)?.[1];
}

/** The bytes that Redis has left for work, and the same within its machine's memory. */
export async function readRoom(redis: Redis): Promise<{ allowed: number; possible: number }> {
  const info = await readInfo(redis, 'memory');
  const read = (field: string): number => Number(info(field) ?? 0);
  const used = read('used_memory') - read('mem_not_counted_for_evict');
  const roomIn = (limit: number): number =>
    limit > 0 ? limit - Math.min(RESERVE.share * limit, RESERVE.most) - used : Infinity;
  const allowed = roomIn(read('maxmemory'));
  return { allowed, possible: Math.min(allowed, roomIn(read('total_system_memory'))) };
}

/** Refuses a Redis that we could not trust, and tells what to know of one that we can use. */
export async function inspectServer(
  redis: Redis,
): Promise<{ primary?: string; warnings: string[] }> {
  const info = await readInfo(redis);
  if (info('redis_mode') === 'sentinel' || info('server_mode') === 'sentinel') {
    const name = /name=([^,]+)/.exec(info('master0') ?? '')?.[1] ?? 'NAME';
    const { host, port } = redis.options;
    throw new InputError(`this is a Sentinel: give it as redis+sentinel://${host}:${port}/${name}`);
  }
  const policy = info('maxmemory_policy') ?? 'noeviction';
  if (policy !== 'noeviction') {
    throw new InputError(`Redis may evict batches: set maxmemory-policy noeviction, not ${policy}`);
  }
  if (info('cluster_enabled') === '1') {
    throw new InputError('Redis Cluster is not supported: use a single Redis');
  }
  const isVolatile = info('aof_enabled') === '0';
  return {
    ...(info('role') === 'slave' && { primary: `${info('master_host')}:${info('master_port')}` }),
    warnings: isVolatile ? ['Redis has no append-only file: its restart will lose batches'] : [],
  };
}

/** Refuses data that we cannot read, and brings that of an earlier release up to date. */
export async function inspectFormat(redis: Redis): Promise<void> {
  const format = await stored(redis.get(KEYS.format));
  if (format === null) await stored(redis.setnx(KEYS.format, STORE_FORMAT));
  else if (format === OLD_FORMAT) {
    const { worker, coordinator } = await readMembers(redis);
    const isOld = async (): Promise<boolean> => (await redis.get(KEYS.format)) === OLD_FORMAT;
    if (worker.length + coordinator.length === 0) await migrate(redis);
    else if (await stored(isOld())) throw new OldServices();
  } else if (format !== STORE_FORMAT) {
    throw new InputError(`Redis holds data of ${format}, and this genlp reads ${STORE_FORMAT}`);
  }
}

// It removes first, since only then does a Redis that is full let a script write.
const identify = script<string>(`
if call('HEXISTS', cluster, 'id') == 0 then
  call('HDEL', cluster, 'id')
  call('HSET', cluster, 'id', ARGV[1])
end
local id = call('HGET', cluster, 'id')
if ARGV[2] ~= '' and ARGV[2] ~= id then call('HSETNX', cluster, 'resetAt', now()) end
return id`);

/** The id that this store has had since it was empty. Where it is not `known`, a reset is noted. */
export function identifyStore(redis: Redis, known = ''): Promise<string> {
  return identify(redis, [randomBytes(8).toString('hex'), known]);
}

/** When a service last found the store empty that it had known. */
export async function readReset(redis: Redis): Promise<string | undefined> {
  const time = await stored(redis.hget(KEYS.cluster, 'resetAt'));
  return time === null ? undefined : new Date(Number(time)).toISOString();
}
