import { columnsByRow } from '../numeric/sparse-cholesky/graph.js';
import type { SparseMatrix } from '../numeric/sparse.js';
import { changed, type Model } from './model.js';
import { objectiveTerms, withSlopes } from './row-terms.js';

/**
 * The sizes that a model's own numbers suggest, by which the methods scale it. An entry that plays no
 * part moves them too, so they have no say in a proof.
 */
export interface Units {
  /** A typical value of each variable. */
  readonly variable: Float64Array;
  /** A typical size of one part of each row. */
  readonly row: Float64Array;
  /** A typical size of one part of the objective. */
  readonly objectiveScale: number;
}

const PASSES = 2;
/** What counts as a residue is far smaller than a unit, so this factor makes no difference to it. */
const NEAR = 16;

const SOURCES = ['cost', 'lower', 'upper', 'rowLower', 'rowUpper'] as const;

const known = new WeakMap<Model, Units>();
/** The last model that was sized with each matrix. */
const sized = new WeakMap<SparseMatrix, Model>();

export function unitsOf(model: Model): Units {
  let units = known.get(model);
  if (units) return units;
  units = unitsOfTwin(model) ?? new Logarithms(withRowTerms(model)).units();
  known.set(model, units);
  sized.set(model.matrix, model);
  return units;
}

/** The units of the last model with this matrix, if its numbers are of much the same sizes. */
export function roughUnitsOf(model: Model): Units {
  const last = sized.get(model.matrix);
  const isNear = last && SOURCES.every((name) => areNear(last[name], model[name]));
  return unitsOf(isNear && !known.has(model) && hasCosts(model) ? last : model);
}

/** Whether each number is within a factor of what it was. */
export function areNear(old: Float64Array, fresh: Float64Array, factor = NEAR): boolean {
  if (old === fresh) return true;
  for (let k = 0; k < old.length; k++) {
    if (old[k] === fresh[k]) continue;
    const ratio = Math.abs(fresh[k] / old[k]);
    if (!(ratio < factor && ratio > 1 / factor)) return false;
  }
  return true;
}

/** Terms count only where there are no costs, so a sweep of the risk is sized once. */
function unitsOfTwin(model: Model): Units | undefined {
  const twin = sized.get(model.matrix);
  const alike = twin && SOURCES.every((name) => twin[name] === model[name]) && hasCosts(model);
  return alike ? known.get(twin) : undefined;
}

/** A variable that is in a row only through its term counts there by its σ. */
function withRowTerms(model: Model): Model {
  if (!model.rowOf) return model;
  const matrix = withSlopes(model, (k, into) => {
    const { start, value } = model.terms[k].root();
    for (let q = 0; q < into.length; q++) {
      for (let p = start[q]; p < start[q + 1]; p++) into[q] = Math.max(into[q], Math.abs(value[p]));
    }
  });
  const { columns, start, index, value } = matrix;
  const seen = new Int32Array(matrix.rows).fill(-1);
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (seen[index[p]] === j) value[p] = 0;
      else if (value[p] !== 0) seen[index[p]] = j;
    }
  }
  return changed(model, { matrix, terms: objectiveTerms(model) });
}

function hasCosts({ cost }: Model): boolean {
  return cost.some((c) => c !== 0);
}

/**
 * Sizes spread from the limits, then the bounds, then the costs, along the coefficients. A few
 * passes then bring the geometric mean of |aᵢⱼ| · variableⱼ / rowᵢ near 1 in each row and column.
 * Every step commutes with a change of units. NaN stands for a size that is not known yet.
 */
class Logarithms {
  private readonly entry: Float64Array;
  private readonly limit: Float64Array;
  private readonly row: Float64Array;
  private readonly variable: Float64Array;
  private byRow?: { rowStart: Int32Array; rowColumns: Int32Array };

  constructor(private readonly model: Model) {
    const { value, columns } = model.matrix;
    this.entry = new Float64Array(value.length);
    for (let p = 0; p < value.length; p++) {
      const size = Math.abs(value[p]);
      this.entry[p] = size === 1 ? 0 : logarithm(size);
    }
    this.limit = model.rowLower.map((lower, i) => logarithmOfRange(lower, model.rowUpper[i]));
    this.row = this.limit.slice();
    this.variable = new Float64Array(columns).fill(NaN);
  }

  units(): Units {
    const { model, row, variable } = this;
    this.averageColumns();
    this.spreadFrom(() => NaN);
    this.spreadFrom((j) => logarithmOfRange(model.lower[j], model.upper[j]));
    if (variable.some(Number.isNaN)) {
      const objectiveScale = this.objectiveScale();
      this.spreadFrom((j) => objectiveScale - logarithm(model.cost[j]));
      this.spreadFrom(() => 0);
    }
    for (let pass = 0; pass < PASSES; pass++) {
      this.averageRows();
      this.averageColumns();
    }
    const shift = mean(row.length, (i) => this.limit[i] - row[i]);
    const objectiveScale = Math.exp(this.objectiveScale() + shift);
    for (let i = 0; i < row.length; i++) row[i] = Math.exp((row[i] || 0) + shift);
    for (let j = 0; j < variable.length; j++) variable[j] = Math.exp(variable[j] + shift);
    return { variable, row, objectiveScale };
  }

  /** From the costs, or from the terms where there are none. */
  private objectiveScale(): number {
    const { model, variable } = this;
    const { cost, terms } = model;
    if (hasCosts(model)) return mean(cost.length, (j) => logarithm(cost[j]) + variable[j]);
    return mean(terms.length, (k) => {
      const { variables } = terms[k];
      const amounts = Float64Array.from(variables, (j) => Math.exp(variable[j]));
      return logarithm(terms[k].value(amounts) / variables.length);
    });
  }

  /** Gives unknown variables their `own` size, and passes sizes on to all that they reach. */
  private spreadFrom(own: (j: number) => number): void {
    const { entry, row, variable } = this;
    if (!variable.some(Number.isNaN)) return;
    const { matrix } = this.model;
    const { start, index } = matrix;
    this.byRow ??= columnsByRow(matrix, new Uint8Array(matrix.columns));
    const { rowStart, rowColumns } = this.byRow;
    const queue: number[] = [];
    for (let j = 0; j < variable.length; j++) {
      if (Number.isNaN(variable[j])) variable[j] = own(j);
      if (!Number.isNaN(variable[j])) queue.push(j);
    }
    for (const j of queue) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const i = index[p];
        if (!Number.isNaN(row[i]) || Number.isNaN(entry[p])) continue;
        row[i] = entry[p] + variable[j];
        for (let q = rowStart[i]; q < rowStart[i + 1]; q++) {
          if (Number.isNaN(variable[rowColumns[q]]) && this.averageColumn(rowColumns[q])) {
            queue.push(rowColumns[q]);
          }
        }
      }
    }
  }

  private averageColumns(): void {
    for (let j = 0; j < this.variable.length; j++) this.averageColumn(j);
  }

  private averageColumn(j: number): boolean {
    const { entry, row } = this;
    const { start, index } = this.model.matrix;
    let sum = 0;
    let count = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const size = row[index[p]] - entry[p];
      if (Number.isNaN(size)) continue;
      sum += size;
      count++;
    }
    if (count > 0) this.variable[j] = sum / count;
    return count > 0;
  }

  private averageRows(): void {
    const { entry, row, variable } = this;
    const { start, index } = this.model.matrix;
    const sums = new Float64Array(row.length);
    const counts = new Int32Array(row.length);
    for (let j = 0; j < variable.length; j++) {
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        if (Number.isNaN(entry[p])) continue;
        sums[index[p]] += entry[p] + variable[j];
        counts[index[p]]++;
      }
    }
    for (let i = 0; i < row.length; i++) if (counts[i] > 0) row[i] = sums[i] / counts[i];
  }
}

/** NaN for zero and the infinities, which say nothing about size. */
function logarithm(value: number): number {
  return value !== 0 && Number.isFinite(value) ? Math.log(Math.abs(value)) : NaN;
}

/** The end nearer to zero tells more: the other is often a stand-in for infinity. */
function logarithmOfRange(lower: number, upper: number): number {
  return logarithm(Math.min(Math.abs(lower) || Infinity, Math.abs(upper) || Infinity));
}

/** Of the values that are known, or 0 where none is. */
function mean(length: number, valueAt: (i: number) => number): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    const value = valueAt(i);
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return count > 0 ? sum / count : 0;
}
