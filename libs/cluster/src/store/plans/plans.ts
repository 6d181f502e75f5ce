import type { Redis } from 'ioredis';
import { History } from '#checkpoints/history.js';
import type { Progress } from '#core/model/context.js';
import type { Sense } from '#core/model/model.js';
import { PLAN_FORMAT, type PlanOptions, type PlanResult } from '#core/model/plan.js';
import { PLAN_OUTCOMES, type PlanStatus } from '../../wire/plan.js';
import { timesOf } from '../batches.js';
import type { Blocks } from '../blocks.js';
import { stored } from '../errors.js';
import { planKey, PLANS_KEYS } from '../keys.js';
import { planScript } from './script.js';

/** What never changes about a plan. */
export interface PlanFacts {
  readonly name: string;
  readonly scenarios: number;
  readonly sense: Sense;
  readonly options: PlanOptions;
  readonly warnings: string[];
}

/** The fields that may be large, and are read only on request. */
export type Detail = 'result' | 'history';

const FIELDS = [
  ...['facts', 'state', 'progress', 'outcome', 'owner', 'stopping'],
  ...['createdAt', 'startedAt', 'finishedAt', 'expiresAt'],
];

// One with a master or a checkpoint is only told to stop: its master knows the best plan so far.
const cancel = planScript<number>(`
if call('HEXISTS', open, id) == 0 then return 0 end
if call('HEXISTS', status, 'owner') + call('EXISTS', checkpoint) == 0 then
  finish('cancelled', 'limit', ARGV[2])
  return 1
end
call('HSET', status, 'stopping', 1)
return 0`);

const remove = planScript<null>(`
local key = call('HGET', status, 'key')
call('UNLINK', status, input, checkpoint)
call('ZREM', plans, id)
call('HDEL', open, id)
call('ZREM', expiring, id)
call('ZADD', tenants, 'XX', now(), id)
if key then call('HDEL', idempotency, key) end`);

/** Gives whether it has ended at once, never having begun. */
export async function cancelPlan(redis: Redis, plan: PlanStatus): Promise<boolean> {
  const result = withoutDecision('limit', 'stopped on request', plan);
  return (await cancel(redis, plan.id, [JSON.stringify(result)])) === 1;
}

export async function removePlan(blocks: Blocks, id: string): Promise<void> {
  await remove(blocks.redis, id);
  // Should this fail, a coordinator's next sweep will find them.
  await blocks.sweep([id]).catch(() => undefined);
}

export async function removeExpiredPlans(blocks: Blocks): Promise<void> {
  const { redis } = blocks;
  const [seconds] = await stored(redis.time());
  const ids = redis.zrangebyscore(PLANS_KEYS.expiring, 0, 1000 * seconds, 'LIMIT', 0, 100);
  for (const id of await stored(ids)) await removePlan(blocks, id);
}

export async function isPlanOpen(redis: Redis, id: string): Promise<boolean> {
  return (await stored(redis.hexists(PLANS_KEYS.open, id))) === 1;
}

export function openPlans(redis: Redis): Promise<string[]> {
  return stored(redis.hkeys(PLANS_KEYS.open));
}

/** Over all plans, since this Redis was new. */
export async function readPlanTotals(
  redis: Redis,
): Promise<{ open: number; cycles: number; counts: { status: string; count: number }[] }> {
  const [cycles, ...counts] = (
    await stored(redis.hmget(PLANS_KEYS.totals, 'cycles', ...PLAN_OUTCOMES))
  ).map(Number);
  const open = await stored(redis.hlen(PLANS_KEYS.open));
  return { open, cycles, counts: PLAN_OUTCOMES.map((status, k) => ({ status, count: counts[k] })) };
}

export async function readPlan(
  redis: Redis,
  id: string,
  details: readonly Detail[] = [],
): Promise<PlanStatus | undefined> {
  const names = [...FIELDS, ...details];
  const values = await stored(redis.hmget(planKey(id, 'status'), ...names));
  const fields = Object.fromEntries(names.map((name, k) => [name, values[k] ?? undefined]));
  if (fields.facts === undefined) return undefined;
  const { name, scenarios, sense, options, warnings } = JSON.parse(fields.facts) as PlanFacts;
  const progress = JSON.parse(fields.progress ?? '{}') as Partial<Progress>;
  const { cycles = 0, objective, bound, gap, seconds } = progress;
  return {
    ...{ id, name, state: fields.state as PlanStatus['state'], scenarios },
    ...{ cycles, objective, bound, gap, seconds },
    outcome: fields.outcome as PlanStatus['outcome'],
    ...(fields.stopping && { stopping: true }),
    ...(!fields.owner && !fields.finishedAt && { waitingFor: 'a free thread on a coordinator' }),
    ...{ sense, options, warnings, ...timesOf(fields) },
    ...(fields.result && { result: JSON.parse(fields.result) as PlanResult }),
    ...(details.includes('history') && { history: historyOf(fields) }),
  };
}

/** Quick cycles do not each write the history, so the last checkpoint may lie beyond it. */
function historyOf({ history, progress }: Partial<Record<string, string>>): Progress[] {
  const course = new History(JSON.parse(history ?? '[]') as Progress[]);
  if (progress) course.reach(JSON.parse(progress) as Progress);
  return course.points;
}

/** Newest first. */
export async function listPlans(
  redis: Redis,
  { offset, limit }: { offset: number; limit: number },
): Promise<PlanStatus[]> {
  const ids = await stored(redis.zrevrange(PLANS_KEYS.plans, offset, offset + limit - 1));
  const plans = await Promise.all(ids.map((id) => readPlan(redis, id)));
  return plans.filter((plan) => plan !== undefined);
}

/** The result of a plan that ended outside its loop. */
export function withoutDecision(
  status: 'limit' | 'failed',
  message: string,
  known: { scenarios: number; cycles?: number; seconds?: number },
): PlanResult {
  const { scenarios, cycles = 0, seconds = 0 } = known;
  return { format: PLAN_FORMAT, status, message, scenarios, cycles, seconds };
}
