import type { Redis } from 'ioredis';
import { batchScript } from './batch-script.js';
import type { BatchFacts } from './batches.js';
import type { Blocks, Tenant } from './blocks.js';
import { stored } from './errors.js';
import { batchKey, KEYS, modelKey, modelUsersKey } from './keys.js';
import type { EncodedSource } from './models.js';

/**
 * A batch is uploaded in blocks that nobody sees, and then opened in one step. An upload that
 * falls silent for this long is removed.
 */
export const UPLOAD_MILLISECONDS = 600_000;

/** Digests of a request's Idempotency-Key and of its body. */
export interface Idempotency {
  readonly key: string;
  readonly body: string;
}

export interface Opening {
  readonly facts: BatchFacts;
  /** How many blocks were added. */
  readonly blocks: number;
  readonly retention: number;
  readonly maxQueued: number;
  readonly idempotency?: Idempotency;
}

export type Opened = 'opened' | 'repeated' | 'full';

const begin = batchScript<number>(
  `
call('ZADD', expiring, now() + ${UPLOAD_MILLISECONDS}, id)
call('HSET', status, 'model', ARGV[2])
if ARGV[3] ~= '' then call('ZADD', tenants, '+inf', id) end
call('SADD', users, id)
return call('EXISTS', model)`,
  ['model', 'users'],
);

const add = batchScript<null>(`
if call('EXISTS', status) == 0 then
  call('UNLINK', blocks)
  return redis.error_reply('the upload has expired')
end
call('ZADD', expiring, now() + ${UPLOAD_MILLISECONDS}, id)
call('HINCRBY', status, 'uploaded', 1)`);

const open = batchScript<Opened>(
  `
local facts, uploaded, total, retention, maxQueued, key, body = unpack(ARGV, 2)
if call('HGET', status, 'uploaded') ~= uploaded or call('EXISTS', model) == 0 then
  return redis.error_reply('the upload has expired')
end
if key ~= '' and call('HEXISTS', idempotency, key) == 1 then return 'repeated' end
if (call('HGET', totals, 'pending') or 0) + total > tonumber(maxQueued) then return 'full' end
local time = now()
call('HSET', status, 'facts', facts, 'total', total, 'done', 0, 'state', 'queued',
  'retention', retention, 'createdAt', time)
if key ~= '' then
  call('HSET', idempotency, key, id)
  call('HSET', status, 'key', key, 'body', body)
end
putBack(0, total)
call('HINCRBY', totals, 'pending', total)
call('ZADD', batches, time, id)
call('SADD', open, id)
call('ZREM', expiring, id)
return 'opened'`,
  ['model'],
);

/** Stores the model, unless another batch has done so. */
export async function beginUpload(
  redis: Redis,
  { id, home = '' }: Tenant,
  { hash, bytes }: EncodedSource,
): Promise<void> {
  const keys = [modelKey(hash), modelUsersKey(hash)];
  if (!(await begin(redis, id, [hash, home], { keys }))) await stored(redis.set(keys[0], bytes));
}

export async function addBlock(
  blocks: Blocks,
  batch: Tenant,
  name: string,
  content: string,
): Promise<void> {
  await add(blocks.redis, batch.id, [], { first: await blocks.put(batch, name, content) });
}

export function openBatch(redis: Redis, id: string, opening: Opening): Promise<Opened> {
  const { facts, blocks, retention, maxQueued, idempotency } = opening;
  const { key = '', body = '' } = idempotency ?? {};
  const args = [JSON.stringify(facts), blocks, facts.total, retention, maxQueued, key, body];
  return open(redis, id, args, { keys: [modelKey(facts.model)] });
}

/** The batch that an Idempotency-Key has made, with the digest of the body that made it. */
export async function findEarlier(
  redis: Redis,
  key: string,
): Promise<{ id: string; body: string | null } | undefined> {
  const id = await stored(redis.hget(KEYS.idempotency, key));
  if (id === null) return undefined;
  return { id, body: await stored(redis.hget(batchKey(id, 'status'), 'body')) };
}
