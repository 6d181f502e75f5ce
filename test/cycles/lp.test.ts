import { loadHighs } from '#core/numeric/lp/highs.js';
import { lpFormOf, solveRelaxation } from '#core/methods/common/linear-relaxation.js';
import { Budget } from '#core/numeric/budget.js';
import { Solver } from '#core/solve/solver.js';
import type { Model as HighsModel } from 'highs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { denseModel } from '../support/dense-model.js';
import { shippingModel, solveVerified } from '../support/solving.js';

const model = shippingModel(4, 8);

/** Real HiGHS, with a switch: `fault` sees each run before it starts, counted from 1. */
async function beforeEachRun(fault: (run: number, lp: HighsModel) => void) {
  const highs = await loadHighs();
  const create = highs.createModel.bind(highs);
  const made: HighsModel[] = [];
  let runs = 0;
  vi.spyOn(highs, 'createModel').mockImplementation(() => {
    const lp = create();
    const run = lp.raw.run.bind(lp.raw);
    lp.raw.run = () => {
      fault(++runs, lp);
      return run();
    };
    made.push(lp);
    return lp;
  });
  return made;
}

afterEach(() => vi.restoreAllMocks());

describe('solveRelaxation', () => {
  it.each([1, 1e-12, 1e12])(
    'answers in the units of the user, with money times %d',
    async (money) => {
      // Both rows bind at (3, 1), and their prices solve π1 + π2 = 3, π1 + 3π2 = 5.
      const rows = [
        { a: [1e6, 1e6], max: 4e6 },
        { a: [1, 3], max: 6 },
      ];
      const linear = denseModel({ sense: 'maximize', cost: [3 * money, 5 * money], rows });
      const { point, prices } = await solveRelaxation(lpFormOf(linear), new Budget({}));
      expect([...point]).toEqual([expect.closeTo(3, 12), expect.closeTo(1, 12)]);
      expect([(prices[0] * 1e6) / money, prices[1] / money]).toEqual([
        expect.closeTo(-2, 12),
        expect.closeTo(-1, 12),
      ]);
    },
  );
});

describe('HiGHS', () => {
  it('has a time limit on every run, and every LP is disposed of', async () => {
    const limits: number[] = [];
    const made = await beforeEachRun((_, lp) =>
      limits.push(lp.options.get('time_limit') as number),
    );
    await solveVerified(model, { method: 'cycles' });
    await solveVerified(denseModel({ cost: [-1] }), { method: 'cycles' });
    await solveVerified(denseModel({ cost: [1], rows: [{ a: [1], max: -1 }] }), {
      method: 'cycles',
    });
    expect(Math.max(...limits)).toBeLessThan(10);
    expect(new Set(made.map(({ disposed }) => disposed))).toEqual(new Set([true]));
  });

  it('goes on after a piece runs out of time', async () => {
    await beforeEachRun((run, lp) => run % 2 === 1 && lp.options.set('time_limit', 0));
    expect((await solveVerified(model, { method: 'cycles' })).status).toBe('optimal');
  });

  it('is stopped between two pieces of one LP', async () => {
    const stop = new AbortController();
    await beforeEachRun((_, lp) => {
      lp.options.set('time_limit', 0);
      stop.abort();
    });
    expect(await solveRelaxation(lpFormOf(model), new Budget({}, stop.signal))).toEqual({
      status: 'stopped',
    });
  });

  it('changes its strategy where the dual simplex method stalls', async () => {
    await beforeEachRun((_, lp) => {
      if (lp.options.get('simplex_strategy') === 1) lp.options.set('time_limit', 0);
    });
    expect((await solveVerified(model, { method: 'cycles' })).status).toBe('optimal');
  });

  it('ends as failed, with the best point, where nothing helps', async () => {
    await beforeEachRun((run, lp) => run > 3 && lp.options.set('time_limit', 0));
    const result = await solveVerified(model, { method: 'cycles' });
    expect(result).toMatchObject({ status: 'failed', message: expect.stringMatching(/LP/) });
    expect(result.bound).toBeLessThan(result.objective);
  });

  it.each([
    ['is given the LP', 0],
    ['solves it', 1],
  ])('says so where its heap is full as it %s, and the next solve works', async (_, run) => {
    const highs = await loadHighs();
    // Memory that is taken and never written costs nothing.
    const fill = () => {
      for (let bytes = 2 ** 30; bytes >= 256; bytes /= 2) while (highs._malloc(bytes));
    };
    if (run === 0) fill();
    else await beforeEachRun(fill);
    expect(await new Solver({ method: 'cycles' }).solve(model)).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(/ran out of memory.*2 GiB.*Split the model/),
    });
    expect((await solveVerified(model, { method: 'cycles' })).status).toBe('optimal');
  });

  it('is replaced after a trap, and the solve goes on', async () => {
    const trapped = await loadHighs();
    await beforeEachRun((run) => {
      if (run >= 3) throw new WebAssembly.RuntimeError('memory access out of bounds');
    });
    expect((await solveVerified(model, { method: 'cycles' })).status).toBe('optimal');
    expect(await loadHighs()).not.toBe(trapped);
  });
});
