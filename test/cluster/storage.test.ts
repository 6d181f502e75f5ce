// Blocks in a shared folder, and in a bucket of a real S3 server.
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { KEYS } from '#cluster/store/keys.js';
import { startCluster, until } from '../support/cluster.js';
import { s3LeftOut, startS3 } from '../support/s3.js';
import { genlp } from './command.js';
import { closedGate, demands, expectTwins, PLUGIN, twins, unrulyTwins } from './models.js';
import { FARMER } from './plan-models.js';

function inFolder() {
  const root = mkdtempSync(join(tmpdir(), 'genlp-blocks-'));
  return {
    root,
    setting: root,
    env: {},
    keys: () =>
      readdirSync(root, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => relative(root, join(parentPath, name))),
    put(key) {
      mkdirSync(dirname(join(root, key)), { recursive: true });
      writeFileSync(join(root, key), 'left behind');
    },
    stop: () => rmSync(root, { recursive: true, force: true }),
  };
}

const inBucket = async () => ({ ...(await startS3('blocks')), setting: 's3://blocks/a/b c/' });

describe.for([['a folder', inFolder], ...(s3LeftOut ? [] : [['S3', inBucket]])])(
  'with blocks in %s',
  ([kind, start]) => {
    let storage;
    let cluster;
    let marker;
    let late;
    beforeAll(async () => {
      storage = await start();
      const flags = ['--plugin', PLUGIN, '--storage', storage.setting];
      cluster = await startCluster({ flags, env: storage.env, lease: 1 });
      await until(async () => (await cluster.request('/health')).ok);
      [marker] = await storage.keys();
    });
    afterAll(async () => {
      await cluster?.stop();
      await storage.stop();
    });

    const remove = (id, of = 'batches') => cluster.request(`/v1/${of}/${id}`, { method: 'DELETE' });
    const keyOf = (id, name) => `${dirname(marker)}/${id}/${name}`;
    const worker = (...words) => genlp(['worker', '--redis', cluster.redis.url, ...words], storage);

    test('a batch costs Redis little, and leaves nothing', async () => {
      const id = await cluster.submit({ model: twins(), scenarios: demands(2000) });
      await cluster.waitFor(id);
      expectTwins(await cluster.results(id), 2000);
      const csv = await (
        await cluster.request(`/v1/batches/${id}/results?format=csv&from=1999`)
      ).text();
      expect(csv).toMatch(/\n1999,demand 2000,optimal,.*,2000,/);

      const { client } = cluster.redis;
      const sizes = (await client.keys(`genlp:batch:${id}:*`)).map((key) =>
        client.memory('USAGE', key),
      );
      expect((await Promise.all(sizes)).reduce((sum, size) => sum + size)).toBeLessThan(5 * 2000);
      expect(await storage.keys()).toContain(keyOf(id, 'scenarios-0'));
      await remove(id);
      expect(await storage.keys()).toEqual([marker]);

      // As from a worker that woke after the removal, and died before it could tidy up.
      await storage.put(keyOf('not-ours', 'notes'));
      await storage.put((late = keyOf(id, 'results-late')));
    });

    test("a sweep is stored as its rule, and a plan's scenarios as blocks", async () => {
      const sweeps = ['constraints.demand.equal=1:3:3'];
      const id = await cluster.submit({
        model: twins(),
        scenarios: [{ name: 'a' }, { name: 'b' }],
        sweeps,
      });
      await cluster.waitFor(id);
      expect((await cluster.results(id))[4].scenario).toBe('b, constraints.demand.equal=2');
      const plan = await cluster.submit(FARMER, 'plans');
      expect((await cluster.waitFor(plan, undefined, 'plans')).objective).toBeCloseTo(-108390, 1);
      // A failover could take its end back, so no sweep may take its scenarios yet.
      expect(await cluster.redis.client.zscore(KEYS.tenants, plan)).toBe('inf');
      await Promise.all([remove(id), remove(plan, 'plans')]);
      expect(
        (await storage.keys()).filter((key) => key.includes(id) || key.includes(plan)),
      ).toEqual([]);
    });

    test.runIf(kind === 'a folder')(
      'a service that was given no storage, or another, is refused',
      async () => {
        const elsewhere = `${storage.setting.replace(/\/$/, '')}/elsewhere`;
        const [none, other] = await Promise.all([worker(), worker('--storage', elsewhere)]);
        expect(none).toMatchObject({
          code: 2,
          stderr: expect.stringContaining('give that as --storage'),
        });
        expect(other).toMatchObject({
          code: 2,
          stderr: expect.stringContaining('does not lead there'),
        });
      },
    );

    test.runIf(kind === 'S3')('a wrong key is named at the start', async () => {
      const env = { ...storage.env, AWS_SECRET_ACCESS_KEY: 'wrong' };
      const words = ['worker', '--redis', cluster.redis.url, '--storage', storage.setting];
      const { code, stderr } = await genlp(words, { env });
      expect([code, stderr]).toEqual([
        2,
        expect.stringMatching(/--storage: s3:.* cannot be used: .*signature/),
      ]);
    });

    test.runIf(kind === 'a folder')(
      'a share that is away stalls the work, and a damaged block is named',
      async () => {
        const gate = closedGate();
        const scenarios = demands(10, { 7: { gate: gate.path } });
        const id = await cluster.submit({ model: unrulyTwins, scenarios });
        await gate.reached();
        renameSync(storage.root, `${storage.root}.away`);
        gate.open();
        await cluster.waitFor(id, ({ waitingFor }) => waitingFor?.startsWith('the storage'));
        expect((await cluster.request('/health')).status).toBe(503);
        expect((await cluster.post({ model: twins() })).status).toBe(503);
        renameSync(`${storage.root}.away`, storage.root);
        expect((await cluster.waitFor(id)).counts).toEqual({ optimal: 10 });

        for (const key of storage.keys().filter((one) => one.includes(`${id}/results`)))
          storage.put(key);
        const { message } = await cluster.get(`/v1/batches/${id}/scenarios/0`);
        expect(message).toMatch(/^the block \S+ cannot be read: it is damaged$/);
      },
    );

    test('the sweep removes a block that came late, and nothing else', async () => {
      await until(async () => !(await storage.keys()).includes(late));
      expect(await storage.keys()).toContain(keyOf('not-ours', 'notes'));
    });
  },
);
