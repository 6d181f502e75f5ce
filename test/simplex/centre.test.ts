import { WarmSimplex } from '#core/methods/simplex/index.js';
import { LoadedModel } from '#core/methods/simplex/loaded-model.js';
import type { Model } from '#core/model/model.js';
import { DEFAULT_OPTIONS } from '#core/model/options.js';
import { Budget } from '#core/numeric/budget.js';
import { Simplex } from '#core/numeric/simplex/index.js';
import { toResult } from '#core/solve/describe.js';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { randomSource } from '../support/awkward-models.js';
import { denseModel } from '../support/dense-model.js';
import { wrongness } from '../support/extreme-check.js';
import { reducibleModel } from '../support/reducible-models.js';
import { shippingModel } from '../support/solving.js';

const base = { ...shippingModel(20, 60), terms: [] };
const random = randomSource(2);
const scattered = (round: Model = base): Model => ({
  ...round,
  cost: round.cost.map((cost) => (random.real(0, 1) < 0.1 ? 1.2 * cost : cost)),
});
const many = (length: number, make: (k: number) => Model) =>
  Array.from({ length }, (_, k) => make(k));

/** The pivots of them all, those to a centre included. */
async function pivotsFor([first, ...rest]: Model[]): Promise<number> {
  const loaded = new LoadedModel(first);
  loaded.simplex.solve();
  for (const model of rest) {
    await loaded.changeTo(model, (simplex) => Promise.resolve(simplex.solve()));
    expect(loaded.simplex.solve()).toBe('optimal');
  }
  return loaded.simplex.pivots;
}

async function resultOf(model: Model, method = new WarmSimplex()) {
  const task = { model, options: DEFAULT_OPTIONS, context: {}, budget: new Budget({}) };
  const verdict = await method.solve(task);
  expect(verdict).toBeDefined();
  return JSON.parse(JSON.stringify(toResult(task, { ...verdict, cycles: 0 })));
}

describe('the centre of a batch', () => {
  afterEach(() => void vi.restoreAllMocks());

  it('saves pivots where scenarios scatter', async () => {
    const models = many(60, () => scattered());
    const withCentre = await pivotsFor(models);
    vi.spyOn(Simplex.prototype, 'bytes', 'get').mockReturnValue(Infinity);
    expect(withCentre).toBeLessThan(0.95 * (await pivotsFor(models)));
  });

  it('is not sought in a sweep', async () => {
    const mark = vi.spyOn(Simplex.prototype, 'mark');
    const far = base.cost.toReversed();
    const step = (k: number) => base.cost.map((cost, j) => cost + (k / 5) * far[j]);
    await pivotsFor(many(20, (k) => ({ ...base, cost: step(k) })));
    expect(mark).not.toHaveBeenCalled();
  });

  it('follows the scenarios elsewhere, and leaves every verdict as a cold solve has it', async () => {
    const [mark, recall] = [
      vi.spyOn(Simplex.prototype, 'mark'),
      vi.spyOn(Simplex.prototype, 'recall'),
    ];
    const oddities = [
      { sense: 'maximize' },
      { rowUpper: base.rowUpper.map((max, i) => (base.rowLower[i] > 0 ? max : max / 100)) },
      { matrix: { ...base.matrix, value: base.matrix.value.map((value) => value * 1.01) } },
      { upper: base.upper.with(0, 1e15) },
    ];
    const warm = new WarmSimplex();
    for (const round of [base, { ...base, cost: base.cost.toReversed() }, base]) {
      for (let step = 0; step < 40; step++) {
        const model = { ...scattered(round), ...(step % 5 === 4 && random.pick(oddities)) };
        const { status, objective } = await resultOf(model);
        expect(await resultOf(model, warm), `step ${step}`).toMatchObject({
          status,
          ...(objective && { objective: expect.closeTo(objective, 6) }),
        });
      }
    }
    expect(mark.mock.calls.length).toBeGreaterThanOrEqual(3);
    expect(recall.mock.calls.length).toBeGreaterThan(60);
  });

  it('leads to the verdicts of exact arithmetic on degenerate models', async () => {
    // Models this small would not be thought worth a centre.
    vi.spyOn(Simplex.prototype, 'bytes', 'get').mockReturnValue(0);
    const recall = vi.spyOn(Simplex.prototype, 'recall');
    const shift = () => (random.chance(0.2) ? random.whole(-2, 2) : 0);
    const moved = (row, by) => ({ ...row, min: row.min + by, max: row.max + by });
    for (let trial = 0; trial < 25; trial++) {
      const round = reducibleModel(random);
      const [{ matrix }, warm] = [denseModel(round), new WarmSimplex()];
      for (let step = 0; step < 16; step++) {
        const cost = round.cost.map((own) => own + shift());
        const spec = { ...round, cost, rows: round.rows.map((row) => moved(row, shift())) };
        const result = await resultOf({ ...denseModel(spec), matrix }, warm);
        expect(wrongness(spec, result), `trial ${trial}, step ${step}`).toBeUndefined();
      }
    }
    expect(recall.mock.calls.length).toBeGreaterThan(50);
  });
});
