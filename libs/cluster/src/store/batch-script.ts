import type { Redis } from 'ioredis';
import { BATCH_PARTS, batchKey, KEYS } from './keys.js';
import { type Argument, type Command, Script } from './script.js';

/** Long enough that a slice's cost to Redis vanishes. Batches that take turns get half of it. */
export const SLICE_SECONDS = 3;
/** Toward a batch's end, slices shrink to this, so that the workers end together. */
const LAST_SLICE_SECONDS = 0.1;
/** Until a slice has shown the batch's pace. */
const FIRST_SLICE = 256;
const LARGEST_SLICE = 65_536;

/**
 * A batch has only as many tasks open as there are threads for them, and each that closes opens the
 * next at the back of the queue. So batches take turns, and Redis holds nothing for a slice to come.
 */
const CUTTING = `
local posted = {}
local function post(kind, from, to)
  local task = table.concat({id, kind, from, to, call('HINCRBY', status, 'posted', 1)}, '_')
  call('HSET', claims, task, '')
  call('HINCRBY', status, kind .. 's', 1)
  table.insert(posted, task)
  return task
end
local function putBack(from, to)
  call('LPUSH', backlog, from .. ' ' .. to)
  call('HINCRBY', status, 'uncut', to - from)
end
local function refill()
  local threads = call('HMGET', cluster, 'worker', 'coordinator')
  local workers, masters = math.max(1, threads[1] or 1), math.max(1, threads[2] or 1)
  local slices, runs, uncut, pace = unpack(call('HMGET', status, 'slices', 'runs', 'uncut', 'pace'))
  for _ = (runs or 0) + 1, masters do
    local index = call('LPOP', parked)
    if not index then break end
    post('run', index, index + 1)
  end
  local size = math.min((uncut or 0) / (2 * workers), ${FIRST_SLICE})
  if pace then
    local share = math.max((uncut or 0) / (2 * workers - 1), ${LAST_SLICE_SECONDS} / pace)
    local seconds = ${SLICE_SECONDS} / math.min(2, call('SCARD', open))
    size = math.min(share, seconds / pace, ${LARGEST_SLICE})
  end
  size = math.ceil(size)
  for _ = (slices or 0) + 1, workers do
    local range = call('LPOP', backlog)
    if not range then break end
    local from, to = string.match(range, '(%d+) (%d+)')
    call('HINCRBY', status, 'uncut', from - to)
    if to - from > size then putBack(from + size, to) end
    post('slice', from, math.min(to, from + size))
  end
end`;

// It begins by removing, since only then does a Redis that is full let a script write.
const ENDING = `
local function finish(state)
  call('UNLINK', claims, backlog, parked, checkpoints, noted)
  local total, done, retention = unpack(call('HMGET', status, 'total', 'done', 'retention'))
  local time = now()
  local expiry = time + 1000 * retention
  call('SREM', open, id)
  call('HSET', status, 'state', state, 'done', total, 'finishedAt', time, 'expiresAt', expiry)
  call('ZADD', expiring, expiry, id)
  if total == done then return end
  call('HSET', status, 'count:cancelled', total - done)
  call('HINCRBY', totals, 'count:cancelled', total - done)
  call('HINCRBY', totals, 'pending', done - total)
end`;

interface Extras {
  /** The keys that `otherKeys` names. */
  readonly keys?: readonly string[];
  readonly first?: Command;
}

/** It sees the shared keys and one batch's by their names. Its own arguments begin at ARGV[2]. */
export function batchScript<Reply>(
  body: string,
  otherKeys: readonly string[] = [],
): (redis: Redis, id: string, args?: Argument[], extras?: Extras) => Promise<Reply> {
  const names = [...Object.keys(KEYS), ...BATCH_PARTS, ...otherKeys];
  const made = new Script<Reply>(names, `local id = ARGV[1]${CUTTING}${ENDING}\n${body}`);
  return (redis, id, args = [], { keys = [], first } = {}) => {
    const own = BATCH_PARTS.map((part) => batchKey(id, part));
    return made.run(redis, [...Object.values(KEYS), ...own, ...keys], [id, ...args], first);
  };
}
