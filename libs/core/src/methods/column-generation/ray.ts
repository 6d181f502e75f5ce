import type { Linear } from '../../numeric/lp/linear-program.js';
import type { StandardForm } from '../common/standard-form.js';

const OVERSTATEMENT = 1e-4;

/** The LP whose points are the directions in which this one has no end, cut off by a box. */
export function recessionOf(linear: Linear): Linear {
  const zeroed = (limit: number): number => (Number.isFinite(limit) ? 0 : limit);
  return {
    ...linear,
    lower: linear.lower.map((bound) => (Number.isFinite(bound) ? 0 : -1)),
    upper: linear.upper.map((bound) => (Number.isFinite(bound) ? 0 : 1)),
    rowLower: linear.rowLower.map(zeroed),
    rowUpper: linear.rowUpper.map(zeroed),
  };
}

/** With the heights of the rows' norms, which are among the columns from the form's to `last`, a little larger. */
export function overstated(linear: Linear, form: StandardForm, last: number): Linear {
  const { start, index, value } = linear.matrix;
  const [from, to] = [start[form.columns], start[last]];
  const larger = value.map((entry, p) =>
    p >= from && p < to && index[p] < form.rows ? entry * (1 + OVERSTATEMENT) : entry,
  );
  return { ...linear, matrix: { ...linear.matrix, value: larger } };
}
