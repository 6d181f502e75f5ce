import { Solver } from '#core/solve/solver.js';
import { CovarianceTerm } from '#core/model/terms/covariance.js';
import { NormTerm } from '#core/model/terms/norm.js';
import { verifyResult } from '#core/proof/verify.js';
import { describe, expect, it } from 'vitest';
import { awkwardModel, randomSource } from '../support/awkward-models.js';
import { denseModel } from '../support/dense-model.js';
import { covariance, factors, regions, transport } from './models.js';

function shakeRisk(term, shake) {
  if (term instanceof NormTerm) {
    return new NormTerm(term.name, term.weight, { ...term.shape, sigma: shake(term.shape.sigma) });
  }
  const size = term.variables.length;
  const scale = shake(new Float64Array(size).fill(1));
  const matrix = term.shape.matrix.map(
    (entry, p) => entry * scale[p % size] * scale[Math.floor(p / size)],
  );
  return new CovarianceTerm(term.name, term.weight, { ...term.shape, matrix });
}

/** As scenarios are made: all that a change leaves alone keeps its identity. */
const CHANGES = {
  costs: (model, shake) => ({ cost: shake(model.cost) }),
  bounds: (model, shake) => ({ upper: shake(model.upper.map((at) => Math.min(at, 14))) }),
  weight: (model, shake) => ({
    terms: model.terms.map((term) => term.withWeight(shake([term.weight])[0])),
  }),
  risks: (model, shake) => ({ terms: model.terms.map((term) => shakeRisk(term, shake)) }),
  coefficients: ({ matrix }, shake) => ({ matrix: { ...matrix, value: shake(matrix.value) } }),
  limits: (model, shake) => {
    const scale = shake(model.rowLower.map(() => 1));
    const move = (limits) => limits.map((limit, i) => limit * scale[i]);
    return { rowLower: move(model.rowLower), rowUpper: move(model.rowUpper) };
  },
};

function scenarios(model, change, spread: number, count: number) {
  const random = randomSource(7);
  const shake = (values) => values.map((value) => value * (1 + spread * random.real(-1, 1)));
  return Array.from({ length: count }, () => ({ ...model, ...change(model, shake) }));
}

/** Checks every warm result against a cold one, and returns warm steps over cold steps. */
async function compare(models) {
  const steps = { warm: 0, cold: 0 };
  const [warm, cold] = [new Solver(), new Solver({ cold: true })];
  await warm.solve(models[0]);
  for (const model of models.slice(1)) {
    const found = await warm.solve(model, { onProgress: () => steps.warm++ });
    const expected = await cold.solve(model, { onProgress: () => steps.cold++ });
    expect(found.status).toBe(expected.status);
    expect(verifyResult(model, found).problems).toEqual([]);
    if (found.status !== 'optimal') continue;
    expect(Math.abs(found.objective - expected.objective)).toBeLessThan(
      1e-7 * (1 + Math.abs(expected.objective)),
    );
  }
  return steps.warm / steps.cold;
}

describe.each(Object.entries({ transport, factors, covariance, regions }))(
  'warm starts on %s',
  (_, make) => {
    const model = denseModel(make());

    it.each(Object.entries(CHANGES))(
      'save steps when the %s change a little',
      async (_, change) => {
        expect(await compare(scenarios(model, change, 0.01, 5))).toBeLessThan(0.8);
      },
    );

    it('cost little more than cold ones when scenarios have nothing in common', async () => {
      expect(await compare(scenarios(model, CHANGES.costs, 0.95, 24))).toBeLessThan(1.5);
    });
  },
);

describe('a warm solver', () => {
  it('follows changes of structure: bounds that appear, fix or lift, a weight of 0, the sense', async () => {
    const model = denseModel(factors());
    const set = (values, j, value) => values.with(j, value);
    const models = [
      model,
      { ...model, lower: set(model.lower, 7, 0.03) },
      { ...model, lower: set(model.lower, 8, -Infinity) },
      { ...model, upper: set(model.upper, 9, 0) },
      { ...model, rowLower: Float64Array.of(0.5) },
      { ...model, rowLower: Float64Array.of(99), rowUpper: Float64Array.of(99) },
      { ...model, terms: [model.terms[0].withWeight(0)] },
      { ...model, sense: 'minimize' },
      model,
    ];
    expect(await compare(models)).toBeLessThan(2);
  });

  it('is never misled by what came before, on awkward models', async () => {
    const changes = Object.values(CHANGES);
    const models = [...Array(60).keys()].flatMap((seed) => {
      const model = denseModel(awkwardModel(seed).spec);
      const conic = model.terms.every((term) => term.outer.cone);
      return conic ? [model, ...scenarios(model, changes[seed % 5], 0.1, 2)] : [];
    });
    expect(await compare(models)).toBeLessThan(1.5);
  });
});
