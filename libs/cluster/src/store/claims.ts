import type { Redis } from 'ioredis';
import type { Scenario } from '#formats/types.js';
import { type BatchFacts, MOST_WARNINGS } from './batches.js';
import { stored } from './connection.js';
import { batchKey } from './keys.js';
import { type Argument, BATCH, script } from './script.js';
import { type Claim, idOfTask, type Task } from './task.js';

/** The task is no longer this owner's: another has it, or it is done, or its batch has ended. */
export class ClaimLost extends Error {
  override readonly name = 'ClaimLost';
}

/** What a new owner is to do. */
export interface Assignment {
  readonly facts: BatchFacts;
  /** Those that have no result, and have not been handed on. */
  readonly scenarios: Scenario[];
  /** The indexes of those with a checkpoint. */
  readonly saved: ReadonlySet<number>;
  readonly crashes: ReadonlyMap<number, { count: number; cause: string }>;
  /** Owners in a row that vanished without saving anything. */
  readonly losses: number;
}

const TASK = `${BATCH}
local task, token = ARGV[2], ARGV[3]
local losses = task .. ':losses'
local owner = call('HGET', tasks, task)
local function post(new)
  call('HSET', tasks, new, '')
  call('SADD', outbox, new)
end
local function close()
  call('HDEL', tasks, task)
  call('HDEL', checkpoints, losses)
end`;

/** A write that happens only while the claim stands. Its own arguments begin at ARGV[4]. */
export function fenced(
  body: string,
): (redis: Redis, claim: Claim, args: Argument[]) => Promise<void> {
  const write = script<number>(`${TASK}\nif owner ~= token then return 0 end\n${body}\nreturn 1`);
  return async (redis, claim, args) => {
    if (!(await write(redis, [...headOf(claim), ...args]))) throw new ClaimLost();
  };
}

type Taken = [string, string | null, string[], number[], [number, string, string][]];

const take = script<Taken | null>(`${TASK}
if not owner then return false end
call('HSET', tasks, task, token)
if owner ~= '' and owner ~= token then call('HINCRBY', checkpoints, losses, 1) end
if call('HSETNX', status, 'startedAt', now()) == 1 then call('HSET', status, 'state', 'running') end
local noted = call('EXISTS', checkpoints) == 1
local pending, saved, crashed = {}, {}, {}
for i = tonumber(ARGV[4]), ARGV[5] - 1 do
  local skip = call('HEXISTS', results, i) == 1
  if noted and not skip then
    skip = ARGV[6] == 'slice' and call('HEXISTS', checkpoints, i .. ':handover') == 1
    local note = call('HMGET', checkpoints, i .. ':parts', i .. ':crashes', i .. ':cause')
    if note[1] then table.insert(saved, i) end
    if note[2] then table.insert(crashed, {i, note[2], note[3]}) end
  end
  if not skip then table.insert(pending, call('HGET', scenarios, i)) end
end
return {call('HGET', status, 'facts'), call('HGET', checkpoints, losses), pending, saved, crashed}`);

// A Redis that is full lets a script write only once it has removed something.
const release = script<number>(`${TASK}
if owner == token then
  call('HDEL', tasks, task)
  call('HSET', tasks, task, '')
end
return owner and 1 or 0`);

const split = fenced(`
for i = 5, #ARGV do
  post(ARGV[i])
  if ARGV[4] ~= '0' then call('HSET', checkpoints, ARGV[i] .. ':losses', ARGV[4]) end
end
close()`);

const crash = fenced(`
call('HINCRBY', checkpoints, ARGV[4] .. ':crashes', 1)
call('HSET', checkpoints, ARGV[4] .. ':cause', ARGV[5])`);

const warn = fenced(`
local known = cjson.decode(call('HGET', status, 'warnings') or '[]')
local ending = ': ' .. ARGV[5]
for _, warning in ipairs(known) do if warning:sub(-#ending) == ending then return 1 end end
if #known >= ${MOST_WARNINGS} then return 1 end
table.insert(known, ARGV[4] .. ending)
call('HSET', status, 'warnings', cjson.encode(known))`);

/** Becomes the task's owner, whoever had it. From here on, no earlier owner can write. */
export async function takeClaim(redis: Redis, claim: Claim): Promise<Assignment> {
  const { from, to, kind } = claim.task;
  const taken = await take(redis, [...headOf(claim), from, to, kind]);
  if (!taken) throw new ClaimLost();
  const [facts, losses, pending, saved, crashed] = taken;
  return {
    facts: JSON.parse(facts) as BatchFacts,
    scenarios: pending.map((text) => JSON.parse(text) as Scenario),
    saved: new Set(saved),
    crashes: new Map(crashed.map(([index, count, cause]) => [index, { count: +count, cause }])),
    losses: Number(losses),
  };
}

export async function holdsClaim(redis: Redis, { task, token }: Claim): Promise<boolean> {
  return (await stored(redis.hget(batchKey(task.batch, 'tasks'), idOfTask(task)))) === token;
}

/** Lets go of a task. Returns whether it is still open, and so needs its job. */
export async function releaseClaim(redis: Redis, claim: Claim): Promise<boolean> {
  return (await release(redis, headOf(claim))) === 1;
}

/** Closes a task, and opens `pieces` in its place, each with `losses` held against it. */
export function splitTask(
  redis: Redis,
  claim: Claim,
  pieces: readonly Task[],
  losses: number,
): Promise<void> {
  return split(redis, claim, [losses, ...pieces.map(idOfTask)]);
}

export function noteCrash(redis: Redis, claim: Claim, index: number, cause: string): Promise<void> {
  return crash(redis, claim, [index, cause]);
}

/** Each warning is kept once, under the name of the first scenario that gave it. */
export function noteWarning(
  redis: Redis,
  claim: Claim,
  scenario: string,
  warning: string,
): Promise<void> {
  return warn(redis, claim, [scenario, warning]);
}

function headOf({ task, token }: Claim): Argument[] {
  return [task.batch, idOfTask(task), token];
}
