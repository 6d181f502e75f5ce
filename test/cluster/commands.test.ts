// What a user does: `genlp up`, the commands that speak to it, and the examples of docs/reference/http.md.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readTable } from '#formats/tables/table.js';
import { freePort } from '#cluster/service/free-port.js';
import { cleanEnvironment, clientOf } from '../support/cluster.js';
import { BIN } from '../support/command.js';
import { redisEnvironment, startRedis } from '../support/redis.js';
import { SMPS } from '../stochastic/support.js';
import { genlp, readLines, run } from './command.js';
import { expectTwins, twins } from './models.js';

const cwd = mkdtempSync(join(tmpdir(), 'genlp-up-'));
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const redisEnv = redisEnvironment();
let container;
let up;

async function startUp(workers) {
  const words = [BIN, 'up', '--port', '0', '--workers', String(workers)];
  const env = cleanEnvironment({ ...redisEnv, GENLP_REDIS: container?.url });
  const child = spawn(process.execPath, words, { cwd, env });
  const ended = once(child, 'close').then(([code]) => code);
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const [line] = await Promise.race([once(child.stdout, 'data'), ended.then(() => [log])]);
  expect(String(line)).toMatch(/^genlp is up at http:\/\/127.0.0.1:\d+ /);
  const [url] = /http\S+/.exec(line);
  // The pipes close only once every process that `up` started has ended.
  return { url, ...clientOf(() => url), stop: (signal) => (child.kill(signal), ended) };
}

const remote = (line) => genlp(line.split(' '), { cwd, env: { GENLP_SERVER: up.url } });

beforeAll(async () => {
  cpSync(new URL('../../examples', import.meta.url), join(cwd, 'examples'), { recursive: true });
  writeFileSync(join(cwd, 'twins.json'), JSON.stringify(twins()));
  const rows = [1, 2, 3].map((demand) => `demand ${demand},${demand}\n`);
  writeFileSync(join(cwd, 'demands.csv'), `name,constraints.demand.equal\n${rows.join('')}`);
  if (!redisEnv) container = await startRedis();
  up = await startUp(1);
});

afterAll(async () => {
  await up.stop('SIGKILL');
  await container?.stop();
  rmSync(cwd, { recursive: true });
});

test.each(['csv', 'xlsx'])('submit --sensitivity adds its columns to %s', async (form) => {
  const name = `sensitivity.${form}`;
  const { stdout } = await remote(`submit twins.json --sensitivity --wait --out ${name}`);
  const { table, rows } = await readTable({ name, bytes: readFileSync(join(cwd, name)) });
  expect(table.number(rows[0], table.headings.indexOf('activities.demand'))).toBeCloseTo(1, 8);
  await remote(`delete ${stdout.trim()}`);
});

test('submit, status and results, in every format', async () => {
  const submitted = await remote('submit twins.json --scenarios demands.csv --wait --out r.jsonl');
  expect(submitted).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\w+\n$/) });
  const id = submitted.stdout.trim();
  const results = readLines(join(cwd, 'r.jsonl'));
  expectTwins(results, 3);
  expect((await remote(`status ${id}`)).stdout).toBe('twins: finished, 3 of 3 (3 optimal)\n');
  expect((await remote('status')).stdout).toMatch(new RegExp(`^${id} +finished +3 of 3 `, 'm'));
  expect((await remote(`results ${id}`)).stdout).toBe(read('r.jsonl'));
  for (const form of ['json', 'csv', 'xlsx', 'html']) {
    expect((await remote(`results ${id} --out r.${form}`)).code).toBe(0);
  }
  expect(JSON.parse(read('r.json'))).toEqual(results);
  expect(read('r.csv')).toMatch(/^index,scenario,status.*\n0,demand 1,optimal/);
  const { table, rows } = await readTable({
    name: 'r.xlsx',
    bytes: readFileSync(join(cwd, 'r.xlsx')),
  });
  const demand = table.headings.indexOf('constraints.demand.equal');
  expect(rows.map(({ cells }) => cells[demand])).toEqual([1, 2, 3]);
  expect(read('r.csv').split('\n', 1)).toEqual([table.headings.join()]);
  expect(read('r.html')).toMatch(/^<!doctype html>/i);
});

test('a sample of SMPS files under a fixed plan is the same as on this machine', async () => {
  const files = { ...SMPS, 'plan.json': JSON.stringify({ variables: { ORDER: 80 } }) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const objectives = [];
  for (const verb of ['batch', 'submit']) {
    const line = `${verb} news.cor --sample 12 --seed 5 --fix plan.json --out ${verb}.json`;
    expect((await remote(line)).code).toBe(0);
    objectives.push(JSON.parse(read(`${verb}.json`)).map(({ objective }) => Math.round(objective)));
  }
  expect(new Set(objectives[0])).toEqual(new Set([-20, -320]));
  expect(objectives[1]).toEqual(objectives[0]);
});

test('errors name their cause, with the exit codes of the other commands', async () => {
  writeFileSync(join(cwd, 'bad.yaml'), 'variables:\n  x: { cots: 1 }\n');
  const failure = async (line) => Object.values(await remote(line)).join(' ');
  expect(await failure('submit bad.yaml')).toMatch(/^2 .*bad.yaml, line 2.*cots/);
  expect(await failure('submit twins.json --sweep variables.z.cost=1:2:2')).toMatch(
    /^2 (?!.*twins).*"z"/,
  );
  expect(await failure('status 0123456789abcdef')).toMatch(/^2 .*no such batch/);
  const nobody = `http://127.0.0.1:${await freePort()}`;
  expect(await failure(`submit twins.json --server ${nobody}`)).toMatch(/^4 .*no coordinator/);
});

test('the examples of docs/reference/http.md run', async () => {
  const page = readFileSync(new URL('../../docs/reference/http.md', import.meta.url), 'utf8');
  const blocks = (language) =>
    [...page.replaceAll('http://127.0.0.1:7070', up.url).matchAll(/```(\w+)\n(.*?)```/gs)]
      .filter(([, written]) => written === language)
      .map(([, , code]) => code);
  const curl = await run('bash', ['-euo', 'pipefail', '-c', blocks('sh').join('\n')], { cwd });
  expect(curl).toMatchObject({ code: 0, stdout: expect.stringMatching(/^1,dear gas,optimal,/m) });
  const python = await run('python3', ['-c', blocks('python').join('\n')], { cwd });
  expect(python).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^cold winter optimal \d/m),
  });
});

test.runIf(redisEnv)('`up` keeps its batches from one start to the next', async () => {
  const second = await genlp(['up', '--port', '0'], { cwd, env: redisEnv });
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining('is using it') });
  const batches = await up.get('/v1/batches');
  expect(await up.stop('SIGINT')).toBe(0);
  expect(existsSync(join(cwd, '.genlp/up.pid'))).toBe(false);

  up = await startUp(0);
  expect(await up.get('/v1/batches')).toEqual(batches);
  const id = (await remote('submit twins.json --sweep variables.x.cost=1:2:5')).stdout.trim();
  expect(await remote(`results ${id}`)).toMatchObject({ code: 4, stdout: '' });
  expect((await remote(`cancel ${id}`)).stdout).toBe('twins: cancelled, 5 of 5 (5 cancelled)\n');
});

test('`up` says how to get a Redis', async () => {
  const { code, stderr } = await genlp(['up'], { cwd, env: { PATH: cwd } });
  expect([code, stderr]).toEqual([2, expect.stringContaining('apt install redis-server')]);
});
