// A cluster that cannot go on says so everywhere, quietly, and goes on by itself when it can.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { freePort } from '#cluster/service/free-port.js';
import { eventually, visit } from '../support/browser.js';
import { browserLeftOut, launchBrowser } from '../support/chromium.js';
import { startCluster, until } from '../support/cluster.js';
import { jsonLines, Workspace } from '../support/command.js';
import { genlp } from './command.js';
import { closedGate, demands, expectTwins, PLUGIN, twins, unrulyTwins } from './models.js';

let cluster;
let healthPort;
beforeAll(async () => {
  cluster = await startCluster({ workers: 0, flags: ['--plugin', PLUGIN] });
  healthPort = await freePort();
  await cluster.addWorker('--health-port', String(healthPort));
});
afterAll(() => cluster.stop());

const remote = (...words) => genlp([...words, '--server', cluster.url]);
const metrics = async () => (await cluster.request('/metrics')).text();
const linesOf = ({ log }, from = 0) => log.slice(from).split('\n').filter(Boolean);
const setRoom = async (bytes) => {
  const used = Number(/used_memory:(\d+)/.exec(await cluster.redis.client.info('memory'))[1]);
  await cluster.redis.client.config('SET', 'maxmemory', bytes === Infinity ? 0 : used + bytes);
};

async function expectOnPages(words, ...paths) {
  if (browserLeftOut) return;
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  for (const path of paths) {
    const { page, faults } = await visit(browser, cluster.url + path);
    await eventually(() => page.locator('body').textContent()).toMatch(words);
    expect(faults).toEqual([]);
  }
}

test('a Redis that is full', async () => {
  const spare = await cluster.submit({ model: twins() });
  await cluster.waitFor(spare);
  const gate = closedGate();
  const scenarios = jsonLines(demands(100, { 60: { gate: gate.path } }));
  const space = new Workspace({ 'm.json': unrulyTwins, 's.jsonl': scenarios });
  const waiting = space.startGenlp(
    `submit m.json --scenarios s.jsonl --wait --server ${cluster.url}`,
  );
  let told = '';
  waiting.child.stderr.on('data', (text) => (told += text));
  await gate.reached();
  const [{ id }] = await cluster.get('/v1/batches');
  const [worker] = cluster.workers;
  const logged = worker.log.length;
  await cluster.redis.client.config('SET', 'maxmemory', 100_000);
  gate.open();

  const stalled = await cluster.waitFor(id, ({ waitingFor }) => waitingFor);
  expect(stalled).toMatchObject({
    state: 'running',
    waitingFor: expect.stringContaining('is full'),
  });
  expect(stalled.secondsLeft).toBeUndefined();
  expect(await cluster.get('/health')).toEqual({
    statusCode: 503,
    message: 'the cluster is stalled: redis-full',
  });
  await until(async () => (await fetch(`http://127.0.0.1:${healthPort}/health`)).status === 503);
  expect(await metrics()).toContain('genlp_stalled{cause="redis-full"} 1\n');
  expect((await remote('status', id)).stdout).toMatch(
    /running, 50 of 100.*waiting for room in Redis/,
  );
  await until(() => told.includes('The batch is waiting for room in Redis'));
  await expectOnPages(/is waiting for room in Redis/, '/', `/#/batches/${id}`);

  const refused = await remote('submit', space.path('m.json'));
  expect([refused.code, refused.stderr]).toEqual([
    4,
    expect.stringMatching(/^error: Redis has no room/),
  ]);
  expect((await remote('delete', spare)).code).toBe(0);
  await cluster.redis.client.config('RESETSTAT');
  await sleep(1000);
  const refusals = /errorstat_OOM:count=(\d+)/.exec(await cluster.redis.client.info('errorstats'));
  expect(Number(refusals?.[1] ?? 0)).toBeLessThan(100);
  expect(linesOf(worker, logged)).toEqual([expect.stringContaining('waiting for room in Redis')]);
  const now = new Date().toISOString();
  await until(async () => (await cluster.get('/v1/overview')).history.at(-2)?.at > now);
  const { workers, history } = await cluster.get('/v1/overview');
  expect([workers.length, history.at(-1).throughput]).toEqual([1, 0]);

  await setRoom(Infinity);
  expect((await waiting.ended).code).toBe(0);
  expectTwins(await cluster.results(id), 100);
  await until(async () => (await cluster.request('/health')).status === 200);
});

test('a batch that cannot fit is refused whole, with what it needs', async () => {
  await setRoom(5e6);
  onTestFinished(() => setRoom(Infinity));
  const before = (await cluster.redis.client.keys('genlp:batch:*')).sort();
  const sweeps = ['constraints.demand.equal=1:2:1000000'];
  const problem = await (await cluster.post({ model: twins(), sweeps })).json();
  expect(problem).toEqual({ statusCode: 507, message: expect.stringContaining('at least 21 MB') });
  expect((await cluster.redis.client.keys('genlp:batch:*')).sort()).toEqual(before);
});

test('a primary that has become a replica', async () => {
  const gate = closedGate();
  const scenarios = demands(10, { 7: { gate: gate.path } });
  const id = await cluster.submit({ model: unrulyTwins, scenarios });
  await gate.reached();
  const [worker] = cluster.workers;
  const logged = worker.log.length;
  const nobody = await freePort();
  await cluster.redis.client.replicaof('127.0.0.1', nobody);
  gate.open();
  await cluster.waitFor(id, ({ waitingFor }) => waitingFor?.includes('read-only replica'));
  expect((await cluster.request('/health')).status).toBe(503);
  expect(await genlp(['worker', '--redis', cluster.redis.url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`is a read-only replica of 127.0.0.1:${nobody}`),
  });
  expect(linesOf(worker, logged).length).toBeLessThan(8);

  await cluster.redis.client.replicaof('NO', 'ONE');
  await cluster.waitFor(id);
  expectTwins(await cluster.results(id), 10);
});

test('a Redis that comes back empty', async () => {
  const [{ id }] = await cluster.get('/v1/batches');
  await cluster.redis.client.flushall();
  const { resetAt } = await until(async () => {
    const overview = await cluster.get('/v1/overview');
    return overview.resetAt && overview;
  });
  expect((await remote('status', id)).stderr).toContain(`the store was reset at ${resetAt}`);
  expect((await remote('status')).stdout).toContain('The store was reset');
  expect(await metrics()).toMatch(/^genlp_store_reset_timestamp_seconds [1-9]/m);
  await expectOnPages(/The store was reset/, '/');
  for (const service of [cluster.coordinator, ...cluster.workers]) {
    await until(() => service.log.includes('the store was reset'));
    expect(service.log.split('the store was reset')).toHaveLength(2);
  }
  expect((await cluster.waitFor(await cluster.submit({ model: twins() }))).counts).toEqual({
    optimal: 1,
  });
});

test.skipIf(browserLeftOut)('/queues asks no other host for anything', async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const foreign = [];
  await page.route(
    (url) => url.origin !== cluster.url,
    (route) => (foreign.push(route.request().url()), route.abort()),
  );
  await page.goto(`${cluster.url}/queues`);
  await eventually(() => page.locator('body').textContent()).toContain('pricing');
  expect(foreign).toEqual([]);
});
