// What a plan's master reads and writes. Every write is fenced by its claim.
import type { Redis } from 'ioredis';
import { decodeCheckpoint, encodeCheckpoint } from '#checkpoints/checkpoint.js';
import { History } from '#checkpoints/history.js';
import type { Checkpoint, CheckpointStore, Progress } from '#core/model/context.js';
import type { PlanResult } from '#core/model/plan.js';
import type { PlanJob } from '../../queues/jobs.js';
import { ClaimLost, stored } from '../errors.js';
import { planKey } from '../keys.js';
import type { Argument } from '../script.js';
import type { Claim } from '../task.js';
import type { PlanFacts } from './plans.js';
import { planScript } from './script.js';

export type PlanClaim = Claim<PlanJob>;

/** What a new master is told. Its predecessors' troubles count since the last checkpoint. */
export interface PlanAssignment {
  readonly facts: PlanFacts;
  readonly history: Progress[];
  readonly losses: number;
  readonly crashes: number;
  readonly cause: string;
}

/** The history outweighs a small plan's cuts, so quick cycles do not each write it. */
const HISTORY_MILLISECONDS = 250;

/** Its own arguments begin at ARGV[3]. */
function fenced(body: string): (redis: Redis, claim: PlanClaim, args: Argument[]) => Promise<void> {
  const write = planScript<number>(
    `if call('HGET', status, 'owner') ~= ARGV[2] then return 0 end\n${body}\nreturn 1`,
  );
  return async (redis, { task, token }, args) => {
    if (!(await write(redis, task.plan, [token, ...args]))) throw new ClaimLost();
  };
}

const take = planScript<[string, ...(string | null)[]] | null>(`
if call('HEXISTS', open, id) == 0 then return false end
local owner = call('HGET', status, 'owner')
call('HSET', status, 'owner', ARGV[2], 'state', 'running')
if owner and owner ~= ARGV[2] then call('HINCRBY', status, 'losses', 1) end
call('HSETNX', status, 'startedAt', now())
return call('HMGET', status, 'facts', 'history', 'losses', 'crashes', 'cause')`);

// A master that was replaced, and lives to let go, was not killed by the plan.
const release = planScript<number>(`
local owner, losses = unpack(call('HMGET', status, 'owner', 'losses'))
if owner == ARGV[2] then call('HDEL', status, 'owner')
elseif tonumber(losses or 0) > 0 then call('HINCRBY', status, 'losses', -1) end
return call('HEXISTS', open, id)`);

const crash = fenced(`
call('HINCRBY', status, 'crashes', 1)
call('HSET', status, 'cause', ARGV[3])`);

const forgive = fenced(`call('HDEL', status, 'losses')`);

/** Lua that notes a plan's progress and, unless that is '', its history. */
const REACH = `
local before = call('HGET', status, 'progress')
call('HINCRBY', totals, 'cycles', cjson.decode(ARGV[3]).cycles - (before and cjson.decode(before).cycles or 0))
call('HSET', status, 'progress', ARGV[3])
if ARGV[4] ~= '' then call('HSET', status, 'history', ARGV[4]) end
call('HDEL', status, 'losses', 'crashes', 'cause')`;

// The master numbers the saves and the parts, so a save that is sent twice changes nothing. Where
// Redis has lost the one before, the claim ends, and the next master goes on from what is left.
const save = fenced(`
local saves, head, parts, part = unpack(ARGV, 5)
if (call('HGET', checkpoint, 'saves') or 0) + 1 < tonumber(saves) then return 0 end
${REACH}
for n = tonumber(parts), (call('HGET', checkpoint, 'parts') or 0) - 1 do call('HDEL', checkpoint, n) end
call('HSET', checkpoint, 'saves', saves, 'head', head, 'parts', parts)
if part then call('HSET', checkpoint, parts - 1, part) end`);

const finish = fenced(`${REACH}\nfinish(unpack(ARGV, 5))`);

/** Becomes the plan's master, whoever was. From here on, no earlier one can write. */
export async function takePlan(redis: Redis, { task, token }: PlanClaim): Promise<PlanAssignment> {
  const taken = await take(redis, task.plan, [token]);
  if (!taken) throw new ClaimLost();
  const [facts, history, losses, crashes, cause] = taken;
  return {
    facts: JSON.parse(facts) as PlanFacts,
    history: JSON.parse(history ?? '[]') as Progress[],
    losses: Number(losses),
    crashes: Number(crashes),
    cause: cause ?? '',
  };
}

/** Whether the claim stands, and whether the plan has been cancelled. */
export async function lookAtPlan(
  redis: Redis,
  { task, token }: PlanClaim,
): Promise<{ holds: boolean; stopping: boolean }> {
  const key = planKey(task.plan, 'status');
  const [owner, stopping] = await stored(redis.hmget(key, 'owner', 'stopping'));
  return { holds: owner === token, stopping: stopping !== null };
}

/** Gives whether the plan is still open, and so needs its job. */
export async function releasePlan(redis: Redis, { task, token }: PlanClaim): Promise<boolean> {
  return (await release(redis, task.plan, [token])) === 1;
}

export function notePlanCrash(redis: Redis, claim: PlanClaim, cause: string): Promise<void> {
  return crash(redis, claim, [cause]);
}

/** Clears the plan of having killed its earlier masters. */
export function forgiveLosses(redis: Redis, claim: PlanClaim): Promise<void> {
  return forgive(redis, claim, []);
}

/** A plan's checkpoint and history, and in the end its result. */
export class PlanCheckpoints implements CheckpointStore {
  private readonly history: History;
  private historySavedAt = -Infinity;
  private saves = 0;
  private parts = 0;

  constructor(
    private readonly redis: Redis,
    private readonly claim: PlanClaim,
    history: readonly Progress[],
  ) {
    this.history = new History(history);
  }

  get latest(): Progress | undefined {
    return this.history.points.at(-1);
  }

  readonly onProgress = (progress: Progress): void => {
    if (progress.resumed) this.history.add(progress);
  };

  async load(): Promise<Checkpoint | undefined> {
    const key = planKey(this.claim.task.plan, 'checkpoint');
    const fields = await stored(this.redis.hgetallBuffer(key));
    if (!('head' in fields)) return undefined;
    this.saves = Number(fields.saves.toString());
    this.parts = Number(fields.parts.toString());
    const parts = Array.from({ length: this.parts }, (_, n) => fields[n]);
    return decodeCheckpoint(fields.head, parts);
  }

  async save(checkpoint: Checkpoint): Promise<void> {
    const { head, part } = encodeCheckpoint(checkpoint);
    this.parts = (checkpoint.fresh ? 0 : this.parts) + (part ? 1 : 0);
    this.history.reach(checkpoint.progress);
    const isDue = performance.now() - this.historySavedAt > HISTORY_MILLISECONDS;
    if (isDue) this.historySavedAt = performance.now();
    const history = isDue ? JSON.stringify(this.history.points) : '';
    const args = [JSON.stringify(checkpoint.progress), history, ++this.saves, head, this.parts];
    await save(this.redis, this.claim, part ? [...args, part] : args);
  }

  finish(state: 'finished' | 'cancelled', result: PlanResult): Promise<void> {
    const { status, cycles, objective, bound, gap, seconds } = result;
    const last: Progress = { stage: 'cycles', steps: 0, cycles, objective, bound, gap, seconds };
    this.history.reach(last);
    const reached = [JSON.stringify(last), JSON.stringify(this.history.points)];
    return finish(this.redis, this.claim, [...reached, state, status, JSON.stringify(result)]);
  }
}
