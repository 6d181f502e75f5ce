import { merged, SparseBuilder } from '../../numeric/sparse.js';
import { type Linear, type LpOptions, solveOnce } from '../../numeric/lp/linear-program.js';
import { linearOf, lpFormOf } from '../common/linear-relaxation.js';
import type { Model } from '../../model/model.js';
import { provenConflict } from '../common/proven-conflict.js';
import type { Units } from '../../model/units.js';
import type { Budget } from '../../numeric/budget.js';
import type { Conflict } from '../common/task.js';

/** The multipliers add up to this, and the larger they are, the less HiGHS's tolerance matters. */
const VIOLATION_COSTS = [2 ** 18, 2 ** 24, 2 ** 8];

/**
 * Makes the worst violation of any row as small as it can be. The prices of that LP are a vertex of
 * the set of Farkas multipliers, and the rows and bounds of a vertex are a conflict from which
 * nothing can be left out (Gleeson and Ryan, 1990).
 */
export async function findConflict(
  model: Model,
  budget: Budget,
  units: Units,
  options: LpOptions,
): Promise<Conflict | undefined> {
  const whole = linearOf(lpFormOf({ ...model, matrix: merged(model.matrix), terms: [] }, units));
  let linear = whole;
  for (const cost of VIOLATION_COSTS) {
    const prices = await phaseOnePrices(linear, cost, budget, options);
    const conflict = prices && provenConflict(model, prices, units);
    if (conflict) return conflict;
    // The rows that had a price make a small LP, which is solved more exactly.
    linear = prices ? onlyPriced(whole, prices) : whole;
  }
  return undefined;
}

async function phaseOnePrices(
  linear: Linear,
  cost: number,
  budget: Budget,
  options: LpOptions,
): Promise<Float64Array | undefined> {
  const { problem, sides } = phaseOne(linear, cost);
  const result = await solveOnce(problem, budget, options);
  if (result.status !== 'optimal' || result.solution.value <= 0) return undefined;
  const prices = new Float64Array(linear.matrix.rows);
  sides.forEach(({ row, sign }, k) => {
    if (sign * result.solution.prices[k] > 0) prices[row] += result.solution.prices[k];
  });
  return prices;
}

function onlyPriced(linear: Linear, prices: Float64Array): Linear {
  return {
    ...linear,
    rowLower: linear.rowLower.map((limit, i) => (prices[i] === 0 ? -Infinity : limit)),
    rowUpper: linear.rowUpper.map((limit, i) => (prices[i] === 0 ? Infinity : limit)),
  };
}

/** One finite limit of a row: 1 for its min, −1 for its max. */
interface Side {
  readonly row: number;
  readonly sign: number;
}

/** Minimise s with min − s ≤ A x ≤ max + s. Each side of a row becomes a row. */
function phaseOne(linear: Linear, cost: number): { problem: Linear; sides: Side[] } {
  const { rows, columns, start, index, value } = linear.matrix;
  const sides: Side[] = [];
  const firstSide = new Int32Array(rows + 1);
  for (let row = 0; row < rows; row++) {
    if (Number.isFinite(linear.rowLower[row])) sides.push({ row, sign: 1 });
    if (Number.isFinite(linear.rowUpper[row])) sides.push({ row, sign: -1 });
    firstSide[row + 1] = sides.length;
  }
  const builder = new SparseBuilder();
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      for (let k = firstSide[index[p]]; k < firstSide[index[p] + 1]; k++) builder.add(k, value[p]);
    }
    builder.endColumn();
  }
  sides.forEach(({ sign }, k) => builder.add(k, sign));
  builder.endColumn();
  const limits = (of: Float64Array, side: number): Float64Array =>
    Float64Array.from(sides, ({ row, sign }) => (sign === side ? of[row] : -side * Infinity));
  const problem = {
    cost: new Float64Array(columns + 1).fill(cost, columns),
    lower: Float64Array.from([...linear.lower, 0]),
    upper: Float64Array.from([...linear.upper, Infinity]),
    rowLower: limits(linear.rowLower, 1),
    rowUpper: limits(linear.rowUpper, -1),
    matrix: builder.build(sides.length),
  };
  return { problem, sides };
}
