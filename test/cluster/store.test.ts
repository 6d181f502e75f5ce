import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { ResultLines } from '#checkpoints/result-block.js';
import {
  cancelBatch,
  openTasks,
  readBatch,
  readStatus,
  removeBatch,
} from '#cluster/store/batches.js';
import { Blocks } from '#cluster/store/blocks.js';
import { ScenarioCheckpoints } from '#cluster/store/checkpoints.js';
import { noteWarning, releaseClaim, splitSlice, takeClaim } from '#cluster/store/claims.js';
import { ClaimLost } from '#cluster/store/errors.js';
import { Fence } from '#cluster/store/fence.js';
import { batchKey, KEYS } from '#cluster/store/keys.js';
import { encodeSource } from '#cluster/store/models.js';
import { ResultReader, saveResults } from '#cluster/store/results.js';
import { taskOfId } from '#cluster/store/task.js';
import { addToTally, readTotals } from '#cluster/store/totals.js';
import { beginUpload, openBatch } from '#cluster/store/uploads.js';
import { taskRunner } from '#cluster/work/task-runner.js';
import { DEFAULT_OPTIONS } from '#core/model/options.js';
import { Solver } from '#core/solve/solver.js';
import { compileModel } from '#formats/compile.js';
import { readSource } from '#formats/source.js';
import { uploadScenarios } from '../../apps/coordinator/src/intake/upload.js';
import { takeSlice } from '../../apps/worker/src/slices/turn.js';
import { startRedis } from '../support/redis.js';
import { twins } from './models.js';

let server;
let redis;
let blocks;
beforeAll(async () => {
  server = await startRedis();
  redis = server.client;
  blocks = new Blocks(redis);
});
beforeEach(async () => void (await redis.flushall()));
afterAll(() => server.stop());

const tasksOf = async (id = 'b') =>
  (await openTasks(redis, id)).map(taskOfId).sort((a, b) => a.turn - b.turn);

/** A batch that is known to be quick, so that three scenarios are one slice. Gives its first task. */
async function open(id = 'b', total = 3) {
  const model = encodeSource({ document: twins(), files: new Map() });
  await beginUpload(redis, { id }, model);
  const listed = Array.from({ length: total }, (_, index) => ({ index, text: '{}' }));
  const count = await uploadScenarios(blocks, { id }, { sweeps: [] }, listed);
  const facts = {
    model: model.hash,
    total,
    warnings: [],
    options: DEFAULT_OPTIONS,
    inBlocks: true,
  };
  await openBatch(redis, id, { facts, blocks: count, retention: 60, maxQueued: 1e6 });
  await redis.hset(batchKey(id, 'status'), 'pace', 0.01);
  return (await tasksOf(id))[0];
}

async function own(task, token) {
  const claim = { task, token };
  return Object.assign(new Fence(redis, claim), await takeClaim(redis, claim));
}

/** `texts` are the results' lines, by index. */
function save(fence, texts, closing = undefined) {
  const [lines, tally] = [new ResultLines(), { solved: 0, seconds: 0 }];
  for (const [index, text] of Object.entries(texts)) {
    lines.add(Number(index), text);
    addToTally(tally, 'optimal', 0.5);
  }
  const name = `${fence.claim.token}-${Object.keys(texts)}`;
  return saveResults(blocks, { id: 'b' }, fence, { name, lines, tally }, closing);
}

const read = async (...indexes) =>
  new ResultReader(blocks).read(await readBatch(redis, 'b'), indexes, (line) =>
    String(line).trim(),
  );
const progress = (cycles) => ({ stage: 'cycles', steps: 0, cycles, seconds: cycles });

test('an owner that was replaced can write nothing', async () => {
  const task = await open();
  await save(await own(task, 'first'), { 1: 'early' });
  const second = await own(task, 'second');
  expect([second.pending, second.losses]).toEqual([[0, 2], 1]);

  const claim = { task, token: 'first' };
  for (const write of [
    (stale) => save(stale, { 0: 'stale' }, {}),
    (stale) =>
      new ScenarioCheckpoints(stale, 0).save({ progress: progress(1), state: null, added: [] }),
    (stale) => new ScenarioCheckpoints(stale, 0).handOver({ seconds: 0 }),
    (stale) => splitSlice(stale, [], 0),
  ]) {
    await expect(write(new Fence(redis, claim))).rejects.toThrow(ClaimLost);
  }
  expect(await releaseClaim(redis, claim)).toBe(true);
  await save(second, { 0: 'a', 2: 'c' }, {});
  expect(await read(0, 1, 2)).toEqual(['a', 'early', 'c']);
  expect(await redis.hkeys(batchKey('b', 'blocks'))).not.toContain('first-0');
});

test('results that are sent twice are counted once, and keep their block', async () => {
  const owner = await own(await open(), 'owner');
  await save(owner, { 0: 'a' });
  await save(new Fence(redis, owner.claim), { 0: 'a' });
  await save(owner, { 1: 'b' }, { left: [2, 3] });
  await expect(save(new Fence(redis, owner.claim), { 1: 'b' }, {})).rejects.toThrow(ClaimLost);
  expect(await readStatus(redis, 'b')).toMatchObject({ done: 2, counts: { optimal: 2 } });
  expect(await readTotals(redis)).toMatchObject({ pending: 1, seconds: 1 });
  expect(await read(0, 1, 2)).toEqual(['a', 'b', undefined]);
});

test('where a failover has lost a write, the task cannot be closed without it', async () => {
  const task = await open();
  const owner = await own(task, 'owner');
  const keys = await redis.keys('*');
  const dumps = await Promise.all(keys.map((key) => redis.dumpBuffer(key)));
  await save(owner, { 0: 'lost' });
  await redis.flushall();
  await Promise.all(keys.map((key, k) => redis.restore(key, 0, dumps[k])));
  await expect(save(owner, { 1: 'b', 2: 'c' }, {})).rejects.toThrow(ClaimLost);
  expect((await own(task, 'next')).pending).toEqual([0, 1, 2]);
});

test('a batch has a slice for each thread, cut to its pace, and what one leaves goes first', async () => {
  const first = await open('b', 10_000);
  await redis.hset(KEYS.cluster, 'worker', 2);
  expect(await tasksOf()).toMatchObject([
    { from: 0, to: 300 },
    { from: 300, to: 600 },
  ]);
  const owner = await own(first, 'owner');
  await save(owner, { 0: 'a' }, { left: [1, 300], pace: 0.5 });
  expect(owner.posted.map(taskOfId)).toMatchObject([{ from: 1, to: 7 }]);
  // Beside another batch, its turns are half as long.
  await open('c');
  const next = await own(taskOfId(owner.posted[0]), 'next');
  await save(next, { 1: 'b' }, { left: [2, 7], pace: 0.5 });
  expect(next.posted.map(taskOfId)).toMatchObject([{ from: 2, to: 5 }]);
});

test('a successor loads all that was added since the last fresh save, and adds to it', async () => {
  const task = await open();
  const successor = async (token) => {
    const checkpoints = new ScenarioCheckpoints(await own(task, token), 2);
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

test('a scenario that is handed over leaves its slice, and runs wait for a thread each', async () => {
  const task = await open();
  const worker = await own(task, 'worker');
  const reached = { progress: progress(7), state: 7, added: ['a', 'b'] };
  await new ScenarioCheckpoints(worker, 1).handOver({ seconds: 2 }, reached);
  await new ScenarioCheckpoints(worker, 2).handOver({ seconds: 2 });
  expect((await own(task, 'next worker')).pending).toEqual([0]);
  expect(worker.posted.map(taskOfId)).toMatchObject([{ kind: 'run', from: 1, to: 2 }]);

  const master = await own(taskOfId(worker.posted[0]), 'coordinator');
  const checkpoints = new ScenarioCheckpoints(master, 1);
  await checkpoints.restore();
  expect([master.pending, await checkpoints.load()]).toEqual([[1], reached]);
  await save(master, { 1: 'b' }, {});
  expect(master.posted.map(taskOfId)).toMatchObject([{ kind: 'run', from: 2 }]);
  expect(await redis.hkeys(batchKey('b', 'checkpoints'))).not.toContain('1:head');
});

test('cancelling ends every claim, and counts the rest as cancelled', async () => {
  const owner = await own(await open(), 'owner');
  await save(owner, { 0: 'a' });
  await cancelBatch(redis, 'b');
  await expect(save(owner, { 1: 'b' })).rejects.toThrow(ClaimLost);
  const { state, done, counts } = await readStatus(redis, 'b');
  expect([state, done, counts]).toEqual(['cancelled', 3, { optimal: 1, cancelled: 2 }]);
  expect((await readTotals(redis)).pending).toBe(0);
});

test('a model is stored once, and goes with the last batch that uses it', async () => {
  await Promise.all([open('one'), open('two')]);
  const models = () => redis.keys(`genlp:model:${'?'.repeat(64)}`);
  await removeBatch(blocks, 'one');
  expect(await models()).toHaveLength(1);
  await removeBatch(blocks, 'two');
  expect(await redis.keys('*')).toEqual(['genlp:totals']);
});

test('a long Newton solve saves its iterate, and its successor goes on from there', async () => {
  const example = new URL('../../examples/power-plan/model.yaml', import.meta.url);
  const { model } = await compileModel(await readSource(fileURLToPath(example)));
  const task = await open();
  const first = new ScenarioCheckpoints(await own(task, 'first'), 0);
  const signal = { aborted: false };
  const onProgress = ({ steps }) => {
    if (steps !== 1) return;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
    signal.aborted = true;
  };
  await new Solver().start(model, { signal, onProgress, checkpoints: first });

  const owner = await own(task, 'second');
  const second = new ScenarioCheckpoints(owner, 0);
  await second.restore();
  const context = { checkpoints: second, onProgress: second.onProgress };
  const { result } = await new Solver().start(model, context);
  expect([...owner.saved]).toEqual([0]);
  expect(second.points.find(({ resumed }) => resumed).steps).toBeGreaterThanOrEqual(1);
  expect(result.objective).toBeCloseTo((await new Solver().solve(model)).objective, 3);
});

test("a scenario's warning is kept once with its batch", async () => {
  const owner = await own(await open(), 'owner');
  await noteWarning(owner, 'noon', 'too "hot"');
  await noteWarning(owner, 'evening', 'too "hot"');
  await noteWarning(owner, 'night', 'kühl');
  expect((await readStatus(redis, 'b')).warnings).toEqual(['noon: too "hot"', 'night: kühl']);
});

test('a slice that keeps losing its owners is cut up, and a lone scenario that does so fails', async () => {
  const task = await open();
  const context = {
    settings: { plugin: [] },
    signal: { aborted: false },
    workOn() {},
    limitTo() {},
  };
  const runner = await taskRunner(blocks, context, takeSlice);
  async function takeAfterDeaths(victim, deaths) {
    for (let n = 0; n < deaths; n++) await own(victim, `dead ${n}`);
    await runner.take({ task: victim, token: `living-${victim.turn}` });
  }
  await takeAfterDeaths(task, 2);
  const pieces = await tasksOf();
  await takeAfterDeaths(pieces[0], 0);
  await takeAfterDeaths(pieces[1], 4);
  await takeAfterDeaths(pieces[2], 1);
  expect((await read(0, 1, 2)).map((line) => JSON.parse(line))).toMatchObject([
    { status: 'optimal' },
    { status: 'failed', message: expect.stringContaining('died or fell silent 5 times') },
    { status: 'optimal' },
  ]);
});

test('an owner that was only paused is not held against its task', async () => {
  const task = await open();
  for (const token of ['dead', 'paused', 'dead too']) await own(task, token);
  await releaseClaim(redis, { task, token: 'paused' });
  expect((await own(task, 'last')).losses).toBe(2);
});
