import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { isRedisUrl, sentinelOptions } from '#cluster/store/address.js';
import { KEYS, planKey } from '#cluster/store/keys.js';
import { findSurely } from '#cluster/store/sentinels.js';
import { startCluster, until } from '../support/cluster.js';
import { redisEnvironment } from '../support/redis.js';
import { startSentinels } from '../support/sentinels.js';
import { genlp } from './command.js';
import { closedGate, demands, expectTwins, PLUGIN, twins, unrulyTwins } from './models.js';
import { FARMER } from './plan-models.js';

test('a URL names Sentinels, with passwords and a database', () => {
  const url = 'rediss+sentinel://ann:p%40ss@a:1,[::1],c/my%20name/3?sentinelPassword=s';
  expect(sentinelOptions(url)).toMatchObject({
    sentinels: [{ host: 'a', port: 1 }, { host: '::1', port: 26379 }, { host: 'c' }],
    ...{
      name: 'my name',
      db: 3,
      username: 'ann',
      password: 'p@ss',
      sentinelPassword: 's',
      tls: {},
    },
  });
  const faulty = ['redis+sentinel://a:1', 'redis+sentinel://a:port/name', 'redis://'];
  expect(faulty.filter(isRedisUrl)).toEqual([]);
});

// Containers could not reach each other on loopback.
test.runIf(redisEnvironment())('a cluster follows its Sentinels to a new primary', async () => {
  const redis = await startSentinels({ password: 'p@ss/word' });
  const cluster = await startCluster({ redis, flags: ['--plugin', PLUGIN] });
  onTestFinished(cluster.stop);
  const [primary, replica] = redis.servers;
  const { port, url } = redis.watchers[0];
  expect(await genlp(['worker', '--redis', url])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(
      `a Sentinel: give it as redis+sentinel://127.0.0.1:${port}/genlp`,
    ),
  });

  // A request that no replica has is not accepted.
  replica.signal('SIGSTOP');
  const refused = await (await cluster.post({ model: twins() })).json();
  replica.signal('SIGCONT');
  expect(refused).toEqual({ statusCode: 503, message: expect.stringContaining('no replica') });
  expect(await cluster.get('/v1/batches')).toEqual([]);
  await redis.settle();

  const gate = closedGate();
  const scenarios = demands(100, { 60: { gate: gate.path } });
  const running = await cluster.submit({ model: unrulyTwins, scenarios });
  await gate.reached();
  const justAccepted = await cluster.submit({ model: twins(), scenarios: demands(100) });
  // It closes no connection, so only the Sentinels can tell.
  primary.signal('SIGSTOP');
  gate.open();
  for (const id of [running, justAccepted]) {
    await cluster.waitFor(id);
    expectTwins(await cluster.results(id), 100);
  }
  expect(await redis.primary()).toBe(replica);
});

test.runIf(redisEnvironment())('a deposed primary neither accepts nor denies a batch', async () => {
  const redis = await startSentinels({ replicas: 2 });
  const cluster = await startCluster({ redis, workers: 0 });
  onTestFinished(cluster.stop);
  // This one misses the Sentinels' word, as a process that was paused may.
  const deaf = new Redis({ ...sentinelOptions(redis.url), failoverDetector: false });
  onTestFinished(() => deaf.disconnect());
  const primary = await redis.settle();
  await deaf.ping();
  const accepted = [await cluster.submit({ model: twins() })];

  // The primary lives on, and for a while its other replica confirms what it takes.
  await until(() => redis.watchers[0].client.call('SENTINEL', 'FAILOVER', 'genlp').catch(() => ''));
  let isOver = false;
  async function keepSubmitting() {
    for (; !isOver; await sleep(50)) {
      const response = await cluster.post({ model: twins() });
      if (response.status === 202) accepted.push((await response.json()).id);
    }
  }
  const submitting = keepSubmitting();
  await until(async () => (await redis.primary()) !== primary).finally(() => (isOver = true));
  const { client } = await redis.primary();

  await client.set('late', 'here');
  const read = async () => (await deaf.get('late')) ?? undefined;
  await expect(findSurely(deaf, read)).rejects.toThrow('the Sentinels name another primary');
  expect(await findSurely(deaf, read)).toBe('here');

  await submitting;
  expect(await client.zrange(KEYS.batches, '0', '-1')).toEqual(expect.arrayContaining(accepted));
  await until(async () => (await cluster.request('/v1/batches/0123456789abcdef')).status === 404);
});

test('a worker that does not find a plan, as on a deposed primary, does not fail it', async () => {
  const cluster = await startCluster({ workers: 0 });
  onTestFinished(cluster.stop);
  const { client } = cluster.redis;
  const id = await cluster.submit(FARMER, 'plans');
  const jobsAdded = async () => Number(await client.get('genlp:queue:groups:id'));
  await until(jobsAdded);
  await client.rename(planKey(id, 'input'), 'aside');
  const before = await jobsAdded();
  await cluster.addWorker();
  await until(
    async () => (await jobsAdded()) > before + 1 || (await cluster.get(`/v1/plans/${id}`)).result,
  );
  await client.rename('aside', planKey(id, 'input'));
  expect((await cluster.waitFor(id, undefined, 'plans')).result).toMatchObject({
    status: 'optimal',
  });
});
