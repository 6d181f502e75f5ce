import { Bytes, bytes, Ints, ints, Reals, reals } from '../../../core/assembly/simplex/arrays';
import { byteAt, Line } from './line';
import { Names } from './names';

export enum Section {
  Name,
  Sense,
  Rows,
  Columns,
  Limits,
  Ranges,
  Bounds,
}

/** In place of a row's constraint: the objective, and any other row of type N. */
const OBJECTIVE = -1;
const UNUSED = -2;
/** The types of row by their letters, and of bound by a bit each. */
const N = 0x4e;
const E = 0x45;
const L = 0x4c;
const G = 0x47;
const LO = 1;
const UP = 2;
const FX = 4;
const FR = 8;
const MI = 16;
const PL = 32;
/** A longer column is not sorted by insertion. */
const SHORT_COLUMN = 32;

/** What the data lines hold. Each method that reads gives whether its line was plain. */
@unmanaged
export class Sections {
  // The caller reads these, in this order. The first five are by row of the file.
  readonly types: Bytes;
  readonly constraintOf: Ints;
  readonly limits: Reals;
  readonly ranges: Reals;
  readonly rows: Names;
  readonly cost: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  readonly columns: Names;
  readonly start: Ints;
  readonly index: Ints;
  readonly value: Reals;
  isSorted: i32 = 1;

  section: i32 = -1;
  /** The section's one set, or −1 before its first line. */
  set: i32 = -1;
  private readonly sets: Names;
  /** By row: the last column or section that gave it a number. */
  private readonly lastGiver: Ints;
  private readonly boundsGiven: Bytes;
  private constraints: i32 = 0;
  private lastBounded: i32 = 0;

  /** Room that is never written takes no memory. */
  constructor(
    private readonly line: Line,
    length: i32,
    rows: i32,
    columns: i32,
    private readonly mostEntries: i32,
  ) {
    this.types = bytes(rows);
    this.constraintOf = ints(rows);
    this.limits = reals(rows);
    this.ranges = reals(rows);
    this.rows = new Names(line, rows, length);
    this.cost = reals(columns);
    this.lower = reals(columns);
    this.upper = reals(columns);
    this.columns = new Names(line, columns, length);
    this.start = ints(columns + 1);
    this.index = ints(mostEntries);
    this.value = reals(mostEntries);
    this.sets = new Names(line, 4, length);
    this.lastGiver = ints(rows);
    this.boundsGiven = bytes(columns);
  }

  read(): bool {
    const section = this.section;
    const words = this.line.words;
    if (section == Section.Rows) return words == 2 && this.readRow();
    if (section == Section.Bounds) return words > 2 && this.isInSet(1) && this.readBound();
    if (section < Section.Columns || section > Section.Ranges) return false;
    if (words != 3 && words != 5) return false;
    if (section != Section.Columns)
      return this.isInSet(0) && this.readLimit(1) && (words == 3 || this.readLimit(3));
    if (!this.columns.is(0, this.columns.size - 1) && !this.addColumn()) return false;
    return this.readEntry(1) && (words == 3 || this.readEntry(3));
  }

  /** A negative upper bound with no lower one earns a warning. */
  hasPlainBounds(): bool {
    for (let j = 0; j < this.columns.size; j++) {
      if (this.upper[j] < 0 && !((this.boundsGiven[j] as i32) & ~(UP | PL))) return false;
    }
    return true;
  }

  private readRow(): bool {
    const line = this.line;
    const type = byteAt(line.from[0]);
    const row = this.rows.size;
    const isKnown = type == N || type == E || type == L || type == G;
    if (line.to[0] > line.from[0] + 1 || !isKnown || !this.rows.add(1)) return false;
    if (type != N) this.constraintOf[row] = this.constraints++;
    else this.constraintOf[row] = row == this.constraints ? OBJECTIVE : UNUSED;
    this.types[row] = type as i8;
    this.ranges[row] = type == E ? 0 : Infinity;
    return true;
  }

  private addColumn(): bool {
    const j = this.columns.size;
    if (!this.columns.add(0)) return false;
    this.upper[j] = Infinity;
    this.start[j + 1] = this.start[j];
    return true;
  }

  /** The row that a word names, or −1 where there is none or this giver has named it before. */
  private newRow(word: i32, giver: i32): i32 {
    const row = this.rows.find(word);
    if (row < 0 || this.lastGiver[row] == giver) return -1;
    this.lastGiver[row] = giver;
    return row;
  }

  private readEntry(word: i32): bool {
    const index = this.index;
    const value = this.value;
    const j = this.columns.size - 1;
    const row = this.newRow(word, j + 1);
    const entry = this.line.number(word + 1);
    if (row < 0 || !isFinite(entry) || this.start[j + 1] == this.mostEntries) return false;
    const i = this.constraintOf[row];
    if (i == OBJECTIVE) this.cost[j] = entry;
    if (i < 0 || entry == 0) return true;
    let p = this.start[j + 1]++;
    if (p - this.start[j] < SHORT_COLUMN) {
      for (; p > this.start[j] && index[p - 1] > i; p--) {
        index[p] = index[p - 1];
        value[p] = value[p - 1];
      }
    } else if (index[p - 1] > i) this.isSorted = 0;
    index[p] = i;
    value[p] = entry;
    return true;
  }

  private readLimit(word: i32): bool {
    const row = this.newRow(word, -this.section);
    const limit = this.line.number(word + 1);
    if (row < 0 || isNaN(limit)) return false;
    if (this.section == Section.Ranges) this.ranges[row] = limit;
    else this.limits[row] = limit;
    return true;
  }

  private readBound(): bool {
    const line = this.line;
    const type = line.to[0] == line.from[0] + 2 ? boundType(line.from[0]) : 0;
    if (type == 0 || line.words != (type <= FX ? 4 : 3)) return false;
    // Bounds mostly come in the columns' order.
    let j = this.lastBounded;
    if (!this.columns.is(2, j) && !this.columns.is(2, ++j)) j = this.columns.find(2);
    const bound = type <= FX ? line.number(3) : Infinity;
    if (j < 0 || ((this.boundsGiven[j] as i32) & type) != 0 || isNaN(bound)) return false;
    this.lastBounded = j;
    this.boundsGiven[j] |= type as i8;
    if (type & (LO | FX)) this.lower[j] = bound;
    if (type & (MI | FR)) this.lower[j] = -Infinity;
    if (type & (UP | FX | PL | FR)) this.upper[j] = bound;
    return true;
  }

  private isInSet(word: i32): bool {
    if (this.set >= 0) return this.sets.is(word, this.set);
    this.sets.add(word);
    this.set = this.sets.find(word);
    return true;
  }
}

/** By its two letters, or 0. */
function boundType(at: usize): i32 {
  const letters = (byteAt(at) << 8) | byteAt(at + 1);
  if (letters == 0x4c4f) return LO;
  if (letters == 0x5550) return UP;
  if (letters == 0x4658) return FX;
  if (letters == 0x4652) return FR;
  if (letters == 0x4d49) return MI;
  return letters == 0x504c ? PL : 0;
}
