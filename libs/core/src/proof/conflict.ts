import type { Model } from '../model/model.js';
import { ROUNDING } from './certify.js';
import { unitsOf } from './units.js';

/** What some multiples of the rows say when they are added up. */
export interface RowSum {
  /** Whether no point within the bounds can meet the sum (Farkas' lemma). */
  readonly contradicts: boolean;
  /** The rows and the variables' bounds that the argument rests on. */
  readonly constraints: number[];
  readonly variables: number[];
}

/** The share of the sum's parts by which it must miss. */
const MARGIN = 1e-12;

/** The rows imply (Aᵀy)·x ≥ Σ yᵢ · limitᵢ, and the bounds cap the left side. */
export function addUpRows(model: Model, multipliers: Float64Array): RowSum {
  const { columns, start, index, value } = model.matrix;
  const typical = unitsOf(model).variable;
  const constraints = [...multipliers.keys()].filter((i) => multipliers[i] !== 0);
  const parts = constraints.map(
    (i) => multipliers[i] * (multipliers[i] > 0 ? model.rowLower : model.rowUpper)[i],
  );
  const variables: number[] = [];
  let doubt = 0;
  for (let j = 0; j < columns; j++) {
    let coefficient = 0;
    let largest = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      coefficient += value[p] * multipliers[index[p]];
      largest = Math.max(largest, Math.abs(value[p] * multipliers[index[p]]));
    }
    const bound = coefficient > 0 ? model.upper[j] : model.lower[j];
    if (Math.abs(coefficient) <= (Number.isFinite(bound) ? MARGIN : ROUNDING) * largest) {
      const reach = Math.max(typical[j], model.lower[j], -model.upper[j]);
      doubt += Math.abs(coefficient) * reach;
    } else {
      variables.push(j);
      parts.push(-coefficient * bound);
    }
  }
  const miss = parts.reduce((sum, part) => sum + part, 0);
  const gross = parts.reduce((sum, part) => sum + Math.abs(part), 0);
  return { contradicts: miss > MARGIN * gross + doubt, constraints, variables };
}

/** Whether no number lies between the two. */
export function crossed(lower: number, upper: number): boolean {
  return lower > upper || lower === Infinity || upper === -Infinity;
}
