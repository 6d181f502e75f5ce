// LU of what singletons leave of a basis, by Markowitz's rule (1957) with threshold pivoting.
import { Bytes, bytes, Ints, ints, Reals, reals } from './arrays';
import { ENTRY, indexAt, Lists, setEntry, valueAt } from './lists';
import { SINGULAR } from './singletons';
import { TINY } from './sparse-vector';
import { Triangles } from './triangles';

/** A pivot is at least this share of its column's largest entry. */
const THRESHOLD: f64 = 0.1;
const LINES_SEARCHED = 4;

/** Rows or columns, chained by their lengths. The chain of length c begins at `lines + c`. */
@unmanaged
class Chains {
  readonly next: Ints;
  private readonly previous: Ints;

  constructor(private readonly lines: i32) {
    this.next = ints(2 * lines + 2);
    this.previous = ints(2 * lines + 2);
  }

  reset(longest: i32): void {
    for (let length = 0; length <= longest; length++) this.next[this.lines + length] = -1;
  }

  @inline
  first(length: i32): i32 {
    return this.next[this.lines + length];
  }

  @inline
  insert(line: i32, length: i32): void {
    const next = this.first(length);
    this.next[line] = next;
    this.previous[line] = this.lines + length;
    this.next[this.lines + length] = line;
    if (next >= 0) this.previous[next] = line;
  }

  @inline
  remove(line: i32): void {
    const next = this.next[line];
    this.next[this.previous[line]] = next;
    if (next >= 0) this.previous[next] = this.previous[line];
  }
}

@unmanaged
export class Nucleus {
  /** The bytes of entries that the last factorisation went through. */
  work: f64 = 0;
  /** The active entries. Rows hold only their pattern. */
  private readonly columns: Lists;
  private readonly rows: Lists;
  /** By column: its part of U so far. */
  private readonly above: Lists;
  /** By column: its largest active entry, or −1 where that is not known. */
  private readonly largest: Reals;
  private readonly columnChains: Chains;
  private readonly rowChains: Chains;
  /** By row: its entry in the pivot's column of L, and whether the column in hand has that row. */
  private readonly multiplier: Reals;
  private readonly isMet: Bytes;
  private pivotRow: i32 = 0;
  private pivotColumn: i32 = 0;
  private merit: f64 = 0;

  constructor(
    private readonly matrix: Lists,
    private readonly height: i32,
    private readonly triangles: Triangles,
  ) {
    this.columns = Lists.of(height);
    this.rows = Lists.of(height);
    this.above = Lists.of(height);
    this.largest = reals(height);
    this.columnChains = new Chains(height);
    this.rowChains = new Chains(height);
    this.multiplier = reals(height);
    this.isMet = bytes(height);
  }

  /** Pivots on as many of these variables as are independent, and writes −1 in their places. */
  factorise(variables: Ints, size: i32): void {
    this.work = 0;
    if (size == 0) return;
    this.load(variables, size);
    for (let left = size; left > 0 && this.choosePivot(left); left--) {
      this.eliminate(variables[this.pivotColumn]);
      variables[this.pivotColumn] = -1;
    }
  }

  private load(variables: Ints, size: i32): void {
    const triangles = this.triangles;
    const positionOf = triangles.positionOf;
    this.columnChains.reset(size);
    this.rowChains.reset(size);
    for (let i = 0; i < this.height; i++) if (positionOf[i] < 0) this.rows[i].reserve(6);
    for (let k = 0; k < size; k++) {
      const given = this.matrix[variables[k]];
      const column = this.columns[k];
      column.reserve(given.length + 2);
      this.above[k].reserve(given.length + 2);
      for (let e = given.first, end = given.end; e < end; e += ENTRY) {
        const i = indexAt(e);
        if (positionOf[i] >= 0) this.above[k].push(positionOf[i], -valueAt(e));
        else {
          column.push(i, valueAt(e));
          this.rows[i].push(k, 0);
        }
      }
      this.largest[k] = -1;
      this.columnChains.insert(k, column.length);
    }
    for (let i = 0; i < this.height; i++) {
      if (positionOf[i] < 0) this.rowChains.insert(i, this.rows[i].length);
    }
  }

  private choosePivot(longest: i32): bool {
    this.merit = Infinity;
    let searched = 0;
    for (let length = 1; length <= longest; length++) {
      const enough = ((length - 1) as f64) * ((length - 1) as f64) + 1;
      for (let k = this.columnChains.first(length); k >= 0; k = this.columnChains.next[k]) {
        const column = this.columns[k];
        for (let e = column.first; e < column.end; e += ENTRY) this.consider(k, e);
        if (this.merit < enough || (++searched >= LINES_SEARCHED && this.merit < Infinity))
          return true;
      }
      for (let i = this.rowChains.first(length); i >= 0; i = this.rowChains.next[i]) {
        const row = this.rows[i];
        for (let e = row.first; e < row.end; e += ENTRY) {
          const column = this.columns[indexAt(e)];
          if (((length - 1) as f64) * ((column.length - 1) as f64) < this.merit)
            this.consider(indexAt(e), column.find(i));
        }
        if (this.merit < enough || (++searched >= LINES_SEARCHED && this.merit < Infinity))
          return true;
      }
    }
    return this.merit < Infinity;
  }

  /** The least fill wins, and ties go to the larger entry. */
  @inline
  private consider(k: i32, entry: usize): void {
    const column = this.columns[k];
    if (this.largest[k] < 0) this.largest[k] = column.largest;
    const size = abs(valueAt(entry));
    const share = size / this.largest[k];
    const fill = ((this.rows[indexAt(entry)].length - 1) as f64) * ((column.length - 1) as f64);
    if (share >= THRESHOLD && size >= SINGULAR && fill + 1 - share < this.merit) {
      this.merit = fill + 1 - share;
      this.pivotRow = indexAt(entry);
      this.pivotColumn = k;
    }
  }

  private eliminate(variable: i32): void {
    const triangles = this.triangles;
    const pivotRow = this.pivotRow;
    const pivotColumn = this.pivotColumn;
    const column = this.columns[pivotColumn];
    const pivot = valueAt(column.find(pivotRow));
    const position = triangles.addPivot(pivotRow, variable, pivot);
    const above = this.above[pivotColumn];
    const upper = triangles.upper[position];
    upper.reserve(above.length);
    for (let e = above.first; e < above.end; e += ENTRY) upper.push(indexAt(e), valueAt(e));
    const lower = triangles.lower[position];
    lower.reserve(column.length - 1);
    this.columnChains.remove(pivotColumn);
    for (let e = column.first; e < column.end; e += ENTRY) {
      const i = indexAt(e);
      this.rowChains.remove(i);
      this.rows[i].remove(this.rows[i].find(pivotColumn));
      if (i != pivotRow) lower.push(i, (this.multiplier[i] = -valueAt(e) / pivot));
    }
    const row = this.rows[pivotRow];
    for (let e = row.first; e < row.end; e += ENTRY) this.updateColumn(indexAt(e), position);
    for (let e = lower.first; e < lower.end; e += ENTRY) {
      this.multiplier[indexAt(e)] = 0;
      this.rowChains.insert(indexAt(e), this.rows[indexAt(e)].length);
    }
  }

  private updateColumn(k: i32, position: i32): void {
    const multiplier = this.multiplier;
    const isMet = this.isMet;
    const column = this.columns[k];
    const lower = this.triangles.lower[position];
    const inPivotRow = column.find(this.pivotRow);
    const amount = valueAt(inPivotRow);
    column.remove(inPivotRow);
    this.above[k].push(position, -amount);
    for (let e = column.first; e < column.end; e += ENTRY) {
      const i = indexAt(e);
      if (multiplier[i] == 0) continue;
      const before = valueAt(e);
      const after = before + amount * multiplier[i];
      isMet[i] = 1;
      if (abs(after) > TINY * abs(before)) setEntry(e, i, after);
      else {
        this.rows[i].remove(this.rows[i].find(k));
        column.remove(e);
        e -= ENTRY;
      }
    }
    for (let e = lower.first, end = lower.end; e < end; e += ENTRY) {
      const i = indexAt(e);
      if (isMet[i]) isMet[i] = 0;
      else if (valueAt(e) != 0) {
        column.push(i, amount * valueAt(e));
        this.rows[i].push(k, 0);
      }
    }
    this.work += (column.end - column.first + lower.end - lower.first + 8 * ENTRY) as f64;
    this.largest[k] = -1;
    this.columnChains.remove(k);
    this.columnChains.insert(k, column.length);
  }
}
