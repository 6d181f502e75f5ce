import type { Arena } from '../kernels/arena.js';
import { Cholesky } from './cholesky.js';
import { rowGraph } from './graph.js';
import { PanelSquare } from './panel-square.js';
import type { SparseMatrix } from '../sparse.js';
import { analyse, fullStructure } from './symbolic.js';

const SPARSE = 0;
/** Stored in full, where so many columns are dense that A W Aᵀ is too. */
const PANEL = 1;
/** One of a few dense columns, kept out of the sparse factor. */
const APART = 2;
const MOST_APART = 64;

/**
 * A matrix A laid out for the kernels, with the factor of A W Aᵀ for diagonal weights W. Rows are
 * in the factor's order: see `placeOf`. The analysis is done once; values may be loaded anew.
 */
export class NormalSystem {
  readonly rows: number;
  readonly columns: number;
  readonly placeOf: Int32Array;
  readonly cholesky: Cholesky;
  /** Multiplications in one product with A, and in one factorisation, as if all were sparse. */
  readonly productWork: number;
  readonly factorWork: number;
  /** Changes whenever the values or the factor do. */
  version = 0;
  private readonly kinds: Uint8Array;
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  /** The sparse columns' entries, then the panel. */
  private readonly value: Float64Array;
  private readonly panel: Float64Array;
  /** For each entry of the given matrix, its place in `value`. */
  private readonly slot: Int32Array;
  private readonly rowStart: Int32Array;
  private readonly rowEntries: Int32Array;
  private readonly panelColumns: Int32Array;
  /** How many of the columns before each are in the panel. */
  private readonly panelBefore: Int32Array;
  private readonly panelSquare?: PanelSquare;
  private readonly apartColumns: Int32Array;
  private readonly apartWeights: Float64Array;

  /** `followers` gives, for some columns, one with a negative weight that must not be added first. */
  constructor(
    private readonly arena: Arena,
    private readonly pattern: SparseMatrix,
    followers?: ReadonlyMap<number, number>,
  ) {
    const { rows, columns } = pattern;
    this.rows = rows;
    this.columns = columns;
    const { kinds, panel, apart } = classify(pattern, followers);
    this.kinds = kinds;
    const structure = panel.length > 0 ? fullStructure(rows) : analyse(rowGraph(pattern, kinds));
    this.placeOf = structure.placeOf;
    this.cholesky = new Cholesky(arena, structure, apart.length);
    this.panelColumns = arena.integersOf(panel);
    this.apartColumns = Int32Array.from(apart);
    this.apartWeights = arena.reals(apart.length);
    this.start = arena.integers(columns + 1);
    this.panelBefore = arena.integers(columns + 1);
    let squares = 0;
    for (let j = 0; j < columns; j++) {
      const count = pattern.start[j + 1] - pattern.start[j];
      this.start[j + 1] = this.start[j] + (kinds[j] === PANEL ? 0 : count);
      this.panelBefore[j + 1] = this.panelBefore[j] + (kinds[j] === PANEL ? 1 : 0);
      if (kinds[j] === SPARSE) squares += (count * count) / 2;
    }
    const count = this.start[columns];
    this.index = arena.integers(count);
    this.value = arena.reals(count + rows * panel.length);
    this.panel = this.value.subarray(count);
    if (panel.length > 0)
      this.panelSquare = new PanelSquare(arena, this.cholesky, this.panel, this.panelColumns);
    this.slot = arena.integers(pattern.start[columns]);
    this.rowStart = arena.integers(rows + 1);
    this.rowEntries = arena.integers(2 * count);
    this.arrange();
    this.productWork = count + this.panel.length / 4;
    this.factorWork = squares + (this.cholesky.factorWork + (this.panel.length * rows) / 2) / 8;
    this.load(pattern.value);
  }

  get isDense(): boolean {
    return this.panel.length > 0;
  }

  /** Takes new values for the same pattern. */
  load(values: Float64Array): void {
    const { slot, value } = this;
    this.version++;
    this.panelSquare?.forget();
    for (let p = 0; p < slot.length; p++) value[slot[p]] = values[p];
  }

  /** Sets column j from a full vector that is zero off the column's pattern, and zeroes that. */
  moveIntoColumn(j: number, full: Float64Array): void {
    const { slot, value, placeOf } = this;
    const { start, index } = this.pattern;
    this.panelSquare?.forget();
    for (let p = start[j]; p < start[j + 1]; p++) {
      value[slot[p]] = full[placeOf[index[p]]];
      full[placeOf[index[p]]] = 0;
    }
  }

  /** into += A x, over a range of columns */
  addProduct(x: Float64Array, into: Float64Array, first = 0, last = x.length): void {
    const { kernels } = this.arena;
    const { start, index, value, panel, panelColumns, panelBefore } = this;
    // prettier-ignore
    kernels.addSparseProduct(start.byteOffset, index.byteOffset, value.byteOffset, first, last, x.byteOffset, into.byteOffset);
    if (panel.length === 0) return;
    // prettier-ignore
    kernels.addPanelProduct(panel.byteOffset, this.rows, panelColumns.byteOffset, panelBefore[first], panelBefore[last], x.byteOffset, into.byteOffset);
  }

  /** into = Aᵀ y, for as many columns as `into` is long */
  transposedProduct(y: Float64Array, into: Float64Array): void {
    const { kernels } = this.arena;
    const { start, index, value, panel, panelColumns, panelBefore } = this;
    // prettier-ignore
    kernels.sparseTransposedProduct(start.byteOffset, index.byteOffset, value.byteOffset, into.length, y.byteOffset, into.byteOffset);
    if (panel.length === 0) return;
    // prettier-ignore
    kernels.panelTransposedProduct(panel.byteOffset, this.rows, panelColumns.byteOffset, panelBefore[into.length], y.byteOffset, into.byteOffset);
  }

  /** Factors A W Aᵀ. Its diagonal is raised by the share `damping`. */
  factor(weights: Float64Array, damping: number): void {
    const { kernels } = this.arena;
    const { cholesky, start, index, value, apartColumns } = this;
    const { address, supernodes } = cholesky;
    this.version++;
    if (this.panelSquare) this.panelSquare.form(weights);
    else this.arena.clear(cholesky.entries);
    // prettier-ignore
    kernels.addSparseSquare(address, supernodes, start.byteOffset, index.byteOffset, value.byteOffset, this.rowStart.byteOffset, this.rowEntries.byteOffset, weights.byteOffset);
    for (let k = 0; k < apartColumns.length; k++) {
      const j = apartColumns[k];
      const rankOne = cholesky.rankOnes[k];
      this.arena.clear(rankOne);
      for (let p = start[j]; p < start[j + 1]; p++) rankOne[index[p]] = value[p];
      this.apartWeights[k] = weights[j];
    }
    cholesky.factor(this.apartWeights, damping);
  }

  /** Renumbers the rows. Going through the entries row by row leaves each column sorted. */
  private arrange(): void {
    const { rows, columns, kinds, placeOf, slot, rowStart, rowEntries } = this;
    const { start, index } = this.pattern;
    for (let j = 0; j < columns; j++) {
      if (kinds[j] !== SPARSE) continue;
      for (let p = start[j]; p < start[j + 1]; p++) rowStart[placeOf[index[p]] + 1]++;
    }
    for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
    const nextInRow = rowStart.slice();
    for (let j = 0; j < columns; j++) {
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const row = placeOf[index[p]];
        if (kinds[j] === SPARSE) {
          const q = 2 * nextInRow[row]++;
          rowEntries[q] = j;
          rowEntries[q + 1] = p;
        } else if (kinds[j] === PANEL) {
          slot[p] = this.index.length + this.panelBefore[j] * rows + row;
        } else {
          slot[p] = this.start[j] + p - start[j];
          this.index[slot[p]] = row;
        }
      }
    }
    const nextInColumn = this.start.slice();
    for (let row = 0; row < rows; row++) {
      for (let q = 2 * rowStart[row]; q < 2 * rowStart[row + 1]; q += 2) {
        const place = nextInColumn[rowEntries[q]]++;
        slot[rowEntries[q + 1]] = place;
        rowEntries[q + 1] = place;
        this.index[place] = row;
      }
    }
  }
}

function classify(
  { rows, columns, start }: SparseMatrix,
  followers?: ReadonlyMap<number, number>,
): {
  kinds: Uint8Array;
  panel: number[];
  apart: number[];
} {
  const count = (j: number): number => start[j + 1] - start[j];
  const long = Math.max(40, 3 * Math.sqrt(rows));
  let panel: number[] = [];
  let apart: number[] = [];
  for (let j = 0; j < columns; j++) {
    if (count(j) >= Math.max(6, rows / 5)) panel.push(j);
    if (count(j) >= long) apart.push(j);
  }
  if (panel.length < Math.min(MOST_APART, rows / 4 + 1)) panel = [];
  if (panel.length > 0) apart = [];
  if (apart.length > MOST_APART) {
    // Setting some apart helps only if those that stay are much sparser.
    const staying = count(apart.sort((a, b) => count(b) - count(a))[MOST_APART]);
    apart = apart.filter((j) => count(j) > 2 * staying);
  }
  const last = apart.flatMap((j) => followers?.get(j) ?? []);
  apart = [...apart.filter((j) => !last.includes(j)), ...last];
  const kinds = new Uint8Array(columns);
  for (const j of panel) kinds[j] = PANEL;
  for (const j of apart) kinds[j] = APART;
  return { kinds, panel, apart };
}
