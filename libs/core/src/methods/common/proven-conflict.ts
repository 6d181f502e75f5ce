import type { Model } from '../../model/model.js';
import { largestMagnitude } from '../../numeric/vector.js';
import { addUpRows } from '../../proof/conflict.js';
import type { Conflict } from './task.js';

/** Shares of the largest multiplier under which one may be noise. The boldest is tried first. */
const NOISE = [1e-9, 1e-11, 1e-13, 0];
/**
 * Where the multipliers span more than this, the conflict with its other variables set free is too
 * ill-conditioned for an LP solver to confirm. So it then keeps all bounds within its rows.
 */
const DELICATE = 1e6;

/** The conflict that a method's prices prove, if any. They are for rows divided by `rowUnits`. */
export function provenConflict(model: Model, prices: Float64Array, rowUnits: Float64Array): Conflict | undefined {
  for (const share of NOISE) {
    const noise = share * largestMagnitude(prices);
    const kept = prices.map((price) => (Math.abs(price) > noise ? price : 0));
    const multipliers = kept.map((price, i) => price / rowUnits[i]);
    const { contradicts, constraints, variables } = addUpRows(model, multipliers);
    if (!contradicts) continue;
    return {
      constraints,
      variables: isDelicate(kept, constraints) ? boundedIn(model, multipliers) : variables,
      multipliers,
    };
  }
  return undefined;
}

export function isDelicate(multipliers: Float64Array, rows: readonly number[]): boolean {
  const least = rows.reduce((size, i) => Math.min(size, Math.abs(multipliers[i])), Infinity);
  return largestMagnitude(multipliers) > DELICATE * least;
}

/** The variables of the rows that have a multiplier, but for those that are free. */
function boundedIn({ matrix, lower, upper }: Model, multipliers: Float64Array): number[] {
  const { start, index } = matrix;
  return [...lower.keys()].filter(
    (j) =>
      (Number.isFinite(lower[j]) || Number.isFinite(upper[j])) &&
      index.subarray(start[j], start[j + 1]).some((i) => multipliers[i] !== 0),
  );
}

