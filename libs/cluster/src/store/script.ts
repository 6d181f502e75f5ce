import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';
import { messageOf } from '#core/model/errors.js';
import { stored } from './connection.js';
import { BATCH_PARTS, batchKey, KEYS } from './keys.js';

export type Argument = string | number | Buffer;

/** Every script sees the shared keys by their names, and Redis's own clock in milliseconds. */
const PREAMBLE = `
local call = redis.call
${Object.entries(KEYS)
  .map(([name, key]) => `local ${name} = '${key}'`)
  .join('\n')}
local function now()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end`;

/** For a script whose first argument is a batch's id: that batch's keys, and how it ends. */
export const BATCH = `
local id = ARGV[1]
${BATCH_PARTS.map((part) => `local ${part} = '${batchKey("' .. id .. '", part)}'`).join('\n')}
local function finish(state)
  local total, done, retention = unpack(call('HMGET', status, 'total', 'done', 'retention'))
  local time = now()
  local expiry = time + 1000 * retention
  call('UNLINK', tasks, checkpoints)
  call('SREM', open, id)
  call('HSET', status, 'state', state, 'done', total, 'finishedAt', time, 'expiresAt', expiry)
  call('ZADD', expiring, expiry, id)
  if total == done then return end
  call('HSET', status, 'count:cancelled', total - done)
  call('HINCRBY', totals, 'count:cancelled', total - done)
  call('HINCRBY', totals, 'pending', done - total)
end`;

/** One atomic change of state, in Lua. */
export function script<Reply>(body: string): (redis: Redis, args: Argument[]) => Promise<Reply> {
  const source = `${PREAMBLE}\n${body}`;
  const hash = createHash('sha1').update(source).digest('hex');
  const run = async (redis: Redis, args: Argument[]): Promise<unknown> => {
    try {
      return await redis.call('EVALSHA', [hash, 0, ...args]);
    } catch (error) {
      if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
      return redis.call('EVAL', [source, 0, ...args]);
    }
  };
  return (redis, args) => stored(run(redis, args) as Promise<Reply>);
}
