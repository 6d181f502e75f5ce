import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { plan, solve } from '#api/index.js';
import { ROOT, Workspace } from '../support/command.js';

it('compiles earlier programs, narrows results and catches mistakes, by the built types', async () => {
  const space = new Workspace({ 'package.json': { type: 'module' } });
  cpSync(join(ROOT, 'test/api/programs'), space.folder, { recursive: true });
  mkdirSync(space.path('node_modules'));
  symlinkSync(ROOT, space.path('node_modules/genlp'));
  const flags =
    '--strict --declaration --noEmit --skipLibCheck --module nodenext --target es2023'.split(' ');
  const words = [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    ...flags,
    'earlier.ts',
    'strict.ts',
  ];
  expect(await space.start(process.execPath, words).ended).toMatchObject({ code: 0, stdout: '' });
});

const model = (cost: number, max: number) => ({
  variables: { x: { cost }, y: { stage: 2 as const, min: 1 } },
  constraints: { cap: { coefficients: { y: 1 }, max } },
});
const FIGURES = ['objective', 'bound', 'gap', 'variables'];

it.each([
  ['optimal', model(1, 2), [...FIGURES, 'linear', 'terms', 'prices'], [...FIGURES, 'expected']],
  ['infeasible', model(1, 0), ['conflict'], ['conflict']],
  ['unbounded', model(-1, 2), ['ray'], ['ray']],
])('gives with %s the fields that the types promise', async (status, given, ofSolve, ofPlan) => {
  const having = (keys: string[]) => ({
    status,
    ...Object.fromEntries(keys.map((key) => [key, expect.anything()])),
  });
  expect(await solve(given)).toMatchObject(having(ofSolve));
  expect(await plan(given, { scenarios: [{}, {}], workers: 1 })).toMatchObject(having(ofPlan));
});
