// Real processes are killed, paused and woken. Each time, every scenario must have exactly one
// result, equal to the local batch's and to the closed form in models.ts.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startCluster, until } from '../support/cluster.js';
import { jsonLines, Workspace } from '../support/command.js';
import { genlp, readLines, solveLocally } from './command.js';
import { closedGate, demands, expectTwins, PLUGIN, unrulyTwins } from './models.js';

const COUNT = 160;

let cluster;
let local;
beforeAll(async () => {
  [cluster, local] = await Promise.all([
    startCluster({ flags: ['--plugin', PLUGIN] }),
    solveLocally(unrulyTwins, demands(COUNT)),
  ]);
});
afterAll(() => cluster.stop());

async function expectWhole(id) {
  const batch = await cluster.waitFor(id);
  expect(batch).toMatchObject({ state: 'finished', done: COUNT, counts: { optimal: COUNT } });
  const results = await cluster.results(id);
  expectTwins(results, COUNT);
  for (const { index, objective } of local) {
    expect(results[index].objective / objective).toBeCloseTo(1, 7);
  }
  return results;
}

const submitGated = (quirks) =>
  cluster.submit({ model: unrulyTwins, scenarios: demands(COUNT, quirks) });
const workerOf = (pid) => cluster.workers.find((worker) => worker.pid === pid);

test('a worker is killed in mid-batch', async () => {
  const gate = closedGate();
  const id = await submitGated({ 85: { gate: gate.path } });
  await workerOf(await gate.reached()).kill();
  const before = await cluster.results(id);
  expect(before.length).toBeGreaterThan(0);
  gate.open();
  await cluster.addWorker();
  // A result's time would differ, had it been solved again.
  expect(await expectWhole(id)).toEqual(expect.arrayContaining(before));
});

test('Redis is killed in mid-batch; meanwhile requests get 503', async () => {
  const gate = closedGate();
  const id = await submitGated({ 85: { gate: gate.path } });
  await gate.reached();
  const justAccepted = await submitGated();
  await cluster.redis.kill();
  gate.open();
  for (const path of [`/v1/batches/${id}`, '/v1/batches', '/metrics', '/health']) {
    expect((await cluster.request(path)).status, path).toBe(503);
  }
  expect((await cluster.post({ model: unrulyTwins })).status).toBe(503);
  await cluster.redis.start();
  await expectWhole(id);
  await expectWhole(justAccepted);
});

test('the coordinator is killed in mid-batch, and `submit --wait` rides it out', async () => {
  const gate = closedGate();
  const scenarios = jsonLines(demands(COUNT, { 85: { gate: gate.path } }));
  const space = new Workspace({ 'model.json': unrulyTwins, 'all.jsonl': scenarios });
  const words = 'submit model.json --scenarios all.jsonl --wait --out out.jsonl'.split(' ');
  const submitting = genlp([...words, '--server', cluster.url], { cwd: space.folder });
  await gate.reached();
  await cluster.restartCoordinator();
  gate.open();
  const { code, stdout, stderr } = await submitting;
  expect([code, stderr]).toEqual([0, expect.stringContaining('trying again')]);
  expect(readLines(space.path('out.jsonl'))).toEqual(await expectWhole(stdout.trim()));
});

test('a worker is paused until it is replaced, and then woken', async () => {
  const [first, last] = [closedGate(), closedGate()];
  const id = await submitGated({ 5: { gate: first.path }, 159: { gate: last.path } });
  const paused = workerOf(await first.reached());
  paused.signal('SIGSTOP');
  first.open();
  const successor = await cluster.addWorker('--threads', '2');
  const theirs = await until(async () => {
    const scenario = await cluster.get(`/v1/batches/${id}/scenarios/5`);
    return scenario.status && scenario;
  });
  // The batch stays open until the woken worker, with its one thread, has ended its stale turn.
  await last.reached();
  paused.signal('SIGCONT');
  expect(await successor.kill('SIGTERM')).toBe(0);
  last.open();
  expect((await expectWhole(id))[5]).toEqual(theirs);
});

test('a scenario that crashes its thread again and again fails, and the others finish', async () => {
  const scenarios = demands(40, { 7: { crash: 'thread' } });
  const id = await cluster.submit({ model: unrulyTwins, scenarios });
  expect((await cluster.waitFor(id)).counts).toEqual({ optimal: 39, failed: 1 });
  expect((await cluster.results(id))[7]).toMatchObject({
    scenario: 'demand 8',
    status: 'failed',
    message: 'it crashed its thread 3 times: the thread ended with exit code 7',
  });
});
