// Installs the package outside the checkout, and uses it there as a stranger would.
// It comes from the tarball of this build, or with GENLP_INSTALL_FROM=git from the last commit.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { resultsIn, ROOT } from '../support/command.js';
import { brokenLinks, pagesIn } from '../support/manual.js';
import { redisEnvironment } from '../support/redis.js';
import { follow } from '../support/tutorial.js';
import { optimumAt, TWO_PLANTS } from '../support/two-plants.js';

const folder = mkdtempSync(join(tmpdir(), 'genlp-install-'));
const GENLP = join(folder, 'node_modules/.bin/genlp');
const SWEEP = ['m.json', '--sweep', 'constraints.demand.equal=1:3:3'];
const SWEPT = [1, 2, 3].map((demand) => ({ objective: expect.closeTo(optimumAt(demand), 5) }));

const run = (program: string, ...words: string[]) =>
  execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const read = (name: string) => readFileSync(join(folder, name), 'utf8');

function packageToInstall() {
  if (process.env.GENLP_INSTALL_FROM === 'git') return `git+${pathToFileURL(ROOT)}`;
  const words = ['pack', '--ignore-scripts', '--json', '--pack-destination', folder];
  const packed = execFileSync('npm', words, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' });
  return `./${JSON.parse(packed)[0].filename}`;
}

beforeAll(() => {
  write('package.json', '{ "private": true, "type": "module" }');
  write('m.json', JSON.stringify(TWO_PLANTS));
  run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', packageToInstall());
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

it('holds only what is needed to run it and to learn it', () => {
  const installed = join(folder, 'node_modules/genlp');
  const top = readdirSync(installed).filter((name) => name !== 'node_modules');
  expect(top.sort()).toEqual([
    'LICENSE',
    'README.md',
    'bin',
    'dist',
    'docs',
    'examples',
    'package.json',
  ]);
  const built = readdirSync(join(installed, 'dist'), { recursive: true, encoding: 'utf8' });
  expect(built.filter((name) => /\.(map|tsbuildinfo|built)$|^apps.*\.ts$/.test(name))).toEqual([]);
});

it('holds all that its pages link to, and the schema', () => {
  const installed = join(folder, 'node_modules/genlp');
  expect(pagesIn(installed)).toEqual(pagesIn(ROOT));
  expect(pagesIn(installed).flatMap((page) => brokenLinks(installed, page))).toEqual([]);
  const title = run(process.execPath, '-p', "require('genlp/model.schema.json').title");
  expect(title).toBe('A genlp model\n');
});

// `npm test` follows all three in the checkout, so here they are followed only on request.
it.runIf(process.env.GENLP_TUTORIALS).each(['planner', 'analyst', 'operator'])(
  "prints what the %s's tutorial shows",
  (name) =>
    follow(
      join(folder, `node_modules/genlp/docs/tutorials/${name}.md`),
      dirname(GENLP),
      redisEnvironment(),
    ),
);

it('solves, by Newton and by the master LP', () => {
  for (const method of ['auto', 'cycles']) {
    const result = JSON.parse(run(GENLP, 'solve', 'm.json', '--json', '--method', method));
    expect(result.objective).toBeCloseTo(optimumAt(8), 5);
  }
});

it('runs a batch, and writes a report of an example', () => {
  expect(resultsIn(run(GENLP, 'batch', ...SWEEP))).toMatchObject(SWEPT);
  const example = 'node_modules/genlp/examples/power-plan';
  const scenarios = ['--scenarios', `${example}/scenarios.csv`];
  run(GENLP, 'batch', `${example}/model.yaml`, ...scenarios, '--out', 'report.html');
  expect(read('report.html')).toContain('gas crisis');
});

it('is a typed library', () => {
  write(
    'use.ts',
    `import { readModel, type Result, solve } from 'genlp';
     const result: Result = await solve(await readModel('m.json'), { method: 'auto' });
     // @ts-expect-error -- the types know the methods.
     export const mistake = () => solve('m.json', { method: 'simplex' });
     console.log(result.objective);`,
  );
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  run(
    process.execPath,
    compiler,
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'use.ts',
  );
  expect(Number(run(process.execPath, 'use.js'))).toBeCloseTo(optimumAt(8), 5);
});

it('brings up a cluster with its dashboard', async () => {
  const env = { ...process.env, ...redisEnvironment() };
  const words = ['up', '--port', '0', '--workers', '1', '--data-dir', 'data'];
  const up = spawn(GENLP, words, { cwd: folder, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const ended = once(up, 'exit');
  try {
    let said = '';
    up.stdout.on('data', (text) => (said += text));
    await vi.waitFor(() => expect(said).toMatch(/http:\S+ /), { timeout: 90_000 });
    const [url] = /http:\S+/.exec(said)!;
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())![1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    run(GENLP, 'submit', ...SWEEP, '--server', url, '--wait', '--out', 'cluster.jsonl');
    expect(resultsIn(read('cluster.jsonl'))).toMatchObject(SWEPT);
  } finally {
    up.kill('SIGINT');
    await ended;
  }
});
