import { WarmSimplex } from '#core/methods/simplex/index.js';
import type { Model } from '#core/model/model.js';
import { DEFAULT_OPTIONS } from '#core/model/options.js';
import { Budget } from '#core/numeric/budget.js';
import { Simplex } from '#core/numeric/simplex/index.js';
import { verifyResult } from '#core/proof/verify.js';
import { toResult } from '#core/solve/describe.js';
import { Solver } from '#core/solve/solver.js';
import { describe, expect, it } from 'vitest';
import { randomSource } from '../support/awkward-models.js';
import { denseModel } from '../support/dense-model.js';
import { solveSpec, wrongness } from '../support/extreme-check.js';
import { extremeModel, plainWithoutTerms } from '../support/extreme-models.js';
import { reducibleModel } from '../support/reducible-models.js';
import { shippingModel } from '../support/solving.js';

/** With no other method to fall back on. */
async function bySimplex(model: Model, method = new WarmSimplex()) {
  const task = { model, options: DEFAULT_OPTIONS, context: {}, budget: new Budget({}) };
  const verdict = await method.solve(task);
  expect(verdict).toBeDefined();
  return JSON.parse(JSON.stringify(toResult(task, { ...verdict, cycles: 0 })));
}

function pivotsFor(model: Model, presolves: boolean): number {
  const lp = new Simplex(model, { scales: true, presolves });
  expect(lp.solve()).toBe('optimal');
  const { pivots } = lp;
  lp.release();
  return pivots;
}

describe('presolve', () => {
  it('leads to the verdict of exact arithmetic on degenerate models', async () => {
    const random = randomSource(1);
    const statuses = new Set();
    for (let trial = 0; trial < 400; trial++) {
      const spec = reducibleModel(random);
      const result = await bySimplex(denseModel(spec));
      expect(wrongness(spec, result), `trial ${trial}`).toBeUndefined();
      statuses.add(result.status);
    }
    expect(statuses).toEqual(new Set(['optimal', 'infeasible', 'unbounded']));
  });

  // prettier-ignore
  it.each(Object.entries({
    'a row of one variable': { cost: [1], rows: [{ a: [2], min: 4 }] },
    'a forcing row': { cost: [-1, -2], rows: [{ a: [1, 1], max: 0 }] },
    'an equation of two': { cost: [1, -3], upper: [4, 9], rows: [{ a: [2, -1], equal: 0 }] },
    'a free variable': { cost: [1, 2, 3], lower: [-Infinity], rows: [{ a: [1, 1, 1], equal: 5 }] },
  }))('gives back an optimal basis after %s', (_, spec) => {
    const model = denseModel(spec);
    expect(pivotsFor(model, false)).toBeGreaterThan(0);
    expect(pivotsFor(model, true)).toBe(0);
  });
});

describe('a plain LP', () => {
  const shipping = { ...shippingModel(6, 20), terms: [] };

  it('is never wrong on absurd numbers, and nearly always answered', async () => {
    let unsolved = 0;
    for (let seed = 1; seed <= 150; seed++) {
      const { spec } = extremeModel(seed, plainWithoutTerms);
      const result = await solveSpec(spec, { cold: true });
      expect(wrongness(spec, result), `seed ${seed}`).toBeUndefined();
      unsolved += Number(result.status === 'failed');
    }
    expect(unsolved).toBeLessThanOrEqual(1);
  });

  it('follows changes of every kind, through infeasible scenarios too', async () => {
    const random = randomSource(2);
    const shake = (values: Float64Array, by: number) => {
      const level = random.real(1 - by, 1 + by);
      return values.map((value) => value * level * random.real(0.9, 1.1));
    };
    const changes = [
      () => ({ cost: shake(shipping.cost, 0.5) }),
      () => ({ cost: shipping.cost.map((cost) => cost * 1e-13) }),
      () => ({ sense: 'maximize' }),
      () => ({ upper: shipping.upper.map(() => random.real(2, 9)) }),
      () => ({ matrix: { ...shipping.matrix, value: shake(shipping.matrix.value, 0.1) } }),
      () => ({ matrix: structuredClone(shipping.matrix) }),
      () => {
        const rowLower = shake(shipping.rowLower, 0.9);
        const rowUpper = shipping.rowUpper.map((max, i) => (rowLower[i] > 0 ? rowLower[i] : max));
        return { rowLower, rowUpper };
      },
    ];
    const warm = new WarmSimplex();
    const statuses = new Set();
    for (let step = 0; step < 80; step++) {
      const model = { ...shipping, ...random.pick(changes)(), ...random.pick(changes)() };
      const result = await bySimplex(model, warm);
      expect(verifyResult(model, result).problems, `step ${step}`).toEqual([]);
      statuses.add(result.status);
    }
    expect(statuses).toEqual(new Set(['optimal', 'infeasible']));
  });

  it('is finished by the start of a solve, whatever its verdict', async () => {
    const models = [shipping, denseModel({ cost: [-1] }), { ...shipping, upper: shipping.lower }];
    const solver = new Solver();
    const statuses = [];
    for (const model of models) statuses.push((await solver.start(model)).result?.status);
    expect(statuses).toEqual(['optimal', 'unbounded', 'infeasible']);
  });

  it('stops at a time limit', async () => {
    expect((await new Solver({ timeLimit: 0 }).solve(shipping)).status).toBe('limit');
  });

  // With x1 = 1, either row asks for x2 ≥ 1e-12.
  const withRow = (row: object, scales = false) =>
    new Simplex(denseModel({ cost: [1, 1], upper: [9, 9], rows: [{ a: [1, 0], min: 1 }, row] }), {
      scales,
    });

  it('meets a limit that is under its tolerance', () => {
    const lp = withRow({ a: [0, 1], min: 1e-12 }, true);
    expect([lp.solve(), lp.point[1]]).toEqual(['optimal', 1e-12]);
  });

  it('is polished until it meets a row whose parts are under its tolerance', () => {
    const lp = withRow({ a: [-1e-12, 1], min: 0 });
    expect([lp.solve(), lp.point[1]]).toEqual(['optimal', 0]);
    lp.beginPolish();
    expect([lp.advance(), lp.point[1]]).toEqual(['optimal', 1e-12]);
  });
});
