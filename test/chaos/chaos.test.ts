// Batches and plans go on while processes are killed and paused, and Redis fails over.
// `npm run chaos` runs this at length.
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { PLUGIN } from '../cluster/models.js';
import { startService, until } from '../support/cluster.js';
import { Workspace } from '../support/command.js';
import { redisEnvironment } from '../support/redis.js';
import { startSentinels } from '../support/sentinels.js';
import { drawFaults, inflict } from './faults.js';
import { BATCHES, Customer, PLANS } from './work.js';

const {
  faults: count,
  seed,
  homes,
  verbose,
} = {
  ...{ faults: 8, seed: 1, homes: ['a folder'], verbose: false },
  ...JSON.parse(process.env.GENLP_CHAOS ?? '{}'),
};
const say = (line) => verbose && process.stdout.write(`${line}\n`);

test.runIf(redisEnvironment()).for(homes)(
  'with blocks in %s, nothing is lost or doubled',
  { timeout: 300_000 + 10_000 * count },
  async (home) => {
    const space = new Workspace();
    const redis = await startSentinels({ replicas: 2 });
    const started = [];
    onTestFinished(async () => {
      await Promise.all(started.map((service) => service.kill()));
      await redis.stop();
    });
    const storage = home === 'Redis' ? [] : ['--storage', space.folder];
    async function start(role) {
      const own = role === 'worker' ? ['--threads=1'] : ['--threads=1', '--port=0'];
      const words = [
        role,
        '--redis',
        redis.url,
        '--lease=1',
        '--plugin',
        PLUGIN,
        ...storage,
        ...own,
      ];
      const service = await startService(words);
      started.push(service);
      return service;
    }
    const two = (role) => Promise.all([start(role), start(role)]);
    const services = { coordinator: await two('coordinator'), worker: await two('worker') };
    const customer = new Customer(() => services.coordinator.map(({ url }) => url));
    // Or after a failure it would go on, and might find the next cluster at one of these ports.
    onTestFinished(() => customer.leave());

    const faults = drawFaults(seed + homes.indexOf(home), Math.ceil(count / homes.length));
    const checks = [];
    let isCalm = false;
    async function keepBusy(orders, solve) {
      for (let n = 0; !isCalm; n++) checks.push(await solve(orders[n % orders.length]));
    }
    const report = (n) =>
      n % 50 === 0 && say(`${n} faults; ${checks.length} batches and plans ended`);
    await Promise.all([
      inflict(faults, { services, start, redis }, report).then(() => (isCalm = true)),
      keepBusy(BATCHES.slice(0, 2), (body) => customer.solveBatch(body)),
      keepBusy(BATCHES.slice(2).reverse(), (body) => customer.solveBatch(body)),
      keepBusy(PLANS, (plan) => customer.solvePlan(plan)),
    ]);
    for (const check of checks) await check();

    // The cluster's own counts would show a result, a batch or a plan that was made twice.
    const { batches, plans } = customer.accepted;
    const listed = JSON.parse(await customer.read('/v1/batches?limit=1000'));
    expect(listed.filter(({ id }) => !batches.includes(id))).toEqual([]);
    const metrics = (await customer.read('/metrics')).replaceAll(/^(?!genlp_).*\n/gm, '');
    expect(metrics).toContain(`genlp_scenarios_total{status="optimal"} ${customer.scenarios}\n`);
    expect(metrics).toContain(`genlp_plans_total{status="optimal"} ${plans.length}\n`);
    expect(metrics).toMatch(/genlp_scenarios_pending 0\n.*genlp_plans_open 0\n/s);
    for (const [kind, ids] of Object.entries(customer.accepted)) {
      for (const id of ids) await customer.call(`/v1/${kind}/${id}`, { method: 'DELETE' });
      expect(await customer.read(`/v1/${kind}`)).toBe('[]');
    }
    // Uploads that a kill broke off are kept for ten minutes, in case they go on.
    const isLeft = (name) => [...batches, ...plans].some((id) => name.includes(id));
    await until(() => !readdirSync(space.folder, { recursive: true }).some(isLeft));
    const { client } = await redis.primary();
    expect(
      [...(await client.keys('genlp:batch:*')), ...(await client.keys('genlp:plan:*'))].filter(
        isLeft,
      ),
    ).toEqual([]);

    say(
      `With blocks in ${home}: ${batches.length} batches of ${customer.scenarios} scenarios and ${plans.length} plans are whole.`,
    );
    for (const kind of new Set(faults.map((fault) => fault.kind))) {
      say(`  ${kind}: ${faults.filter((fault) => fault.kind === kind).length}`);
    }
  },
);
