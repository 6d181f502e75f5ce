import { expect, it } from 'vitest';
import { type BatchOptions, type ModelDocument, solveBatch } from '#api/index.js';
import { resultsIn, Workspace } from '../support/command.js';
import { NEWSVENDOR, SMPS, UNCERTAIN_DEMAND } from './support.js';

async function outcomes(model: ModelDocument, options: BatchOptions) {
  const found: (number | string)[] = [];
  for await (const { index, status, objective } of solveBatch(model, { ...options, workers: 1 })) {
    found[index] = status === 'optimal' ? Math.round(objective!) + 0 : status;
  }
  return found;
}

it('solves a sample as the library does, and verifies or resumes only that sample', async () => {
  const space = new Workspace({ 'm.json': UNCERTAIN_DEMAND });
  const line = 'batch m.json --sample 20 --out r.jsonl --workers 2 --seed';
  expect((await space.genlp(`${line} 7`)).code).toBe(0);
  const objectives = resultsIn(space.read('r.jsonl')).map(({ objective }) => Math.round(objective));
  expect(await outcomes(UNCERTAIN_DEMAND, { sample: 5, seed: 7 })).toEqual(objectives.slice(0, 5));
  expect((await space.genlp('verify m.json r.jsonl --sample 20 --seed 7')).code).toBe(0);
  expect((await space.genlp(`${line} 8 --resume`)).stderr).toContain('different scenarios');
  await expect(outcomes(NEWSVENDOR, { sample: 1 })).rejects.toThrow(/nothing to sample/);
  await expect(outcomes(NEWSVENDOR, { seed: 1 })).rejects.toThrow(/needs --sample/);
});

it('tries a plan on the scenarios of SMPS files, whose core still solves alone', async () => {
  const plans = { 'p.json': { variables: { ORDER: 80 } }, 'q.json': { variables: { ORDR: 1 } } };
  const space = new Workspace({ ...SMPS, ...plans });
  expect(resultsIn((await space.genlp('batch news.cor --fix p.json')).stdout)).toMatchObject([
    { probability: 0.25, objective: expect.closeTo(480 - 500) },
    { probability: 0.75, objective: expect.closeTo(480 - 800) },
  ]);
  const { stderr } = await space.genlp('batch news.cor --fix q.json');
  expect(stderr).toMatch(/q.json, variables.ORDR: .*mean "ORDER"/);
  const core = await space.shell('genlp solve news.cor --out r.json; genlp verify news.cor r.json');
  expect(core.code).toBe(0);
});

it("holds a plan within each scenario's own bounds", async () => {
  const model = {
    ...NEWSVENDOR,
    variables: { ...NEWSVENDOR.variables, order: { cost: 6, max: 100 } },
  };
  const limits = [70, '-10%', '-30%', 80 - 1e-9] as const;
  const scenarios = limits.map((max) => ({ variables: { order: { max } } }));
  const found = await outcomes(model, { scenarios, fix: { variables: { order: 80 } } });
  expect(found).toEqual(['infeasible', -320, 'infeasible', -320]);
});

it.each([
  [{ fix: { variables: {} } }, 0],
  [{ fix: { variables: { order: 80, sell: 10 } } }, 380],
  [{ fix: { variables: { sell: 10 }, decided: ['sell'] } }, -40],
  [{ fix: { format: 'genlp-plan/1', variables: { sell: 10 } } }, -40],
  [{ fix: { variables: { order: 80 } }, now: ['*'] }, 480],
])('chooses what to hold for %j', async (options, objective) => {
  expect(await outcomes(NEWSVENDOR, options)).toEqual([objective]);
});
