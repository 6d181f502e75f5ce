// What each version of the store held opens, and goes on.
import { cpSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { announceMember, removeMember } from '#cluster/store/members.js';
import { startCluster, until } from '../support/cluster.js';
import { Workspace } from '../support/command.js';
import { startRedis } from '../support/redis.js';
import { restore } from './command.js';
import { expectTwins } from './models.js';

async function startOn(redis, flags = []) {
  const cluster = await startCluster({ redis, flags });
  onTestFinished(cluster.stop);
  return cluster;
}

async function endedByName(cluster) {
  const batches = await cluster.get('/v1/batches');
  for (const { id } of batches) await cluster.waitFor(id);
  return Object.fromEntries(batches.map(({ name, id }) => [name, id]));
}

// Of the three scenarios of "twins", one has its result, one is a run with a checkpoint and a dead
// owner, and one has not been begun. "queued" has its jobs, with their priorities.
test('version 1, once the services of its release have stopped', async () => {
  const redis = await startRedis();
  const { client } = redis;
  await restore(client, 'store-1-queued.jsonl');
  await restore(client, 'store-1.jsonl');
  await announceMember(client, { role: 'worker', id: 'old', threads: 1, startedAt: '' }, 600);
  const cluster = await startOn(redis);
  expect(cluster.coordinator.log).toContain('waiting for the services of the earlier release');
  expect(await client.get('genlp:format')).toBe('genlp-store/1');
  await removeMember(client, 'old');
  await until(async () => (await cluster.request('/health')).ok);

  const { twins, finished, queued, cancelled } = await endedByName(cluster);
  for (const id of [twins, finished, queued]) expectTwins(await cluster.results(id), 3);
  expect(await cluster.results(cancelled)).toMatchObject([
    { scenario: 'demand 1', status: 'cancelled' },
    { scenario: 'demand 2', status: 'cancelled' },
  ]);
  const history = (index) => cluster.get(`/v1/batches/${twins}/scenarios/${index}/history`);
  expect((await history(0)).points).toHaveLength(2);
  expect((await history(1)).points.filter(({ resumed }) => resumed)).toHaveLength(1);

  for (const id of [twins, finished, queued, cancelled]) {
    await cluster.request(`/v1/batches/${id}`, { method: 'DELETE' });
  }
  const isLeft = (key) => /^genlp:(batch:|model:|outbox|queue:.*(prioritized|_slice_))/.test(key);
  await until(async () => !(await client.keys('*')).some(isLeft));
});

// "finished" and "sampled" have their blocks in Redis. "swept" and the plan have them in the folder.
test('version 2, with its folder in another place', async () => {
  const [redis, { folder }] = [await startRedis(), new Workspace()];
  await restore(redis.client, 'store-2.jsonl');
  cpSync(new URL('fixtures/store-2', import.meta.url), folder, { recursive: true });
  const cluster = await startOn(redis, ['--storage', folder]);

  const { finished, sampled, swept } = await endedByName(cluster);
  expectTwins(await cluster.results(finished), 3);
  const demandsOf = async (id) =>
    (await cluster.results(id)).map(
      ({ scenario, activities }) => `${scenario}: ${activities.demand.toFixed(4)}`,
    );
  expect(await demandsOf(sampled)).toEqual(['sample 0: 1.6807', 'sample 1: 1.2582']);
  expect(await demandsOf(swept)).toEqual(
    ['a', 'b'].flatMap((name) =>
      [1, 2].map((n) => `${name}, constraints.demand.equal=${n}: ${n}.0000`),
    ),
  );
  const [{ id }] = await cluster.get('/v1/plans');
  expect((await cluster.waitFor(id, undefined, 'plans')).objective).toBeCloseTo(-108390, 1);
});
