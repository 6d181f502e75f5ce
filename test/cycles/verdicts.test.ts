import { lpFormOf, solveRelaxation } from '#core/methods/common/linear-relaxation.js';
import type { Model } from '#core/model/model.js';
import { Budget } from '#core/numeric/budget.js';
import { describe, expect, it } from 'vitest';
import { awkwardModel } from '../support/awkward-models.js';
import { denseModel, paperModel } from '../support/dense-model.js';
import { solveVerified } from '../support/solving.js';

/** x1 and x2 can make 7 between them. x3 and its row play no part. */
const demanding = (demand: number) =>
  denseModel({
    cost: [1, 1, 1],
    upper: [3, Infinity, 9],
    rows: [
      { a: [0, 1, 1], min: 1 },
      { a: [1, 1, 0], min: demand },
      { a: [0, 2, 0], max: 8 },
    ],
    terms: [{ sigma: [1, 1, 1] }],
  });

it('also names the bounds within a conflict whose rows all but cancel', async () => {
  // The first two rows leave slope · x2 ≤ 0, and the third wants x2 ≥ 1.
  const leaning = (slope: number) =>
    denseModel({
      cost: [1, 1],
      lower: [-9, 0],
      rows: [
        { a: [1, 1], min: 0 },
        { a: [1, 1 + slope], max: 0 },
        { a: [0, 1], min: 1 },
      ],
    });
  expect((await solveVerified(leaning(0.5))).conflict?.variables).toEqual([]);
  expect((await solveVerified(leaning(2 ** -22))).conflict?.variables).toEqual(['x1', 'x2']);
});

describe.each(['auto', 'cycles', 'classic'] as const)('%s', (method) => {
  it('names only the rows and bounds that conflict', async () => {
    expect((await solveVerified(demanding(7), { method })).status).toBe('optimal');
    const { conflict } = await solveVerified(demanding(7.001), { method });
    expect(conflict).toEqual({ constraints: ['r2', 'r3'], variables: ['x1'] });
  });

  it.each([
    ['a variable', { cost: [1], lower: [2], upper: [1] }, { constraints: [], variables: ['x1'] }],
    [
      'a row',
      { cost: [1], rows: [{ a: [1], min: 2, max: 1 }] },
      { constraints: ['r1'], variables: [] },
    ],
    [
      'an empty row',
      { cost: [1], rows: [{ a: [0], min: 1 }] },
      { constraints: ['r1'], variables: [] },
    ],
  ])('finds %s that conflicts with itself', async (_, spec, conflict) => {
    expect(await solveVerified(denseModel(spec), { method })).toMatchObject({
      status: 'infeasible',
      conflict,
    });
  });

  it('calls a model infeasible though it also has a ray', async () => {
    const model = denseModel({ cost: [-1, 0], rows: [{ a: [0, 1], max: -1 }] });
    expect((await solveVerified(model, { method })).status).toBe('infeasible');
  });

  it('gives a ray only where the gain outweighs the risk of √2', async () => {
    const gaining = (gain: number) => paperModel({ c: [-gain, 0], A: [[1, -1]], b: [1], k: 2 });
    expect((await solveVerified(gaining(1.41), { method })).status).toBe('optimal');
    expect(await solveVerified(gaining(1.42), { method })).toMatchObject({
      status: 'unbounded',
      ray: { x1: 1, x2: 1 },
    });
  });

  it('finds a ray that pays only by spreading its risk', async () => {
    // Each variable alone gains 0.6 at a risk of 1; four together gain 2.4 at a risk of 2.
    const model = denseModel({ cost: Array(4).fill(-0.6), terms: [{ sigma: Array(4).fill(1) }] });
    const { ray } = await solveVerified(model, { method });
    expect(Object.keys(ray).length).toBeGreaterThanOrEqual(3);
  });

  it('finds a ray that only a term makes worth following', async () => {
    const model = denseModel({ cost: [0.5, 0.5], terms: [{ potential: [0, 0] }] });
    expect((await solveVerified(model, { method })).status).toBe('unbounded');
  });
});

/** The model with only the named rows and bounds, and no costs. */
function keeping(model: Model, names: string[]): Model {
  const only = (limits: Float64Array, own: readonly string[], open: number) =>
    limits.map((limit, i) => (names.includes(own[i]) ? limit : open));
  return {
    ...model,
    cost: model.cost.map(() => 0),
    lower: only(model.lower, model.variables, -Infinity),
    upper: only(model.upper, model.variables, Infinity),
    rowLower: only(model.rowLower, model.constraints, -Infinity),
    rowUpper: only(model.rowUpper, model.constraints, Infinity),
  };
}

it.each(['cycles', 'auto'])(
  'a conflict by %s is infeasible, and feasible without any one of its members',
  async (method) => {
    for (let seed = 1; seed <= 15; seed++) {
      const model = denseModel(awkwardModel(seed, 'infeasible').spec);
      const { conflict } = await solveVerified(model, { method });
      const members = [...conflict.constraints, ...conflict.variables];
      const statusOf = async (names: string[]) =>
        (await solveRelaxation(lpFormOf(keeping(model, names)), new Budget({}))).status;
      expect(await statusOf(members)).toBe('infeasible');
      for (const left of members) {
        expect(
          await statusOf(members.filter((name) => name !== left)),
          `seed ${seed}, ${left}`,
        ).toBe('optimal');
      }
    }
  },
);
