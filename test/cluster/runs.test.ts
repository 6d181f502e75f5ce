// Runs: a master LP on a coordinator, with its pricing on the workers.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { groupByCost } from '../../apps/coordinator/src/runs/pricer.js';
import { clientOf, startCluster, until } from '../support/cluster.js';
import { solveLocally } from './command.js';
import { closedGate, demands, expectTwins, PLUGIN, spread, twins, unrulyTwins } from './models.js';
import { FARMER, stocks } from './plan-models.js';

let cluster;
beforeAll(async () => {
  cluster = await startCluster({ flags: ['--plugin', PLUGIN], coordinatorFlags: ['--threads=2'] });
});
afterAll(() => cluster.stop());

const submitRun = (fields) =>
  cluster.submit({ model: spread(fields), options: { method: 'classic' } });

/** The progress, once a checkpoint lies beyond this cycle. */
const checkpointAfter = (client, id, cycles) =>
  until(async () => {
    const progress = await client.get(`/v1/batches/${id}/scenarios/0`);
    expect(progress.status).toBeUndefined();
    return progress.cycles > cycles && progress;
  });

test('a run goes on from its checkpoint after kill -9, a pause and SIGTERM', async () => {
  const slow = closedGate();
  const id = await submitRun({ slow: slow.path });
  const history = (client) => client.get(`/v1/batches/${id}/scenarios/0/history`);
  const resumes = async (client) => (await history(client)).points.filter((one) => one.resumed);
  // The first to go on from a checkpoint is the coordinator, from the worker's.
  await until(async () => (await resumes(cluster)).length >= 1);
  const killedAt = await checkpointAfter(cluster, id, 1);
  expect(killedAt.objective).toBeGreaterThan(killedAt.bound);
  await cluster.restartCoordinator('SIGKILL');
  await until(async () => (await resumes(cluster)).length >= 2);

  // Any coordinator answers any request, and takes over from one that has fallen silent.
  cluster.coordinator.signal('SIGSTOP');
  const second = await cluster.addCoordinator();
  const other = clientOf(() => second.url);
  await until(async () => (await resumes(other)).length >= 3);
  cluster.coordinator.signal('SIGCONT');
  expect(await second.kill('SIGTERM')).toBe(0);
  await until(async () => (await resumes(cluster)).length >= 4);
  slow.open();

  expect(await cluster.waitFor(id)).toMatchObject({ done: 1, counts: { optimal: 1 } });
  const [[result], [local]] = await Promise.all([
    cluster.results(id),
    solveLocally(spread(), [{}]),
  ]);
  expect(result.objective).toBeCloseTo(local.objective, 7);
  const { ended, points } = await history(cluster);
  const cycles = points.map((point) => point.cycles);
  expect([ended, cycles]).toEqual([true, cycles.toSorted((a, b) => a - b)]);
  expect((await resumes(cluster))[1].cycles).toBeGreaterThanOrEqual(killedAt.cycles);
});

test('pricing does not wait behind a slice, and cancelling frees a thread in mid-solve', async () => {
  const [slow, gate] = [closedGate(), closedGate()];
  const run = await submitRun({ slow: slow.path });
  await checkpointAfter(cluster, run, 0);
  const scenarios = demands(2, { 0: { gate: gate.path } });
  const stuck = await cluster.submit({ model: unrulyTwins, scenarios });
  await gate.reached();
  slow.open();
  expect((await cluster.waitFor(run)).counts).toEqual({ optimal: 1 });

  await cluster.request(`/v1/batches/${stuck}/cancel`, { method: 'POST' });
  const next = await cluster.submit({ model: twins() });
  expect((await cluster.waitFor(next)).counts).toEqual({ optimal: 1 });
  expect((await cluster.results(stuck)).map(({ scenario, status }) => [scenario, status])).toEqual([
    ['demand 1', 'cancelled'],
    ['demand 2', 'cancelled'],
  ]);
});

test('short runs stay on their worker, and cost Redis no job each', async () => {
  // BullMQ counts every job that was ever added.
  const jobs = async () => Number(await cluster.redis.client.get('genlp:queue:pricing:id'));
  const before = await jobs();
  expect(before).toBeGreaterThan(0);
  const options = { method: 'cycles' };
  const id = await cluster.submit({ model: twins(), scenarios: demands(30), options });
  await cluster.waitFor(id);
  const results = await cluster.results(id);
  expectTwins(results, 30);
  expect(results.every(({ cycles }) => cycles > 0)).toBe(true);
  expect(await jobs()).toBe(before);
});

test('long runs make way for a later batch, and lose nothing by it', async () => {
  const slow = closedGate();
  const options = { method: 'classic' };
  const long = await cluster.submit({
    model: spread({ slow: slow.path }),
    scenarios: [{}, {}],
    options,
  });
  await until(async () => (await cluster.get('/v1/overview')).queues.runs.active === 2);
  const later = await submitRun({ slow: slow.path });
  const resumes = async (id) =>
    (await cluster.get(`/v1/batches/${id}/scenarios/0/history`)).points.filter(
      (one) => one.resumed,
    );
  // Only a coordinator resumes a run, and it has no thread but those of the first two.
  await until(async () => (await resumes(later)).length > 0);
  expect((await cluster.get(`/v1/batches/${long}`)).done).toBe(0);
  slow.open();
  await Promise.all([long, later].map((id) => cluster.waitFor(id)));
  const results = [...(await cluster.results(long)), ...(await cluster.results(later))];
  const proven = { status: 'optimal', objective: expect.closeTo(results[2].bound, 7) };
  expect(results).toMatchObject([proven, proven, proven]);
});

test('so do long plans', async () => {
  const slow = closedGate();
  const submit = (body) => cluster.submit(body, 'plans');
  const long = await Promise.all([1, 2].map(() => submit(stocks({ slow: slow.path }))));
  for (const id of long) await cluster.waitFor(id, ({ startedAt }) => startedAt, 'plans');
  expect((await cluster.waitFor(await submit(FARMER), undefined, 'plans')).outcome).toBe('optimal');
  slow.open();
  const histories = [];
  for (const id of long) {
    expect((await cluster.waitFor(id, undefined, 'plans')).outcome).toBe('optimal');
    histories.push(...(await cluster.get(`/v1/plans/${id}?history=true`)).history);
  }
  expect(histories.some(({ resumed }) => resumed)).toBe(true);
});

test.each(['slices', 'pricing'])(
  'a time limit stops a term that never returns, in %s',
  async (hang) => {
    const options = { method: 'classic', timeLimit: hang === 'slices' ? 0.1 : 1.5 };
    const id = await cluster.submit({ model: spread({ hang, delay: 15 }), options });
    await cluster.waitFor(id);
    const message = 'the time limit was reached in a term that did not return';
    expect(await cluster.results(id)).toMatchObject([{ status: 'limit', message }]);
  },
);

test('a run meets a chance constraint, or names it as a conflict', async () => {
  const model = {
    variables: { a: { cost: 1, max: 10 }, b: { cost: 1, max: 10 } },
    constraints: {
      need: { coefficients: { a: 1, b: 1 }, min: 3, risk: { sigma: { a: 0.5, b: 0.5 } } },
    },
  };
  const scenarios = [{}, { constraints: { need: { risk: { weight: 3 } } } }];
  const id = await cluster.submit({ model, scenarios, options: { method: 'cycles' } });
  await cluster.waitFor(id);
  const [met, broken] = await cluster.results(id);
  // With equal amounts, the risk is √2 / 4 of their sum.
  expect(met.objective).toBeCloseTo(3 / (1 - Math.SQRT2 / 4), 6);
  expect(met.cycles).toBeGreaterThan(0);
  expect(broken).toMatchObject({ status: 'infeasible', conflict: { constraints: ['need'] } });
});

test('a run whose pricing crashes fails with the cause', async () => {
  const id = await submitRun({ crash: 'pricing', delay: 15 });
  await cluster.waitFor(id);
  expect(await cluster.results(id)).toMatchObject([
    {
      status: 'failed',
      message: expect.stringMatching(/pricing crashed a thread 3 times.*code 8/),
    },
  ]);
});

test('cheap terms share a pricing job, and costly ones get a job each', () => {
  const sizes = (seconds) => groupByCost(seconds, (cost) => cost).map(({ length }) => length);
  expect(sizes(Array(50).fill(1e-6))).toEqual([50]);
  expect(sizes([0.1, 0.1, 0.1])).toEqual([1, 1, 1]);
  expect(sizes(Array(1000).fill(1)).length).toBeLessThanOrEqual(64);
});
