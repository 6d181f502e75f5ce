import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { cancelBatch, readStatus, removeBatch } from '#cluster/store/batches.js';
import { ScenarioCheckpoints } from '#cluster/store/checkpoints.js';
import { noteWarning, releaseClaim, splitTask, takeClaim } from '#cluster/store/claims.js';
import { ClaimLost } from '#cluster/store/errors.js';
import { encodeSource } from '#cluster/store/models.js';
import { drainOutbox } from '#cluster/store/outbox.js';
import { readResults, saveResults } from '#cluster/store/results.js';
import { readTotals } from '#cluster/store/totals.js';
import { addScenarios, beginUpload, openBatch } from '#cluster/store/uploads.js';
import { taskRunner } from '#cluster/work/task-runner.js';
import { DEFAULT_OPTIONS } from '#core/model/options.js';
import { Solver } from '#core/solve/solver.js';
import { compileModel } from '#formats/compile.js';
import { readSource } from '#formats/source.js';
import { takeSlice } from '../../apps/worker/src/slices/turn.js';
import { startRedis } from '../support/redis.js';
import { twins } from './models.js';

let server;
let redis;
beforeAll(async () => {
  server = await startRedis();
  redis = server.client;
});
beforeEach(async () => void (await redis.flushall()));
afterAll(() => server.stop());

/** A batch of three scenarios in one slice. */
async function open(batch = 'b') {
  const model = encodeSource({ document: twins(), files: new Map() });
  const task = { batch, kind: 'slice', from: 0, to: 3, turn: 0 };
  await beginUpload(redis, batch, model);
  await addScenarios(
    redis,
    batch,
    [0, 1, 2].map((index) => ({ index, text: '{}' })),
  );
  const facts = { model: model.hash, total: 3, warnings: [], options: DEFAULT_OPTIONS };
  await openBatch(redis, batch, { facts, slices: [task], retention: 60, maxQueued: 100 });
  return task;
}

async function own(task, token) {
  const claim = { task, token };
  return { ...claim, ...(await takeClaim(redis, claim)) };
}

const record = (index, line) => ({ index, status: 'optimal', seconds: 0.5, line, history: '' });
const progress = (cycles) => ({ stage: 'cycles', steps: 0, cycles, seconds: cycles });
const indexesOf = ({ scenarios }) => scenarios.map(({ index }) => index);

test('an owner that was replaced can write nothing', async () => {
  const task = await open();
  const first = await own(task, 'first');
  await saveResults(redis, first, [record(1, 'early')], 'keep');
  const second = await own(task, 'second');
  expect([indexesOf(second), second.losses]).toEqual([[0, 2], 1]);

  const stale = new ScenarioCheckpoints(redis, first, 0);
  for (const write of [
    () => saveResults(redis, first, [record(0, 'stale')], 'close'),
    () => stale.save({ progress: progress(1), state: null, added: [] }),
    () => stale.handOver({ seconds: 0 }),
    () => splitTask(redis, first, [], 0),
  ]) {
    await expect(write()).rejects.toThrow(ClaimLost);
  }
  expect(await releaseClaim(redis, first)).toBe(true);
  await saveResults(redis, second, [record(0, 'a'), record(2, 'c')], 'close');
  expect(await readResults(redis, 'b', [0, 1, 2])).toEqual(['a', 'early', 'c']);
});

test('results that are sent twice are counted once', async () => {
  const owner = await own(await open(), 'owner');
  await saveResults(redis, owner, [record(0, 'first')], 'keep');
  await saveResults(redis, owner, [record(0, 'again')], 'keep');
  expect(await readStatus(redis, 'b')).toMatchObject({ done: 1, counts: { optimal: 1 } });
  expect(await readTotals(redis)).toMatchObject({ pending: 2, seconds: 0.5 });
  expect(await readResults(redis, 'b', [0, 1])).toEqual(['first', undefined]);
});

test('a successor loads all that was added since the last fresh save, and adds to it', async () => {
  const task = await open();
  const successor = async (token) => {
    const checkpoints = new ScenarioCheckpoints(redis, await own(task, token), 2);
    await checkpoints.restore();
    return checkpoints;
  };
  const first = await successor('first');
  expect(await first.load()).toBeUndefined();
  await first.save({ progress: progress(1), state: 1, added: ['a'] });
  await first.save({ progress: progress(2), state: 2, added: ['b'] });
  await first.save({ progress: progress(3), state: 3, added: ['c', 'd'], fresh: true });
  await first.save({ progress: progress(4), state: 4, added: [] });
  await (await successor('second')).save({ progress: progress(5), state: 5, added: ['e'] });
  const third = await successor('third');
  expect(await third.load()).toEqual({ progress: progress(5), state: 5, added: ['c', 'd', 'e'] });
  expect(third.points).toEqual([1, 2, 3, 4, 5].map(progress));
});

test('a scenario that is handed over leaves its slice, and its run enters the outbox', async () => {
  const task = await open();
  await new ScenarioCheckpoints(redis, await own(task, 'worker'), 1).handOver({ seconds: 2 });
  await expect(drainOutbox(redis, () => Promise.reject(new Error('died')))).rejects.toThrow('died');
  const queued = [];
  await drainOutbox(redis, async (tasks) => void queued.push(...tasks));
  const run = { batch: 'b', kind: 'run', from: 1, to: 2, turn: 0 };
  expect(queued.toSorted((a, b) => a.from - b.from)).toEqual([task, run]);
  expect(indexesOf(await own(task, 'next worker'))).toEqual([0, 2]);
  expect(indexesOf(await own(run, 'coordinator'))).toEqual([1]);
});

test('cancelling ends every claim, and counts the rest as cancelled', async () => {
  const owner = await own(await open(), 'owner');
  await saveResults(redis, owner, [record(0, 'a')], 'keep');
  await cancelBatch(redis, 'b');
  await expect(saveResults(redis, owner, [record(1, 'b')], 'keep')).rejects.toThrow(ClaimLost);
  const { state, done, counts } = await readStatus(redis, 'b');
  expect([state, done, counts]).toEqual(['cancelled', 3, { optimal: 1, cancelled: 2 }]);
  expect((await readTotals(redis)).pending).toBe(0);
});

test('a model is stored once, and goes with the last batch that uses it', async () => {
  await Promise.all([open('one'), open('two')]);
  const models = () => redis.keys(`genlp:model:${'?'.repeat(64)}`);
  await removeBatch(redis, 'one');
  expect(await models()).toHaveLength(1);
  await removeBatch(redis, 'two');
  expect((await redis.keys('*')).sort()).toEqual(['genlp:outbox', 'genlp:totals']);
});

test('a long Newton solve saves its iterate, and its successor goes on from there', async () => {
  const example = new URL('../../examples/power-plan/model.yaml', import.meta.url);
  const { model } = await compileModel(await readSource(fileURLToPath(example)));
  const task = await open();
  const first = new ScenarioCheckpoints(redis, await own(task, 'first'), 0);
  const signal = { aborted: false };
  const onProgress = ({ steps }) => {
    if (steps !== 1) return;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
    signal.aborted = true;
  };
  await new Solver().start(model, { signal, onProgress, checkpoints: first });

  const owner = await own(task, 'second');
  const second = new ScenarioCheckpoints(redis, owner, 0);
  await second.restore();
  const context = { checkpoints: second, onProgress: second.onProgress };
  const { result } = await new Solver().start(model, context);
  expect([...owner.saved]).toEqual([0]);
  expect(second.points.find(({ resumed }) => resumed).steps).toBeGreaterThanOrEqual(1);
  expect(result.objective).toBeCloseTo((await new Solver().solve(model)).objective, 3);
});

test("a scenario's warning is kept once with its batch", async () => {
  const owner = await own(await open(), 'owner');
  await noteWarning(redis, owner, 'noon', 'too "hot"');
  await noteWarning(redis, owner, 'evening', 'too "hot"');
  await noteWarning(redis, owner, 'night', 'kühl');
  expect((await readStatus(redis, 'b')).warnings).toEqual(['noon: too "hot"', 'night: kühl']);
});

test('a slice that keeps losing its owners is cut up, and a lone scenario that does so fails', async () => {
  const task = await open();
  const context = { settings: { plugin: [] }, signal: { aborted: false }, workOn() {} };
  const runner = await taskRunner(redis, context, takeSlice);
  async function takeAfterDeaths(victim, deaths) {
    for (let n = 0; n < deaths; n++) await own(victim, `dead ${n}`);
    await runner.take({ task: victim, token: 'living' });
  }
  await takeAfterDeaths(task, 2);
  const piece = (from) => ({ ...task, from, to: from + 1, turn: 1 });
  await takeAfterDeaths(piece(0), 0);
  await takeAfterDeaths(piece(1), 4);
  await takeAfterDeaths(piece(2), 1);
  expect((await readResults(redis, 'b', [0, 1, 2])).map((line) => JSON.parse(line))).toMatchObject([
    { status: 'optimal' },
    { status: 'failed', message: expect.stringContaining('died or fell silent 5 times') },
    { status: 'optimal' },
  ]);
});
