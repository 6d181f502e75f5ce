import { CompensatedSums } from '../numeric/compensated.js';
import type { SparseMatrix } from '../numeric/sparse.js';
import type { Model } from '../model/model.js';
import { Earned } from './earned.js';
import { REPRESENTATION, ROUNDING, ROUNDING_OF_MARGIN } from '../model/tolerances.js';

/** What some multiples of the rows say when they are added up. */
export interface RowSum {
  /** Whether no point within the bounds can meet the sum (Farkas' lemma). */
  readonly contradicts: boolean;
  /** By how much the nearest such point falls short, and the magnitudes that this is made of. */
  readonly margin: number;
  readonly gross: number;
  /** Aᵀy, with 0 for what is rounding. */
  readonly coefficients: Float64Array;
  /** The rows and the variables' bounds that the argument rests on. */
  readonly constraints: number[];
  readonly variables: number[];
}

/** Aᵀy, which is the same in every scenario that leaves the coefficients alone. */
export interface Combination {
  readonly totals: Float64Array;
  /** The same with 0 for what is rounding. The `excused` have such a total, and `variables` a larger one. */
  readonly coefficients: Float64Array;
  readonly variables: number[];
  readonly excused: number[];
}

export function combine(matrix: SparseMatrix, multipliers: Float64Array): Combination {
  const { columns, start, index, value } = matrix;
  const sum = new CompensatedSums();
  const [totals, coefficients] = [new Float64Array(columns), new Float64Array(columns)];
  const variables: number[] = [];
  const excused: number[] = [];
  for (let j = 0; j < columns; j++) {
    let parts = 0;
    sum.clear();
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (multipliers[index[p]] === 0) continue;
      sum.add(value[p], multipliers[index[p]]);
      parts += Math.abs(value[p] * multipliers[index[p]]);
    }
    totals[j] = sum.total();
    if (totals[j] === 0) continue;
    if (Math.abs(totals[j]) <= ROUNDING * parts) excused.push(j);
    else {
      variables.push(j);
      coefficients[j] = totals[j];
    }
  }
  return { totals, coefficients, variables, excused };
}

/** The rows imply (Aᵀy)·x ≥ Σ yᵢ · limitᵢ, and the bounds cap the left side. */
export function addUpRows(
  model: Model,
  multipliers: Float64Array,
  combination = combine(model.matrix, multipliers),
): RowSum {
  const limitOf = (i: number): number => (multipliers[i] > 0 ? model.rowLower : model.rowUpper)[i];
  const constraints: number[] = [];
  for (let i = 0; i < multipliers.length; i++) if (multipliers[i] !== 0) constraints.push(i);
  const total = new CompensatedSums();
  let gross = 0;
  for (const i of constraints) {
    total.add(multipliers[i], limitOf(i));
    gross += Math.abs(multipliers[i] * limitOf(i));
  }
  const { totals, coefficients, variables, excused } = combination;
  const boundOf = (j: number): number => (totals[j] > 0 ? model.upper : model.lower)[j];
  for (const j of variables) {
    total.add(-coefficients[j], boundOf(j));
    gross += Math.abs(coefficients[j] * boundOf(j));
  }
  // A variable that must be far from 0 is charged for its rounding there, whichever way that went.
  const leastSize = (j: number): number => Math.max(0, model.lower[j], -model.upper[j]);
  const doubt = excused.reduce((sum, j) => sum + Math.abs(totals[j]) * leastSize(j), 0);
  const margin = total.total();
  let contradicts = margin > (REPRESENTATION / 2) * gross + doubt;
  if (contradicts && excused.length > 0) {
    const share = (size: number, limit: number): number =>
      size && limit && Math.min(Math.abs(size), margin / Math.abs(limit));
    const earned = new Earned(
      model.matrix,
      multipliers,
      coefficients.map((coefficient, j) => share(coefficient, boundOf(j))),
      multipliers.map((multiplier, i) => share(multiplier, limitOf(i))),
    );
    contradicts = excused.every((j) => earned.covers(j, ROUNDING_OF_MARGIN, Math.abs(totals[j])));
  }
  return { contradicts, margin, gross, coefficients, constraints, variables };
}

/** Whether no number lies between the two. */
export function crossed(lower: number, upper: number): boolean {
  return lower > upper || lower === Infinity || upper === -Infinity;
}
