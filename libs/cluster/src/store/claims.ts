import type { Redis } from 'ioredis';
import { batchScript } from './batch-script.js';
import { type BatchFacts, MOST_WARNINGS } from './batches.js';
import { ENTRIES, readEntry, spansOf } from './catalogue.js';
import { ClaimLost, stored } from './errors.js';
import { type Fence, fenced, headOf, TASK } from './fence.js';
import { batchKey } from './keys.js';
import { readOldResults } from './old-batches.js';
import { type Claim, idOfTask } from './task.js';

/** What a new owner is to do. */
export interface Assignment {
  readonly facts: BatchFacts;
  /** The indexes that have no result, and have not been handed on. */
  readonly pending: number[];
  /** Those with a checkpoint. */
  readonly saved: ReadonlySet<number>;
  readonly crashes: ReadonlyMap<number, { count: number; cause: string }>;
  /** Owners in a row that vanished without saving anything. */
  readonly losses: number;
}

/** From an index, up to but without another. */
export type Range = readonly [from: number, to: number];

type Note = [index: string, handedOver: number, saved: number, crashes: string | null, string];

const take = batchScript<[string, string | null, string[], Note[]] | null>(`${TASK}${ENTRIES}
if not claim then return false end
call('HSET', claims, task, token .. ' 0')
if owner ~= '' and owner ~= token then call('HINCRBY', checkpoints, losses, 1) end
if call('HSETNX', status, 'startedAt', now()) == 1 then call('HSET', status, 'state', 'running') end
local first, last, notes = ARGV[4], ARGV[5], {}
for n, i in ipairs(call('ZRANGEBYSCORE', noted, first, last)) do
  notes[n] = {i, call('HEXISTS', checkpoints, i .. ':handover'),
    call('HEXISTS', checkpoints, i .. ':parts'),
    unpack(call('HMGET', checkpoints, i .. ':crashes', i .. ':cause'))}
end
return {call('HGET', status, 'facts'), call('HGET', checkpoints, losses), entries(first, last), notes}`);

// A Redis that is full lets a script write only once it has removed something. An owner that was
// replaced, and lives to let go, was not killed by the task.
const release = batchScript<number>(`${TASK}
if owner == token then
  call('HDEL', claims, task)
  call('HSET', claims, task, '')
elseif tonumber(call('HGET', checkpoints, losses) or 0) > 0 then
  call('HINCRBY', checkpoints, losses, -1)
end
return claim and 1 or 0`);

// The thread is gone by now, and its count of writes with it.
const crash = batchScript<null>(`${TASK}
if owner ~= token then return end
call('ZADD', noted, ARGV[4], ARGV[4])
call('HINCRBY', checkpoints, ARGV[4] .. ':crashes', 1)
call('HSET', checkpoints, ARGV[4] .. ':cause', ARGV[5])`);

const split = fenced(`
close()
for i = 6, #ARGV, 2 do
  call('HSET', checkpoints, post('slice', ARGV[i], ARGV[i + 1]) .. ':losses', ARGV[5])
end`);

const warn = fenced(`
local known = cjson.decode(call('HGET', status, 'warnings') or '[]')
local ending = ': ' .. ARGV[6]
for _, warning in ipairs(known) do if warning:sub(-#ending) == ending then return posted end end
if #known >= ${MOST_WARNINGS} then return posted end
table.insert(known, ARGV[5] .. ending)
call('HSET', status, 'warnings', cjson.encode(known))`);

/** Becomes the task's owner, whoever had it. From here on, no earlier owner can write. */
export async function takeClaim(redis: Redis, claim: Claim): Promise<Assignment> {
  const { batch, from, to, kind } = claim.task;
  const taken = await take(redis, batch, [...headOf(claim), from, to - 1]);
  if (!taken) throw new ClaimLost();
  const [json, losses, entries, notes] = taken;
  const facts = JSON.parse(json) as BatchFacts;
  const settled = new Uint8Array(to - from);
  for (const [first, end] of entries.map(readEntry).flatMap(spansOf)) {
    if (end > from) settled.fill(1, Math.max(0, first - from), end - from);
  }
  const [saved, crashes] = [new Set<number>(), new Map<number, { count: number; cause: string }>()];
  for (const [index, handedOver, isSaved, count, cause] of notes) {
    if (handedOver && kind === 'slice') settled[+index - from] = 1;
    if (isSaved) saved.add(+index);
    if (count) crashes.set(+index, { count: +count, cause });
  }
  let pending: number[] = [];
  for (let index = from; index < to; index++) if (!settled[index - from]) pending.push(index);
  if (!facts.inBlocks) {
    const old = await readOldResults(redis, batch, pending);
    pending = pending.filter((_, place) => !old[place]);
  }
  return { facts, pending, saved, crashes, losses: Number(losses) };
}

export async function holdsClaim(redis: Redis, { task, token }: Claim): Promise<boolean> {
  const held = await stored(redis.hget(batchKey(task.batch, 'claims'), idOfTask(task)));
  return held?.split(' ')[0] === token;
}

/** Lets go of a task. Returns whether it is still open, and so needs its job. */
export async function releaseClaim(redis: Redis, claim: Claim): Promise<boolean> {
  return (await release(redis, claim.task.batch, headOf(claim))) === 1;
}

/** Closes a slice, and opens `pieces` in its place, each with `losses` held against it. */
export function splitSlice(fence: Fence, pieces: readonly Range[], losses: number): Promise<void> {
  return fence.write(split, [losses, ...pieces.flat()]);
}

export async function noteCrash(
  redis: Redis,
  claim: Claim,
  index: number,
  cause: string,
): Promise<void> {
  await crash(redis, claim.task.batch, [...headOf(claim), index, cause]);
}

/** Each warning is kept once, under the name of the first scenario that gave it. */
export function noteWarning(fence: Fence, scenario: string, warning: string): Promise<void> {
  return fence.write(warn, [scenario, warning]);
}
