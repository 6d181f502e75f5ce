// What a planner asks of a batch, on figures whose answers are known by construction.
import { describe, expect, it } from 'vitest';
import { type ScenarioResult, unsolved } from '#core/model/result.js';
import { Solver } from '#core/solve/solver.js';
import { compileModel } from '#formats/compile.js';
import { sourceOf } from '#formats/source.js';
import { limitChangesOf } from '#formats/words/mends.js';
import { BatchData } from '#report/batch/batch-data.js';
import { Details } from '#report/batch/details.js';
import { outcomeOf } from '#report/batch/digest.js';
import { influencesOf } from '#report/batch/influence.js';
import { inputsOf } from '#report/batch/inputs.js';
import { Movement } from '#report/batch/movement.js';
import { settingsOf } from '#report/batch/settings.js';
import { compareListings, compareSettings } from '#report/solution/comparison.js';

const compiled = await compileModel(
  await sourceOf({
    variables: { a: { cost: 10, max: 1 }, b: { cost: 20 }, c: { cost: 30 } },
    constraints: { need: { coefficients: { a: 1 / 3 }, min: 0 } },
  }),
);
const near = (value: number) => expect.closeTo(value, 6);
const range = (count: number) => Array.from({ length: count }, (_, k) => k);
const scenarioOf = (variables: object, index = 0) => ({
  index,
  text: JSON.stringify({ variables }),
});
const resultOf = (index: number, fields: object): ScenarioResult => ({
  ...unsolved('failed', 'auto'),
  ...{ status: 'optimal' as const, index, scenario: `s${index}` },
  ...fields,
});

/** Each case is a patch of the variables, and its objective. */
function batchOf(cases: [object, number][]) {
  const data = new BatchData();
  const outcomes = cases.map(([, objective], index) => outcomeOf(resultOf(index, { objective })));
  const scenarios = cases.map(([variables], index) => scenarioOf(variables, index));
  data.add(
    JSON.parse(JSON.stringify({ outcomes, inputs: inputsOf(scenarios, cases.length, compiled) })),
  );
  return data;
}
const costs = (a: number, b: number, c = 30) => ({
  a: { cost: a },
  b: { cost: b },
  c: { cost: c },
});

describe('the inputs that move the objective', () => {
  it("are a tornado where each scenario changes one, from the model's own value", () => {
    const data = batchOf([
      [{}, 100],
      [{ a: { cost: '+50%' } }, 110],
      [{ b: { cost: 18 } }, 130],
    ]);
    expect(influencesOf(data)).toEqual({
      ranked: [
        {
          paths: ['variables.b.cost'],
          swing: near(30),
          line: { min: 18, max: 20, slope: near(-15) },
        },
        {
          paths: ['variables.a.cost'],
          swing: near(10),
          line: { min: 10, max: 15, slope: near(2) },
        },
      ],
      explained: undefined,
    });
  });

  it('give no credit to an input that only tends to rise with another', () => {
    const data = batchOf(range(40).map((k) => [costs(k, k + 20 * Math.sin(k)), 3 * k]));
    const { ranked, explained } = influencesOf(data);
    expect(ranked.map(({ line }) => line?.slope)).toEqual([near(3), 0]);
    expect(explained).toBeCloseTo(1, 10);
  });

  it.each([0, 0.1])('are taken together where they differ by at most %d', (apart) => {
    const cases = range(12).map((k): [object, number] => [
      costs(k, 2 * k + apart * Math.sin(k), k % 2),
      5 * k + 7 * (k % 2),
    ]);
    expect(influencesOf(batchOf(cases)).ranked).toMatchObject([
      { paths: ['variables.a.cost', 'variables.b.cost'], swing: near(55) },
      { paths: ['variables.c.cost'], swing: near(7) },
    ]);
  });

  it('count the setting of a limit that the model lacks, and the change of a pattern', () => {
    const data = batchOf([
      [{}, 100],
      [{ b: { max: 5 } }, 140],
      [{ '*': { cost: '+10%' } }, 110],
    ]);
    expect(influencesOf(data).ranked).toEqual([
      { paths: ['variables.b.max'], swing: near(40) },
      {
        paths: ['variables.*.cost, change in %'],
        swing: near(10),
        line: { min: 0, max: 10, slope: near(1) },
      },
    ]);
  });

  it('say how little a line explains of a bowl', () => {
    const data = batchOf(range(11).map((k) => [costs(k, 20), (k - 5) ** 2]));
    expect(influencesOf(data).explained).toBeCloseTo(0, 10);
  });

  it('are known to be too many where they are', () => {
    const many = Object.fromEntries(range(101).map((j) => [`x${j}`, { cost: j }]));
    expect(batchOf([[many, 1]]).inputsAreCut).toBe(true);
    expect(batchOf([[costs(1, 2), 1]]).inputsAreCut).toBe(false);
  });
});

it('counts a constraint as binding where it has a price, and averages only over those', () => {
  const movement = new Movement();
  for (const cap of [0, 1e-9, -4, -8]) {
    movement.add(resultOf(0, { variables: { x: 1 }, prices: { demand: 50, cap, idle: 0 } }));
  }
  movement.add(resultOf(0, { status: 'limit', variables: { x: 1 }, prices: { cap: -99 } }));
  expect(movement.toDigest().prices).toMatchObject({
    scenarios: 4,
    variables: [
      { name: 'demand', count: 4, mean: 50 },
      { name: 'cap', count: 2, mean: -6, min: -8, max: -4 },
    ],
  });
});

describe('two scenarios', () => {
  it("differ in what either sets, with the model's value on the other side", () => {
    const first = settingsOf(
      scenarioOf({ a: { cost: 10 }, b: { max: 4 }, c: { cost: 33 } }),
      compiled,
    );
    const second = settingsOf(scenarioOf({ b: { cost: '-10%' }, c: { cost: '+10%' } }), compiled);
    expect(compareSettings(first, second)).toEqual([
      { name: 'variables.b.max', first: 4, second: 'inf' },
      { name: 'variables.b.cost', first: 20, second: 18, change: -2 },
    ]);
  });

  it('have 0 for a variable that is left out, unless the listing was cut short', () => {
    const listing = (values: object, total = Object.keys(values).length) => ({
      entries: Object.entries(values).map(([name, value]) => ({ name, value })),
      total,
    });
    const first = listing({ same: 5, up: 1, gone: 3 });
    const changes = (total?: number) =>
      compareListings(first, listing({ same: 5 + 1e-9, up: 2 }, total)).map((one) => [
        one.name,
        one.change,
      ]);
    expect(changes()).toEqual([
      ['gone', -3],
      ['up', 1],
    ]);
    expect(changes(9)).toEqual([['up', 1]]);
  });

  it('are held in full if they have the least or the most objective, however late they come', () => {
    const details = new Details();
    for (const k of range(3000))
      details.offer(resultOf(k, { objective: { 2000: -1, 2500: 1 }[k] ?? 0 }));
    details.keepEnds();
    expect([2000, 2001, 2500].map((k) => details.take(k)?.objective)).toEqual([-1, undefined, 1]);
  });
});

it('rounds a mend so that, typed in, it ends the conflict', async () => {
  const need = (min: number) =>
    compiled.patch({ constraints: { need: { coefficients: { a: 2 / 3 }, min } } });
  const { mend } = await new Solver().solve(need(1));
  const [{ action, to }] = limitChangesOf(need(1), mend);
  expect([action, to]).toEqual(['lower the min of need', 0.6666666]);
  expect((await new Solver().solve(need(to))).status).toBe('optimal');
});
