// Plans on a real coordinator, worker and Redis.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startCluster } from '../support/cluster.js';
import { jsonLines, Workspace } from '../support/command.js';
import { genlp, restore } from './command.js';
import { closedGate, demands, PLUGIN, twins, unrulyTwins } from './models.js';
import { closedMeter, FARMER, stocks } from './plan-models.js';

/** With so long a lease, only a copy of a lost worker's job can let a plan go on. */
const FOR_EVER = ['--lease', '600'];

let cluster;
beforeAll(async () => {
  const coordinatorFlags = ['--max-scenarios', '1000', '--max-queued', '1000'];
  cluster = await startCluster({
    workers: 0,
    lease: 1,
    flags: ['--plugin', PLUGIN],
    coordinatorFlags,
  });
});
afterAll(() => cluster.stop());

const submit = (body) => cluster.submit(body, 'plans');
const read = (id) => cluster.get(`/v1/plans/${id}?history=true`);
const ended = (id) => cluster.waitFor(id, undefined, 'plans');
const act = (method, path) => cluster.request(`/v1/plans/${path}`, { method });
const command = (line, cwd = '.') => genlp([...line.split(' '), '--server', cluster.url], { cwd });
const workerOf = (pid) => cluster.workers.find((worker) => worker.pid === pid);

test('a plan waits for a worker and says so, and its events end with its result', async () => {
  const body = { ...FARMER, options: { compare: true, timeLimit: 2 } };
  const send = (what) => cluster.post(what, { 'idempotency-key': 'once' }, 'plans');
  const response = await send(body);
  const { id, total } = await response.json();
  expect([response.status, total]).toEqual([202, 3]);
  expect(response.headers.get('location')).toBe(`/v1/plans/${id}`);
  expect((await (await send(body)).json()).id).toBe(id);
  expect((await send(FARMER)).status).toBe(409);
  expect(await cluster.get('/v1/plans')).toMatchObject([{ id, cycles: 0, waitingFor: 'a worker' }]);

  // Waiting is no work, and so does not count toward its limit.
  await sleep(2500);
  const events = await cluster.request(`/v1/plans/${id}/events`);
  await cluster.addWorker(...FOR_EVER);
  const last = JSON.parse((await events.text()).trim().split('data: ').at(-1));
  const near = (value) => expect.closeTo(value, 1);
  expect(last).toMatchObject({ state: 'finished', objective: near(-108390), bound: near(-108390) });
  expect(last.result).toMatchObject({
    ...{ status: 'optimal', evpi: near(7015.56), vss: near(1150) },
    variables: { wheat: near(170), corn: near(80), beets: near(250) },
  });
  expect(await (await cluster.request('/metrics')).text()).toMatch(
    `genlp_plans_total{status="optimal"} 1\n`,
  );
  expect(Object.keys((await cluster.get('/docs-json')).paths)).toContain('/v1/plans/{id}/cancel');

  expect((await command(`delete ${id}`)).code).toBe(0);
  expect((await act('GET', id)).status).toBe(404);
  expect(await cluster.redis.client.keys('genlp:plan*')).toEqual(['genlp:plans:totals']);
});

test.each([
  [{ options: { method: 'cycles' } }, 400, 'options.method: there is no such field'],
  [{ options: { cvar: 1 } }, 400, 'options.cvar: must be a level'],
  [{ options: { validate: 5 } }, 400, 'options.validate needs options.sample'],
  [{ options: { now: 'z' } }, 400, '"z"'],
  [{ scenarios: [{}, { name: 'typo', variables: { z: { cost: 1 } } }] }, 400, 'typo'],
  [{ scenarios: [{ probability: 0.3 }, { probability: 0.3 }] }, 400, 'sum to 0.6'],
  [{ sweeps: ['variables.x.cost=1:2:1001'] }, 413, 'the plan has 1001 scenarios'],
])('%j is refused', async (fields, statusCode, words) => {
  const response = await cluster.post({ model: twins(), ...fields }, {}, 'plans');
  expect(await response.json()).toMatchObject({
    statusCode,
    message: expect.stringContaining(words),
  });
  expect(await cluster.get('/v1/plans')).toEqual([]);
});

test('a plan keeps to a cap on its risk', async () => {
  const model = {
    variables: { a: { cost: -3 }, b: { cost: -4 } },
    constraints: { cap: { max: 9, risk: { sigma: { a: 1, b: 1 } } } },
  };
  const scenarios = [{}, { constraints: { cap: { max: 2 } } }];
  const id = await submit({ model, scenarios });
  await ended(id);
  const { result } = await read(id);
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(-10, 4) });
});

test('`submit --plan` draws the same sample as `plan`, and finds the same decision', async () => {
  const model = {
    variables: { order: { cost: 6 }, sell: { cost: -10 } },
    constraints: { stock: { coefficients: { sell: 1, order: -1 }, max: 0 } },
    uncertain: { 'variables.sell.max': { normal: { mean: 100, sigma: 15 } } },
  };
  const space = new Workspace({ 'm.json': model });
  const flags =
    'm.json --now order --sample 400 --seed 7 --validate 300 --cvar 0.8 --cvar-weight 0.5';
  const [there, here] = await Promise.all([
    command(`submit ${flags} --plan --out plan.json`, space.folder),
    space.genlp(`plan ${flags} --json`),
  ]);
  const [remote, local] = [space.read('plan.json'), here.stdout].map((text) => JSON.parse(text));
  expect([there.code, remote.proof.tolerance]).toEqual([0, 1e-6]);
  expect(remote.objective / local.objective).toBeCloseTo(1, 5);
  expect(remote.validation.mean / local.validation.mean).toBeCloseTo(1, 3);
  const id = there.stdout.trim();
  const [results, listing, refused] = await Promise.all(
    [`results ${id}`, 'status', 'submit m.json --plan --summary'].map((line) => command(line)),
  );
  expect(JSON.parse(results.stdout)).toEqual(remote);
  expect(listing.stdout).toMatch(new RegExp(`${id} +optimal .* m.json`));
  expect([refused.code, refused.stderr]).toEqual([2, 'error: --summary does not go with --plan\n']);
});

test('a plan passes a batch that holds the worker, and a batch passes a plan', async () => {
  const [gate, meter] = [closedGate(), closedMeter(cluster)];
  const scenarios = demands(1, { 0: { gate: gate.path } });
  const batch = await cluster.submit({ model: unrulyTwins, scenarios });
  await gate.reached();
  expect((await ended(await submit(FARMER))).outcome).toBe('optimal');

  const id = await submit(stocks({ meter: meter.path }));
  await meter.pass(id, 0);
  gate.open();
  expect((await cluster.waitFor(batch)).counts).toEqual({ optimal: 1 });
  const crowd = { model: twins(), sweeps: ['variables.x.cost=1:2:1000'] };
  expect((await cluster.post(crowd, {}, 'plans')).status).toBe(429);

  // Its worker is still held, so cancelling must do without one.
  await act('POST', `${id}/cancel`);
  const { state, result } = await ended(id);
  expect([state, result.status]).toEqual(['cancelled', 'limit']);
  expect(Object.keys(result.variables)).toHaveLength(8);
  meter.open();
});

test('a scenario that crashes its thread again and again fails the plan, with the cause', async () => {
  const id = await submit(stocks({ crash: 'groups' }));
  expect((await ended(id)).result).toMatchObject({
    status: 'failed',
    message: 'its solving crashed a thread 3 times: the thread ended with exit code 9',
  });
});

test('a time limit stops a plan whose term never returns', async () => {
  const id = await submit({ ...stocks({ hang: 'groups' }), options: { timeLimit: 0.5 } });
  expect((await ended(id)).result).toMatchObject({
    status: 'limit',
    message: 'the time limit was reached',
  });
});

// The farmer, with a checkpoint and a dead master.
test('a plan that version 1 of its store left unfinished is finished', async () => {
  await restore(cluster.redis.client, 'plan-store-1.jsonl');
  const { id, objective } = await ended('p0123456789abcdef');
  expect(objective).toBeCloseTo(-108390, 1);
  expect((await read(id)).history.filter(({ resumed }) => resumed)).toMatchObject([{ cycles: 2 }]);
});

test('each process is killed in mid-plan, and the plan goes on from its last cycle', async () => {
  const { model, scenarios } = stocks();
  const space = new Workspace({ 'm.json': model, 's.jsonl': jsonLines(scenarios) });
  const local = space.genlp(`plan m.json --scenarios s.jsonl --json --plugin ${PLUGIN}`);
  const meter = closedMeter(cluster);
  const id = await submit(stocks({ meter: meter.path }));
  let held = { cycles: 0 };
  // A worker that only falls silent keeps its job too.
  for (const signal of ['SIGKILL', 'SIGSTOP']) {
    held = await meter.pass(id, held.cycles);
    workerOf(held.pid).signal(signal);
    meter.reset();
    await cluster.addWorker(...FOR_EVER);
  }

  const { cycles: resumedAt } = await meter.pass(id, held.cycles);
  await cluster.restartCoordinator();

  held = await meter.pass(id, resumedAt);
  await cluster.redis.kill();
  meter.open();
  expect((await act('GET', id)).status).toBe(503);
  await cluster.redis.start();

  const { result } = await ended(id);
  expect(result.status).toBe('optimal');
  expect(result.cycles).toBeGreaterThan(held.cycles);
  expect(result.objective / JSON.parse((await local).stdout).objective).toBeCloseTo(1, 5);
  const { history } = await read(id);
  expect(history.filter(({ resumed }) => resumed).map(({ cycles }) => cycles)).toContain(resumedAt);
  const course = history.map(({ cycles }) => cycles);
  expect(course).toEqual(course.toSorted((a, b) => a - b));
});
