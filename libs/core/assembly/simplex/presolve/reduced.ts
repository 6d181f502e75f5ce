// An LP as presolve cuts it down. Lines are only marked as gone, and lists are tidied when they are read.
import { Bytes, bytes, Ints, ints, Reals, reals } from '../arrays';
import { ENTRY, indexAt, List, Lists, setEntry, valueAt } from '../lists';
import { Program } from '../program';

/** A sum that keeps less than this share of its parts is zero. */
export const CANCELLED: f64 = 1e-13;

/** As in a `Program`, the variables are the columns and then the rows. */
@unmanaged
export class Reduced {
  readonly columns: i32;
  readonly size: i32;
  /** By variable: a column's entries by their rows' variables, or a row's by their columns. */
  readonly lines: Lists;
  /** The entries of each line whose other line is not gone. */
  readonly count: Ints;
  readonly isGone: Bytes;
  /** Whether a row, or a bound in it, has changed since this was last cleared. */
  readonly isChanged: Bytes;
  readonly cost: Reals;
  readonly lower: Reals;
  readonly upper: Reals;

  constructor(program: Program) {
    const columns = program.columns;
    const size = columns + program.rows;
    this.columns = columns;
    this.size = size;
    this.lines = Lists.of(size);
    this.count = ints(size);
    this.isGone = bytes(size);
    this.isChanged = bytes(size).fill(1, size);
    this.cost = reals(columns).copy(program.cost, columns);
    this.lower = reals(size).copy(program.lower, size);
    this.upper = reals(size).copy(program.upper, size);
    this.load(program);
  }

  /** A line without the entries that are gone. Once it is gone itself, it stays as it was. */
  @inline
  line(k: i32): List {
    const list = this.lines[k];
    if (list.first + (this.count[k] as usize) * ENTRY != list.end) this.tidy(list);
    return list;
  }

  remove(k: i32): void {
    const list = this.line(k);
    this.isGone[k] = 1;
    for (let e = list.first, end = list.end; e < end; e += ENTRY) {
      this.count[indexAt(e)]--;
      this.isChanged[indexAt(e)] = 1;
    }
  }

  /** Moves a row's limits, as when an amount is taken out of it. */
  @inline
  shift(row: i32, amount: f64): void {
    this.lower[row] = sum(this.lower[row], -amount);
    this.upper[row] = sum(this.upper[row], -amount);
  }

  addToEntry(row: i32, column: i32, amount: f64): void {
    const byColumn = this.lines[column];
    const byRow = this.lines[row];
    const entry = byColumn.find(row);
    if (!entry) {
      byColumn.push(row, amount);
      byRow.push(column, amount);
      this.count[row]++;
      this.count[column]++;
      return;
    }
    const value = sum(valueAt(entry), amount);
    if (value != 0) {
      setEntry(entry, row, value);
      setEntry(byRow.find(column), column, value);
      return;
    }
    byColumn.remove(entry);
    byRow.remove(byRow.find(column));
    this.count[row]--;
    this.count[column]--;
  }

  /** What is left, as an LP of its own. */
  toProgram(): Program {
    const place = ints(this.size);
    let columns = 0;
    let rows = 0;
    let entries = 0;
    for (let k = 0; k < this.size; k++) {
      if (this.isGone[k]) continue;
      place[k] = k < this.columns ? columns++ : rows++;
      if (k < this.columns) entries += this.count[k];
    }
    const program = new Program(rows, columns, entries);
    for (let k = 0, next = 0, p = 0; k < this.size; k++) {
      if (this.isGone[k]) continue;
      program.lower[next] = this.lower[k];
      program.upper[next++] = this.upper[k];
      if (k >= this.columns) continue;
      program.cost[place[k]] = this.cost[k];
      const list = this.line(k);
      for (let e = list.first, end = list.end; e < end; e += ENTRY) {
        program.index[p] = place[indexAt(e)];
        program.value[p++] = valueAt(e);
      }
      program.start[next] = p;
    }
    return program;
  }

  private load(program: Program): void {
    const count = this.count;
    const columns = this.columns;
    for (let p = 0, end = program.start[columns]; p < end; p++) {
      count[columns + program.index[p]] += i32(program.value[p] != 0);
    }
    for (let row = columns; row < this.size; row++) this.lines[row].reserve(count[row]);
    for (let j = 0; j < columns; j++) {
      this.lines[j].reserve(program.start[j + 1] - program.start[j]);
      for (let p = program.start[j], end = program.start[j + 1]; p < end; p++) {
        if (program.value[p] == 0) continue;
        this.lines[j].push(columns + program.index[p], program.value[p]);
        this.lines[columns + program.index[p]].push(j, program.value[p]);
        count[j]++;
      }
    }
  }

  private tidy(list: List): void {
    let out = list.first;
    for (let e = list.first, end = list.end; e < end; e += ENTRY) {
      if (this.isGone[indexAt(e)]) continue;
      setEntry(out, indexAt(e), valueAt(e));
      out += ENTRY;
    }
    list.end = out;
  }
}

export function sum(a: f64, b: f64): f64 {
  return abs(a + b) < CANCELLED * abs(a) ? 0 : a + b;
}
