import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { batchStatusSchema } from '#cluster/wire/batch.js';
import { overviewSchema } from '#cluster/wire/overview.js';
import { workbookOf } from '../formats/workbooks.js';
import { startCluster, until } from '../support/cluster.js';
import { Workspace } from '../support/command.js';
import { closedGate, demands, expectTwins, PLUGIN, twins, unrulyTwins } from './models.js';

let cluster;
beforeAll(async () => {
  cluster = await startCluster({ flags: ['--plugin', PLUGIN] });
});
afterAll(() => cluster.stop());

const upload = (name, text) => ({ name, content: Buffer.from(text).toString('base64') });
const textOf = async (path, init) => (await cluster.request(path, init)).text();

async function solve(body) {
  const id = await cluster.submit(body);
  await cluster.waitFor(id);
  return { id, results: await cluster.results(id) };
}

async function refusal(body, headers) {
  const response = await cluster.post(body, headers);
  const problem = await response.json();
  expect(problem.statusCode).toBe(response.status);
  return problem;
}

describe('a batch', () => {
  test('is solved, listed, read in every form and removed', async () => {
    const id = await cluster.submit({ model: twins(), scenarios: demands(50) });
    const path = `/v1/batches/${id}`;
    const events = (await textOf(`${path}/events`)).match(/(?<=^data: ).*/gm);
    const batch = batchStatusSchema.parse(JSON.parse(events.at(-1)));
    expect(batch).toMatchObject({ id, name: 'twins', state: 'finished', total: 50, done: 50 });
    expect(await cluster.get('/v1/batches')).toEqual([batch]);

    const results = await cluster.results(id);
    expectTwins(results, 50);
    expect(await cluster.get(`${path}/scenarios/49`)).toEqual(results[49]);
    expect(JSON.parse(await textOf(`${path}/results?from=49`))).toEqual(results[49]);
    expect(await cluster.get(`${path}/model`)).toEqual({ model: twins(), files: {} });
    const csv = await textOf(`${path}/results`, { headers: { accept: 'text/csv' } });
    expect(csv).toMatch(/^index,scenario,status,objective,bound,gap,.*\n0,demand 1,optimal,1.707/);
    expect(csv.trim().split('\n')).toHaveLength(51);
    expect((await cluster.request(`${path}/scenarios/50`)).status).toBe(404);
    expect((await cluster.request(`${path}/scenarios/first`)).status).toBe(400);

    expect((await cluster.request(path, { method: 'DELETE' })).status).toBe(204);
    expect((await cluster.request(`${path}/results`)).status).toBe(404);
    expect(await cluster.redis.client.keys(`genlp:batch:${id}*`)).toEqual([]);
  });

  test('goes on past a bad scenario, and keeps any name as text', async () => {
    const model = JSON.stringify(twins()).replaceAll('"y"', '"__proto__"');
    const scenarios = '[{"variables": {"z": {"cost": 1}}}, 7, {"name": "<b>:\\n{}"}]';
    const { results } = await solve(`{"model": ${model}, "scenarios": ${scenarios}}`);
    expect(results.map(({ status }) => status)).toEqual(['invalid', 'invalid', 'optimal']);
    expect(results[2].scenario).toBe('<b>:\n{}');
    expect(Object.keys(results[2].variables)).toEqual(['x', '__proto__']);
  });

  test('may come as files, with risk and sweeps', async () => {
    const lp = 'minimize\n cost: x + y\nsubject to\n demand: x + y = 1\nend\n';
    const { results } = await solve({
      modelFile: upload('twins.lp', lp),
      risk: { relativeSigma: 1 },
      scenarioFile: upload('demands.csv', 'name,constraints.demand.equal\nlow,1\nhigh,2\n'),
      sweeps: ['terms.risk.weight=0:1:2'],
      options: { summary: true },
    });
    const objectives = results.map(({ objective }) => objective.toFixed(4));
    expect(objectives.sort()).toEqual(['1.0000', '1.7071', '2.0000', '3.4142']);
    expect(results[0].variables).toBeUndefined();
  });

  test('may come as a sheet of a workbook, whose labels reach the results', async () => {
    const table = (demand) => [
      ['owner', 'probability', 'demand'],
      ['Ada', 1, demand],
    ];
    const scenarioFile = upload('s.xlsx', workbookOf({ Low: table(1), High: table(2) }));
    expect((await refusal({ model: twins(), scenarioFile })).message).toContain('"Low", "High"');
    const { id, results } = await solve({
      model: twins(),
      scenarioFile,
      options: { sheet: 'High' },
    });
    expect(results).toMatchObject([{ labels: { owner: 'Ada' }, probability: 1 }]);
    const csv = await textOf(`/v1/batches/${id}/results?format=csv`);
    expect(csv).toMatch(/,message,owner,probability,constraints.demand.equal\n.*,Ada,1,2\n/);
  });

  test('keeps reduced costs, activities, slacks and mends, at any size if asked', async () => {
    const c = Array.from({ length: 300 }, (_, j) => 1 + j);
    const { id, results } = await solve({
      model: { c, A: [c.map(() => 1)], b: [2], k: 0 },
      scenarios: [{}, { constraints: { r1: { equal: -1 } } }],
      options: { sensitivity: true },
    });
    expect(results).toMatchObject([
      { reducedCosts: { x3: expect.closeTo(2, 6) }, activities: { r1: 2 }, slacks: { r1: 0 } },
      { mend: { constraints: { r1: expect.closeTo(1, 6) } } },
    ]);
    const csv = await textOf(`/v1/batches/${id}/results?format=csv`);
    expect(csv).toMatch(/,reducedCosts.x300,activities.r1,slacks.r1\n.*,2,0\n/);
  });

  test('may be over 64 MB', async () => {
    const { results } = await solve(JSON.stringify({ model: twins() }).padEnd(65 * 2 ** 20));
    expect(results).toMatchObject([{ status: 'optimal' }]);
  });

  test('is made once for each Idempotency-Key', async () => {
    const key = { 'idempotency-key': 'order 66' };
    const send = async () => (await (await cluster.post({ model: twins() }, key)).json()).id;
    const ids = [...(await Promise.all([send(), send()])), await send()];
    expect(ids).toEqual(Array(3).fill(expect.any(String)));
    expect(new Set(ids).size).toBe(1);
    expect((await refusal({ model: twins(), name: 'other' }, key)).statusCode).toBe(409);
  });

  test('that is small passes a huge one', async () => {
    const [early, late] = [closedGate(), closedGate()];
    const scenarios = demands(5000, { 0: { gate: early.path }, 700: { gate: late.path } });
    const huge = await cluster.submit({ model: unrulyTwins, scenarios });
    await early.reached();
    const small = await cluster.submit({ model: twins() });
    early.open();
    expect((await cluster.waitFor(small)).counts).toEqual({ optimal: 1 });
    const progress = await cluster.get(`/v1/batches/${huge}/scenarios/4999`);
    expect(progress).toEqual({ index: 4999, scenario: 'demand 5000', cycles: 0 });

    const cancelled = await cluster.request(`/v1/batches/${huge}/cancel`, { method: 'POST' });
    const { state, counts } = await cancelled.json();
    expect([state, counts.optimal + counts.cancelled]).toEqual(['cancelled', 5000]);
    expect((await cluster.results(huge)).map(({ index }) => index)).toEqual([...scenarios.keys()]);
    await until(async () => (await cluster.get('/v1/overview')).queues.start.waiting === 0);
  });
});

test('a newer batch and an older one that is far ahead take turns', async () => {
  const endless = { model: twins(), sweeps: ['constraints.demand.equal=1:2:1000000'] };
  const older = await cluster.submit(endless);
  await cluster.waitFor(older, ({ done }) => done > 20_000);
  const newer = await cluster.submit(endless);
  await cluster.waitFor(newer, ({ done }) => done > 0);
  const { done: before } = await cluster.get(`/v1/batches/${older}`);
  await cluster.waitFor(older, ({ done }) => done > before);
  expect((await cluster.get(`/v1/batches/${newer}`)).done).toBeLessThan(before);
  for (const id of [older, newer]) await cluster.request(`/v1/batches/${id}`, { method: 'DELETE' });
});

test('our scripts touch no key but those that they declare', async () => {
  const monitor = await cluster.redis.client.monitor();
  const [touched, undeclared] = [new Set(), new Set()];
  let declared = [];
  monitor.on('monitor', (_, [name, ...args], source) => {
    if (/^eval/i.test(name)) declared = args.slice(2, 2 + Number(args[1]));
    const keys = source === 'lua' ? args.filter((word) => /^genlp:(?!queue:)/.test(word)) : [];
    for (const key of keys) (declared.includes(key) ? touched : undeclared).add(key);
  });
  const { id } = await solve({ model: { ...twins(), name: 'unshared' }, scenarios: demands(3) });
  await cluster.request(`/v1/batches/${id}`, { method: 'DELETE' });
  await until(
    () => [...touched].some((key) => /^genlp:model:\w+$/.test(key)) && touched.has('genlp:samples'),
  );
  monitor.disconnect();
  expect([[...undeclared], touched.has(`genlp:batch:${id}:catalogue`)]).toEqual([[], true]);
});

describe('a bad request is refused with its place', () => {
  const yaml = 'variables:\n  x: { cost: 1 }\n  y: { cots: 1 }\n';
  test.each([
    ['{"model":\n {,}}', { line: 2, column: 3 }, /not valid JSON/],
    [{ model: twins(), senarios: [] }, { path: 'senarios' }, /no such field/],
    [{ model: twins(), options: { tolerance: 2 } }, { path: 'options.tolerance' }, /below 1/],
    [{ model: twins(), scenarios: [] }, { path: 'scenarios' }, /none/],
    [{ modelFile: upload('m.yaml', yaml) }, { file: 'm.yaml', line: 3 }, /cots/],
    [{ modelFile: { name: 'm.json', content: '{}' } }, { file: 'm.json' }, /base64/],
    [{}, {}, /model/],
  ])('%j', async (body, place, reason) => {
    const problem = await refusal(body);
    expect(problem).toMatchObject({ statusCode: 400, place });
    expect(problem.message).toMatch(reason);
  });

  test('a path in a request is never opened', async () => {
    const base = new Workspace().path('real.lp');
    writeFileSync(base, 'minimize\n cost: x\nsubject to\n one: x = 1\nend\n');
    expect((await refusal({ model: { base } })).statusCode).toBe(400);
    const modelFile = upload('m.json', JSON.stringify({ base }));
    expect((await refusal({ modelFile })).statusCode).toBe(400);
  });

  test('a body that is not sent as JSON', async () => {
    const problem = await refusal({ model: twins() }, { 'content-type': 'text/plain' });
    expect(problem.statusCode).toBe(415);
  });
});

describe('monitoring', () => {
  test('the overview shows the worker and the throughput', async () => {
    await solve({ model: twins(), scenarios: demands(5) });
    const { workers } = await until(async () => {
      const overview = overviewSchema.parse(await cluster.get('/v1/overview'));
      return overview.history.some(({ throughput }) => throughput > 0) && overview;
    });
    expect(workers).toMatchObject([{ pid: cluster.workers[0].pid, threads: 1 }]);
  });

  test('metrics count each scenario once', async () => {
    const read = async () => {
      const text = await textOf('/metrics');
      expect(text).toMatch(/^genlp_queue_jobs\{queue="start",state="waiting"\} \d+$/m);
      const names = ['scenarios_total{status="optimal"}', 'solve_seconds_bucket{le="+Inf"}'];
      return names.map((name) => parseFloat(text.split(`\ngenlp_${name} `)[1]));
    };
    const before = await read();
    await solve({ model: twins(), scenarios: demands(7) });
    expect(await read()).toEqual(before.map((count) => count + 7));
  });

  test('health, OpenAPI, Bull Board and JSON logs', async () => {
    expect(await cluster.get('/health')).toMatchObject({ status: 'ok' });
    expect(await textOf('/docs')).toContain('swagger-ui');
    const { paths, components } = await cluster.get('/docs-json');
    const { requestBody } = paths['/v1/batches'].post;
    const { model, options } = requestBody.content['application/json'].schema.properties;
    expect(model.allOf).toEqual([{ $ref: '#/components/schemas/Model' }]);
    expect(components.schemas.Model.properties.sense.enum).toEqual(['minimize', 'maximize']);
    expect(options.properties.method.enum).toContain('cycles');
    const { queues } = await cluster.get('/queues/api/queues');
    expect(queues.map(({ name }) => name)).toEqual(['start', 'runs', 'pricing', 'plans', 'groups']);
    for (const { log } of [cluster.coordinator, ...cluster.workers]) {
      const levels = log
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).level);
      expect(levels).not.toContain('error');
    }
  });
});
