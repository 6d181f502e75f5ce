import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { Blocks } from '#cluster/store/blocks.js';
import { ClaimLost } from '#cluster/store/errors.js';
import { planKey } from '#cluster/store/keys.js';
import { openPlan, readPlanInput } from '#cluster/store/plans/input.js';
import { PlanCheckpoints, releasePlan, takePlan } from '#cluster/store/plans/mastery.js';
import {
  cancelPlan,
  readPlan,
  removeExpiredPlans,
  withoutDecision,
} from '#cluster/store/plans/plans.js';
import { cutWave } from '../../apps/coordinator/src/masters/jobs.js';
import { until } from '../support/cluster.js';
import { startRedis } from '../support/redis.js';
import { twins } from './models.js';

let server;
let redis;
let blocks;
beforeAll(async () => {
  server = await startRedis();
  redis = server.client;
  blocks = new Blocks(redis);
});
beforeEach(async () => void (await redis.flushall()));
afterAll(() => server.stop());

const source = { document: twins(), files: new Map() };

function open(spec = { scenarios: { sample: { count: 3, seed: 1 } } }, retention = 60) {
  const facts = { name: 'p', scenarios: 3, sense: 'minimize', options: {}, warnings: [] };
  const idempotency = { key: 'key', body: 'body' };
  return openPlan(blocks, 'p', { source, spec }, { facts, retention, maxQueued: 10, idempotency });
}

async function master(token) {
  const claim = { task: { plan: 'p' }, token };
  const checkpoints = new PlanCheckpoints(redis, claim, (await takePlan(redis, claim)).history);
  return { checkpoints, loaded: await checkpoints.load() };
}

const cycle = (cycles, fresh = false) => ({
  progress: { stage: 'cycles', steps: 0, cycles, seconds: 1 },
  state: cycles,
  added: [cycles],
  fresh,
});

test('listed scenarios come back whole from their pages, and an unknown version is named', async () => {
  const text = JSON.stringify({ name: 'é'.repeat(400_000) });
  const scenarios = Array.from({ length: 7 }, (_, index) => ({ index, text }));
  const listed = { scenarios, probabilities: scenarios.map(({ index }) => index / 21) };
  const spec = { scenarios: { listed, sweeps: [] }, now: ['x'] };
  await open(spec);
  expect(await redis.llen(planKey('p', 'input'))).toBe(5);
  expect(await readPlanInput(blocks, 'p')).toEqual({ source, spec });
  await redis.lset(planKey('p', 'input'), 0, '{"format":"genlp-plan-store/3"}');
  await expect(readPlanInput(blocks, 'p')).rejects.toThrow('stored as genlp-plan-store/3');
});

test('a master that was replaced can write nothing', async () => {
  await open();
  const { checkpoints: first } = await master('first');
  for (const one of [cycle(1, true), cycle(2, true), cycle(3)]) await first.save(one);
  expect((await master('second')).loaded).toMatchObject({ state: 3, added: [2, 3] });
  await expect(first.save(cycle(4))).rejects.toThrow(ClaimLost);
  const result = withoutDecision('failed', 'stale', { scenarios: 3 });
  await expect(first.finish('finished', result)).rejects.toThrow(ClaimLost);
  expect(await readPlan(redis, 'p')).toMatchObject({ state: 'running', cycles: 3 });
});

test('only masters that never come back are held against a plan', async () => {
  await open();
  const claimOf = (token) => ({ task: { plan: 'p' }, token });
  for (const token of ['dead', 'paused', 'dead too']) await takePlan(redis, claimOf(token));
  await releasePlan(redis, claimOf('paused'));
  expect((await takePlan(redis, claimOf('last'))).losses).toBe(2);
});

test('where Redis has lost a save, the plan goes on from the one before', async () => {
  await open();
  const { checkpoints } = await master('first');
  const key = planKey('p', 'checkpoint');
  await checkpoints.save(cycle(1, true));
  const older = await redis.dumpBuffer(key);
  await checkpoints.save(cycle(2));
  await redis.restore(key, 0, older, 'REPLACE');
  await expect(checkpoints.save(cycle(3))).rejects.toThrow(ClaimLost);
  expect((await master('second')).loaded).toMatchObject({ state: 1, added: [1] });
});

test('a plan that never began is cancelled at once, and nothing is left when it expires', async () => {
  await open(undefined, 0);
  expect(await cancelPlan(redis, await readPlan(redis, 'p'))).toBe(true);
  expect(await readPlan(redis, 'p')).toMatchObject({ state: 'cancelled', outcome: 'limit' });
  await until(async () => (await removeExpiredPlans(blocks), !(await readPlan(redis, 'p'))));
  expect(await redis.keys('*')).toEqual(['genlp:plans:totals']);
});

test.each([
  [1e-4, 8, 1],
  [0.05, 4, 4],
  [2, 4, 16],
  [2, 3, 18],
  [2, 64, 36],
  [1e4, 64, 200],
])(
  'a wave of %d s for %d threads is %d jobs, with each scenario once',
  (seconds, threads, count) => {
    const groups = [0, 1].map((first) => ({ first, step: 10 }));
    const { jobs } = cutWave(groups, 1000, seconds, threads);
    const all = Array.from({ length: 1000 }, (_, index) => index);
    const inGroup = ({ first, step }) => all.filter((index) => index % step === first);
    expect(jobs).toHaveLength(count);
    expect(jobs.flat().flatMap(inGroup).sort()).toEqual(groups.flatMap(inGroup).sort());
  },
);
