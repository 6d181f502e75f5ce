import type { Redis } from 'ioredis';
import type { Sense } from '#core/model/model.js';
import type { SolveOptions } from '#core/model/options.js';
import { STATUSES } from '#core/model/result.js';
import type { BatchStatus } from '../wire/batch.js';
import { batchScript } from './batch-script.js';
import type { Blocks } from './blocks.js';
import { stored } from './errors.js';
import { BATCH_PARTS, batchKey, KEYS, modelKey, modelUsersKey } from './keys.js';
import { script } from './script.js';

/** A batch keeps so many warnings about its model, and as many about its scenarios. */
export const MOST_WARNINGS = 20;

/** What never changes about a batch. */
export interface BatchFacts {
  readonly name: string;
  /** The hash of its model. */
  readonly model: string;
  readonly total: number;
  readonly sense: Sense;
  readonly options: SolveOptions;
  readonly warnings: string[];
  /** Left out where `genlp-store/1` took it in. */
  readonly inBlocks?: true;
  /** The folder of the storage that has its blocks. Without one, they are in Redis. */
  readonly home?: string;
}

export interface Batch extends BatchFacts {
  readonly id: string;
}

const cancel = batchScript<string[]>(`
if call('SISMEMBER', open, id) == 0 then return {} end
local dropped = call('HKEYS', claims)
finish('cancelled')
return dropped`);

const remove = batchScript<string[]>(
  `
local dropped = call('HKEYS', claims)
if call('SISMEMBER', open, id) == 1 then finish('cancelled') end
local key = call('HGET', status, 'key')
call('UNLINK', ${BATCH_PARTS.join(', ')})
call('ZREM', batches, id)
call('ZREM', expiring, id)
if ARGV[2] ~= '' then call('ZADD', tenants, now(), id) end
if key then call('HDEL', idempotency, key) end
if call('SREM', users, id) == 1 and call('EXISTS', users) == 0 then call('UNLINK', model) end
return dropped`,
  ['model', 'users'],
);

const expired = script<string[]>(
  `return call('ZRANGEBYSCORE', expiring, 0, now(), 'LIMIT', 0, 100)`,
);

const refill = batchScript<string[]>(`refill()\nreturn call('HKEYS', claims)`);

/** Returns the ids of the tasks that were still open. */
export function cancelBatch(redis: Redis, id: string): Promise<string[]> {
  return cancel(redis, id);
}

/** Returns the ids of the tasks that were still open. */
export async function removeBatch(blocks: Blocks, id: string): Promise<string[]> {
  const { redis } = blocks;
  const model = (await stored(redis.hget(batchKey(id, 'status'), 'model'))) ?? '';
  const keys = [modelKey(model), modelUsersKey(model)];
  const dropped = await remove(redis, id, [blocks.setting ?? ''], { keys });
  // Should this fail, a coordinator's next sweep will find them.
  await blocks.sweep([id]).catch(() => undefined);
  return dropped;
}

/** Also removes what a coordinator left of an upload when it died. */
export async function removeExpired(blocks: Blocks): Promise<void> {
  for (const id of await expired(blocks.redis)) await removeBatch(blocks, id);
}

/** Opens tasks for threads that have none of this batch, and gives the ids of all that are open. */
export function openTasks(redis: Redis, id: string): Promise<string[]> {
  return refill(redis, id);
}

export function openBatches(redis: Redis): Promise<string[]> {
  return stored(redis.smembers(KEYS.open));
}

export async function isOpen(redis: Redis, id: string): Promise<boolean> {
  return (await stored(redis.sismember(KEYS.open, id))) === 1;
}

export async function readBatch(redis: Redis, id: string): Promise<Batch | undefined> {
  const facts = await stored(redis.hget(batchKey(id, 'status'), 'facts'));
  return facts === null ? undefined : { id, ...(JSON.parse(facts) as BatchFacts) };
}

export async function readStatus(redis: Redis, id: string): Promise<BatchStatus | undefined> {
  const fields = await stored(redis.hgetall(batchKey(id, 'status')));
  return 'facts' in fields ? toStatus(id, fields) : undefined;
}

/** Newest first. */
export async function listBatches(
  redis: Redis,
  { offset, limit }: { offset: number; limit: number },
): Promise<BatchStatus[]> {
  const ids = await stored(redis.zrevrange(KEYS.batches, offset, offset + limit - 1));
  const statuses = await Promise.all(ids.map((id) => readStatus(redis, id)));
  return statuses.filter((status) => status !== undefined);
}

function toStatus(id: string, fields: Partial<Record<string, string>>): BatchStatus {
  const { name, total, sense, options, warnings } = JSON.parse(fields.facts ?? '') as BatchFacts;
  const state = fields.state as BatchStatus['state'];
  const done = Number(fields.done);
  const counted = STATUSES.filter((status) => `count:${status}` in fields);
  const elapsed = Math.max(0, Date.now() - Number(fields.startedAt)) / 1000;
  return {
    id,
    name,
    state,
    total,
    done,
    counts: Object.fromEntries(counted.map((key) => [key, Number(fields[`count:${key}`])])),
    sense,
    options,
    warnings: [...warnings, ...(JSON.parse(fields.warnings ?? '[]') as string[])],
    ...timesOf(fields),
    ...(state === 'running' && done && { secondsLeft: Math.ceil((total / done - 1) * elapsed) }),
  };
}

/** The times in a status hash, as clients get them. */
export function timesOf(
  fields: Partial<Record<string, string>>,
): Pick<BatchStatus, 'createdAt' | 'startedAt' | 'finishedAt' | 'expiresAt'> {
  const time = (field: string): string | undefined =>
    fields[field] && new Date(Number(fields[field])).toISOString();
  return {
    createdAt: time('createdAt') ?? '',
    startedAt: time('startedAt'),
    finishedAt: time('finishedAt'),
    expiresAt: time('expiresAt'),
  };
}
