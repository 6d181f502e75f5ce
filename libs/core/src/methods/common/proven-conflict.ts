import type { Model } from '../../model/model.js';
import type { Units } from '../../model/units.js';
import { largestMagnitude } from '../../numeric/vector.js';
import { addUpRows, crossed } from '../../proof/conflict.js';
import type { Conflict } from './task.js';

/** Shares of the largest multiplier under which one may be noise. The boldest is tried first. */
const NOISE = [1e-9, 1e-11, 1e-13, 0];
/**
 * Where the multipliers span more than this, the conflict with its other variables set free is too
 * ill-conditioned for an LP solver to confirm. So it then keeps all bounds within its rows.
 */
const DELICATE = 1e6;

/** A conflict that needs no LP: a min above its own max, or an empty row that excludes 0. */
export function plainConflict(model: Model): Conflict | undefined {
  const { rows, columns, start, index, value } = model.matrix;
  const multipliers = new Float64Array(rows);
  const variable = model.lower.findIndex((lower, j) => crossed(lower, model.upper[j]));
  if (variable >= 0) return { constraints: [], variables: [variable], multipliers };
  const row = model.rowLower.findIndex((lower, i) => crossed(lower, model.rowUpper[i]));
  if (row >= 0) return { constraints: [row], variables: [], multipliers };
  const used = new Uint8Array(rows);
  for (let p = 0; p < start[columns]; p++) if (value[p] !== 0) used[index[p]] = 1;
  for (const row of model.rowOf ?? []) if (row >= 0) used[row] = 1;
  const empty = used.findIndex((u, i) => !u && (model.rowLower[i] > 0 || model.rowUpper[i] < 0));
  if (empty < 0) return undefined;
  multipliers[empty] = model.rowLower[empty] > 0 ? 1 : -1;
  return { constraints: [empty], variables: [], multipliers };
}

/** The conflict of these multipliers, which are in the rows' units, if they prove one. */
export function provenConflict(
  model: Model,
  prices: Float64Array,
  units: Units,
): Conflict | undefined {
  for (const share of NOISE) {
    const noise = share * largestMagnitude(prices);
    const kept = prices.map((price) => (Math.abs(price) > noise ? price : 0));
    const multipliers = kept.map((price, i) => price / units.row[i]);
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

/**
 * The same for multipliers in the user's units, unless their sizes are very different. It then takes
 * the LP of least violation to tell a small one from 0.
 */
export function sharpConflict(
  model: Model,
  multipliers: Float64Array,
  units: Units,
): Conflict | undefined {
  const prices = multipliers.map((multiplier, i) => multiplier * units.row[i]);
  const conflict = provenConflict(model, prices, units);
  if (!conflict || isDelicate(prices, conflict.constraints)) return undefined;
  return isDelicate(multipliers, conflict.constraints) ? undefined : conflict;
}

function isDelicate(multipliers: Float64Array, rows: readonly number[]): boolean {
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
