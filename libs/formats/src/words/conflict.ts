import { addTransposedProduct, type SparseMatrix, transpose } from '#core/numeric/sparse.js';
import type { Model } from '#core/model/model.js';
import { readEntries } from '#core/model/names.js';
import type { Result } from '#core/model/result.js';
import { linearised, sideOf, termOfRow } from '#core/model/row-terms.js';
import type { Term } from '#core/model/terms/term.js';
import { limitChangesOf } from './mends.js';
import { formatNumber } from './numbers.js';

const PARTS_SHOWN = 6;

export interface ConflictInWords {
  /** One for each constraint and each variable's bound: they cannot all hold. */
  readonly demands: string[];
  /** How far apart they are, where one constraint alone is at fault. */
  readonly shortfall?: string;
  /** Changes of one limit, any of which would end the conflict. The least, for its size, is first. */
  readonly mends: string[];
}

/** With the proof's multipliers, only the side of each limit that takes part is told. */
export function conflictInWords(
  model: Model,
  { conflict, mend, proof }: Pick<Result, 'conflict' | 'mend' | 'proof'>,
): ConflictInWords {
  const rows = placesOf(conflict?.constraints, model.constraints);
  const columns = placesOf(conflict?.variables, model.variables);
  const byRow = transpose(model.matrix);
  // A positive multiplier leans on its row's min, and so on the max of a variable that adds to it.
  const multipliers = readEntries(proof?.multipliers, model.constraints);
  const pull = new Float64Array(model.variables.length);
  const duals = new Map(Object.entries(proof?.duals ?? {}));
  const dualOf = (term: Term): Float64Array =>
    term.readDual(duals.get(term.name) ?? {}, model.variables);
  const { matrix } = model.rowOf ? linearised(model, model.terms.map(dualOf)) : model;
  addTransposedProduct(matrix, multipliers, pull);
  const demands = [
    ...rows.map((i) => {
      const limits = limitsInWords(model.rowLower[i], model.rowUpper[i], multipliers[i]);
      return `${model.constraints[i]}: ${leftSideOf(model, byRow, i)} ${limits}`;
    }),
    ...columns.map(
      (j) => `${model.variables[j]} ${limitsInWords(model.lower[j], model.upper[j], -pull[j])}`,
    ),
  ];
  return {
    demands,
    shortfall:
      rows.length === 1 && !termOfRow(model, rows[0])
        ? shortfallOf(model, byRow, rows[0])
        : undefined,
    mends: limitChangesOf(model, mend).map(
      ({ action, from, to }) => `${action} from ${formatNumber(from)} to ${formatNumber(to)}`,
    ),
  };
}

function placesOf(chosen: readonly string[] = [], names: readonly string[]): number[] {
  const wanted = new Set(chosen);
  return names.flatMap((name, place) => (wanted.has(name) ? [place] : []));
}

/** `side` is positive for the min alone, negative for the max alone, and 0 for both. */
function limitsInWords(min: number, max: number, side: number): string {
  if (min === max) return `must equal ${formatNumber(min)}`;
  const least = `at least ${formatNumber(min)}`;
  const most = `at most ${formatNumber(max)}`;
  if (min === -Infinity) return `must be ${most}`;
  if (max === Infinity) return `must be ${least}`;
  if (side === 0 || min > max) return `must be ${least} and ${most}`;
  return `must be ${side > 0 ? least : most}`;
}

function leftSideOf(model: Model, byRow: SparseMatrix, row: number): string {
  const sum = sumInWords(byRow, row, model.variables);
  if (!termOfRow(model, row)) return sum;
  if (sum === '0' && sideOf(model, row) > 0) return 'its risk';
  return `${sum}, ${sideOf(model, row) > 0 ? 'plus' : 'less'} its margin for risk,`;
}

function sumInWords(byRow: SparseMatrix, row: number, names: readonly string[]): string {
  const parts: string[] = [];
  for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
    const size = Math.abs(byRow.value[p]);
    if (size === 0) continue;
    const factor = size === 1 ? '' : `${formatNumber(size)} × `;
    parts.push(`${byRow.value[p] < 0 ? '-' : '+'} ${factor}${names[byRow.index[p]]}`);
  }
  const sum = parts.slice(0, PARTS_SHOWN).join(' ').replace(/^\+ /, '') || '0';
  const hidden = parts.length - PARTS_SHOWN;
  return hidden > 0 ? `${sum} and ${formatNumber(hidden)} more` : sum;
}

function shortfallOf(model: Model, byRow: SparseMatrix, row: number): string | undefined {
  let least = 0;
  let most = 0;
  for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
    if (byRow.value[p] === 0) continue;
    const j = byRow.index[p];
    const ends = [byRow.value[p] * model.lower[j], byRow.value[p] * model.upper[j]];
    least += Math.min(...ends);
    most += Math.max(...ends);
  }
  const short = model.rowLower[row] - most;
  const over = least - model.rowUpper[row];
  const name = model.constraints[row];
  if (short > 0) {
    return `${name} can reach ${formatNumber(most)} at most, which is ${formatNumber(short)} too little.`;
  }
  if (over > 0) {
    return `${name} comes to ${formatNumber(least)} at least, which is ${formatNumber(over)} too much.`;
  }
  return undefined;
}
