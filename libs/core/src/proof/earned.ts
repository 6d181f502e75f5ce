import type { Model } from '../model/model.js';
import { type SparseMatrix, transposeOnce } from '../numeric/sparse.js';

/** A loop of rows can gain on each round, so a row passes its multiplier on only so often. */
const MOST_VISITS = 4;

/**
 * How much of the parts |aᵢⱼ yᵢ| of each column's sum has a reason. `byColumn` and `byRow` hold the
 * reasons to begin with, and are raised in place: a column's reason accounts for as much of each of
 * its rows' multipliers, and those for as much in the rows' other columns. Multipliers that are huge
 * only to cancel each other gain nothing from this.
 */
export class Earned {
  private readonly rows: SparseMatrix;
  private readonly visits: Uint8Array;
  private readonly waiting: Uint8Array;
  private readonly queue: number[] = [];
  private next = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly multipliers: Float64Array,
    private readonly byColumn: Float64Array,
    private readonly byRow: Float64Array = new Float64Array(matrix.rows),
  ) {
    this.rows = transposeOnce(matrix);
    this.visits = new Uint8Array(matrix.rows);
    this.waiting = new Uint8Array(matrix.rows);
    for (let i = 0; i < byRow.length; i++) if (byRow[i] > 0) this.enqueue(i);
    for (let j = 0; j < byColumn.length; j++) if (byColumn[j] > 0) this.offerToRows(j);
  }

  /** Whether this share of a column's reason is at least `size`. Reasons spread only until it is. */
  covers(j: number, share: number, size: number): boolean {
    while (!(size <= share * this.byColumn[j])) if (!this.visit()) return false;
    return true;
  }

  spreadFully(): void {
    while (this.visit());
  }

  /** Passes one row's reason on, unless none is waiting. */
  private visit(): boolean {
    const { byColumn, byRow } = this;
    const { start, index, value } = this.rows;
    if (this.next === this.queue.length) return false;
    const i = this.queue[this.next++];
    this.waiting[i] = 0;
    this.visits[i]++;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const part = Math.abs(value[p]) * byRow[i];
      if (!(part > 2 * byColumn[index[p]])) continue;
      byColumn[index[p]] = part;
      this.offerToRows(index[p]);
    }
    return true;
  }

  private offerToRows(j: number): void {
    const { byRow, multipliers, visits } = this;
    const { start, index, value } = this.matrix;
    const reason = this.byColumn[j];
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const most = Math.abs(multipliers[i]);
      if (!(most > 2 * byRow[i]) || value[p] === 0 || visits[i] === MOST_VISITS) continue;
      const share = reason / Math.abs(value[p]);
      if (!(share > 2 * byRow[i])) continue;
      byRow[i] = share < most ? share : most;
      this.enqueue(i);
    }
  }

  private enqueue(i: number): void {
    if (!this.waiting[i]) this.queue.push(i);
    this.waiting[i] = 1;
  }
}

/** Every column's reason, as `Earned` spreads them. */
export function spreadEarned(
  matrix: SparseMatrix,
  multipliers: Float64Array,
  byColumn: Float64Array,
  byRow?: Float64Array,
): Float64Array {
  new Earned(matrix, multipliers, byColumn, byRow).spreadFully();
  return byColumn;
}

/** As much of each amount as a limit accounts for that excludes 0 or has a price. The rest is drift. */
export function calledFor(model: Model, point: Float64Array, prices: Float64Array): Float64Array {
  const { lower, upper, rowLower, rowUpper } = model;
  const byRow = prices.map((price, i) =>
    Math.max(rowLower[i], -rowUpper[i], price && Math.abs((price > 0 ? rowLower : rowUpper)[i])),
  );
  const byVariable = lower.map((min, j) => (min === upper[j] ? 0 : Math.max(0, min, -upper[j])));
  spreadEarned(transposeOnce(model.matrix), point, byRow, byVariable);
  return byVariable;
}
