import { afterEach, describe, expect, it, vi } from 'vitest';
import { InteriorPoint } from '#core/methods/interior-point/index.js';
import { changed } from '#core/model/model.js';
import { verifyResult } from '#core/proof/verify.js';
import { Solver } from '#core/solve/solver.js';
import { randomSource } from '../support/awkward-models.js';
import { denseModel } from '../support/dense-model.js';

const upTo = (count: number) => [...Array(count).keys()];

/**
 * Flow through a ring with chords. Its balances depend on each other, a third of its arcs are free of
 * cost and risk, and its numbers are whole, so its optima are degenerate on both sides.
 */
function network(seed: number, nodes = 40) {
  const { whole, chance } = randomSource(seed);
  const arcs = upTo(3 * nodes).map((k) => {
    const from = k % nodes;
    return { from, to: (from + (k < nodes ? 1 : whole(2, 6))) % nodes };
  });
  const cost = arcs.map(() => (chance(1 / 3) ? 0 : whole(1, 6)));
  return denseModel({
    cost,
    upper: arcs.map((_, k) => (k < nodes ? 60 : whole(1, 4))),
    rows: upTo(nodes).map((node) => ({
      a: arcs.map(({ from, to }) => Number(from === node) - Number(to === node)),
      equal: [2, 0, -2, 0][node % 4],
    })),
    terms: [{ weight: 2, sigma: cost.map((c) => 0.3 * c) }],
  });
}

function shocked(model, { whole, real }) {
  const supply = model.rowLower.slice();
  const [from, to] = [whole(0, 39), whole(0, 39)];
  supply[from] += 3;
  supply[to] -= 3;
  return changed(model, {
    cost: model.cost.map((c) => c * whole(1, 2)),
    upper: model.upper.map((max) => max + whole(0, 1)),
    rowLower: supply,
    rowUpper: supply,
    terms: [model.terms[0].withWeight(real(1, 4))],
  });
}

async function verdictOf(solver: Solver, model) {
  const started = await solver.start(model);
  if (!('result' in started)) throw new Error('it was left to the master LP');
  expect(verifyResult(model, started.result).problems).toEqual([]);
  return started.result;
}

afterEach(() => vi.restoreAllMocks());

describe.each([1, 2, 3])('on degenerate network %i', (seed) => {
  it('pivots reach the optimum that a cold solve proves', async () => {
    const pivoting = vi.spyOn(InteriorPoint.prototype, 'solvePivoting');
    const [model, random, warm] = [network(seed), randomSource(seed), new Solver()];
    await warm.solve(model);
    for (const scenario of upTo(12).map(() => shocked(model, random))) {
      const found = await verdictOf(warm, scenario);
      const expected = await new Solver({ cold: true }).solve(scenario);
      expect(found.objective / expected.objective).toBeCloseTo(1, 7);
    }
    const pivoted = pivoting.mock.settledResults.filter(({ value }) => value?.optimal);
    expect(pivoted).toHaveLength(12);
  });

  it('pivots find a conflict, and go on from the same basis', async () => {
    const [model, solver] = [network(seed), new Solver()];
    const expected = await solver.solve(model);
    const cold = vi.spyOn(InteriorPoint.prototype, 'solveCold');
    // No more than 60 + 4 + 4 can leave a node.
    const supply = model.rowLower.map((own, node) => own + 70 * ([1, -1][node] ?? 0));
    const flooded = changed(model, { rowLower: supply, rowUpper: supply });
    expect((await verdictOf(solver, flooded)).status).toBe('infeasible');
    expect((await verdictOf(solver, model)).objective / expected.objective).toBeCloseTo(1, 7);
    expect(cold).not.toHaveBeenCalled();
  });
});

describe('a recent conflict', () => {
  const model = denseModel({
    cost: [1, 2, 3],
    upper: [4, 6, 5],
    rows: [
      { a: [1, 1, 0], min: 5 },
      { a: [0, 0, 1], min: 1 },
    ],
    terms: [{ weight: 1, sigma: [1, 1, 1] }],
  });
  const demanding = (...mins: number[]) => changed(model, { rowLower: Float64Array.from(mins) });

  it('proves the next scenario that it breaks, with no step', async () => {
    const solver = new Solver();
    const { conflict } = await verdictOf(solver, demanding(11, 1));
    const onProgress = vi.fn();
    const again = await solver.solve(demanding(12, 2), { onProgress });
    expect(verifyResult(demanding(12, 2), again).problems).toEqual([]);
    expect(again.conflict).toEqual(conflict);
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('says nothing of a scenario that differs where it matters', async () => {
    const solver = new Solver();
    await solver.solve(demanding(11, 1));
    const unlimited = { upper: Float64Array.of(4, Infinity, 5) };
    const doubled = { matrix: { ...model.matrix, value: model.matrix.value.map((a) => 2 * a) } };
    for (const change of [{ rowLower: Float64Array.of(10, 1) }, unlimited, doubled]) {
      expect((await solver.solve(changed(demanding(11, 1), change))).status).toBe('optimal');
    }
    const other = await verdictOf(solver, demanding(5, 6));
    expect(other.conflict.constraints).toEqual([model.constraints[1]]);
  });
});
