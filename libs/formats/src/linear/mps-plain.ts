// Large MPS files are written by programs, in the plainest way. This reads just those, straight from
// their bytes. At anything else, an error or a cause for a warning too, it leaves the file to mps.ts.
import { isAscii } from 'node:buffer';
import type { Model, Sense } from '#core/model/model.js';
import { type SparseMatrix, transpose } from '#core/numeric/sparse.js';
import { LIMITS } from '../limits.js';
import { senseOf } from '../model/linear.js';
import { asLimit } from './builder.js';
import { ByteLines } from './byte-lines.js';
import { doubled } from './doubled.js';
import { limitsOfRow, mpsNumber } from './mps-fields.js';
import { headingOf } from './mps-sections.js';
import { NameTable } from './name-table.js';

const ORDER = ['NAME', 'OBJSENSE', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'];
const [NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS, ENDATA] = ORDER.keys();
const ROOM = 1024;
/** A longer column is not sorted by insertion. */
const SHORT_COLUMN = 32;

/** In place of a row's number: the objective, and any other row of type N. */
const [OBJECTIVE, UNUSED] = [-1, -2];
/** The types of bound by their two letters, and a bit for each. */
const BOUND_TYPES = ['LO', 'UP', 'FX', 'FR', 'MI', 'PL'];
const BOUND_CODES = BOUND_TYPES.map((type) => 256 * type.charCodeAt(0) + type.charCodeAt(1));
const [LO, UP, FX, FR, MI, PL] = BOUND_TYPES.map((_, k) => 1 << k);

export function parsePlainMps(bytes: Uint8Array): Model | undefined {
  if (!isAscii(bytes)) return undefined;
  const lines = new ByteLines(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  return new PlainReader(lines).read();
}

/** Each method that reads gives whether what it met was plain. */
class PlainReader {
  private section = -1;
  private name?: string;
  private sense: Sense = 'minimize';
  private readonly rows: NameTable;
  private readonly columns: NameTable;
  private readonly sets: NameTable;
  private readonly types: string[] = [];
  /** By row of the file: its constraint, and the last column or section that gave it a number. */
  private constraintOf = new Int32Array(ROOM);
  private lastGiver = new Int32Array();
  private limits = new Float64Array();
  private ranges = new Float64Array();
  /** By column. */
  private cost = new Float64Array(ROOM);
  private lower = new Float64Array();
  private upper = new Float64Array();
  private boundsGiven = new Uint8Array();
  private start = new Int32Array(ROOM);
  private index = new Int32Array(ROOM);
  private value = new Float64Array(ROOM);
  private entries = 0;
  private isSorted = true;
  private lastBounded = 0;
  private set = -1;

  constructor(private readonly lines: ByteLines) {
    this.rows = new NameTable(lines, LIMITS.constraints.most);
    this.columns = new NameTable(lines, LIMITS.variables.most);
    this.sets = new NameTable(lines, ORDER.length);
  }

  read(): Model | undefined {
    const { lines } = this;
    // Each section has a loop of its own, which is then compiled only once.
    for (lines.next(); !lines.atEnd;) {
      const { section } = this;
      let isPlain: boolean;
      if (!lines.isIndented) isPlain = this.readMargin();
      else if (section === ROWS) isPlain = this.readRows();
      else if (section === COLUMNS) isPlain = this.readColumns();
      else if (section === RHS || section === RANGES) isPlain = this.readLimits();
      else if (section === BOUNDS) isPlain = this.readBounds();
      else {
        isPlain = section === OBJSENSE && lines.words === 1 && this.readSense(lines.word(0));
        lines.next();
      }
      if (!isPlain) return undefined;
    }
    return this.section === ENDATA ? this.build() : undefined;
  }

  private readMargin(): boolean {
    const line = this.lines.text();
    this.lines.next();
    if (line.includes('\r') || line.includes('\0')) return false;
    if (line.startsWith('*')) return !line.startsWith('*SENSE');
    const heading = headingOf(line);
    const section = ORDER.indexOf(heading?.section ?? '');
    if (!heading || section <= this.section) return false;
    if (this.section <= ROWS) this.endRows();
    if (this.section <= COLUMNS) this.endColumns();
    this.section = section;
    this.set = -1;
    if (section === NAME) this.name = heading.rest || undefined;
    return section !== OBJSENSE || !heading.rest || this.readSense(heading.rest);
  }

  private readRows(): boolean {
    const { lines } = this;
    for (; lines.isIndented; lines.next()) if (lines.words !== 2 || !this.readRow()) return false;
    return true;
  }

  private readColumns(): boolean {
    const { lines, columns } = this;
    for (; lines.isIndented; lines.next()) {
      if (lines.words !== 3 && lines.words !== 5) return false;
      if (!columns.is(0, columns.size - 1) && !this.addColumn()) return false;
      for (let word = 1; word < lines.words; word += 2) if (!this.readEntry(word)) return false;
    }
    return true;
  }

  private readLimits(): boolean {
    const { lines } = this;
    for (; lines.isIndented; lines.next()) {
      if ((lines.words !== 3 && lines.words !== 5) || !this.isInSet(0)) return false;
      for (let word = 1; word < lines.words; word += 2) if (!this.readLimit(word)) return false;
    }
    return true;
  }

  private readBounds(): boolean {
    const { lines } = this;
    for (; lines.isIndented; lines.next()) {
      if (lines.words < 3 || !this.isInSet(1) || !this.readBound()) return false;
    }
    return true;
  }

  private endRows(): void {
    this.lastGiver = new Int32Array(this.rows.size);
    this.limits = new Float64Array(this.rows.size);
    this.ranges = new Float64Array(this.rows.size).fill(NaN);
  }

  private endColumns(): void {
    this.lower = new Float64Array(this.columns.size);
    this.upper = new Float64Array(this.columns.size).fill(Infinity);
    this.boundsGiven = new Uint8Array(this.columns.size);
  }

  private readSense(word: string): boolean {
    const sense = senseOf(word);
    if (sense) this.sense = sense;
    return sense !== undefined;
  }

  private readRow(): boolean {
    const { lines, rows, types } = this;
    const type = String.fromCharCode(lines.bytes[lines.from[0]]);
    if (lines.to[0] > lines.from[0] + 1 || !'NELG'.includes(type) || !rows.add(1)) return false;
    const row = rows.size - 1;
    if (row === this.constraintOf.length) this.constraintOf = doubled(this.constraintOf);
    if (type !== 'N') this.constraintOf[row] = types.push(type) - 1;
    else this.constraintOf[row] = row === types.length ? OBJECTIVE : UNUSED;
    return true;
  }

  private addColumn(): boolean {
    const j = this.columns.size;
    if (!this.columns.add(0)) return false;
    if (j + 1 === this.start.length)
      [this.start, this.cost] = [doubled(this.start), doubled(this.cost)];
    this.start[j + 1] = this.entries;
    return true;
  }

  /** The row that a word names, or −1 where there is none or this giver has named it before. */
  private newRow(word: number, giver: number): number {
    const row = this.rows.find(word);
    if (row < 0 || this.lastGiver[row] === giver) return -1;
    this.lastGiver[row] = giver;
    return row;
  }

  private readEntry(word: number): boolean {
    if (this.entries === this.index.length) {
      [this.index, this.value] = [doubled(this.index), doubled(this.value)];
    }
    const { index, value, start } = this;
    const j = this.columns.size - 1;
    const row = this.newRow(word, j + 1);
    const entry = this.number(word + 1);
    if (row < 0 || !Number.isFinite(entry) || this.entries === LIMITS.nonZeros.most) return false;
    const i = this.constraintOf[row];
    if (i === OBJECTIVE) this.cost[j] = entry;
    if (i < 0 || entry === 0) return true;
    let p = this.entries++;
    if (p - start[j] < SHORT_COLUMN) {
      for (; p > start[j] && index[p - 1] > i; p--) {
        index[p] = index[p - 1];
        value[p] = value[p - 1];
      }
    } else if (index[p - 1] > i) this.isSorted = false;
    index[p] = i;
    value[p] = entry;
    start[j + 1] = this.entries;
    return true;
  }

  private readLimit(word: number): boolean {
    const row = this.newRow(word, -this.section);
    const limit = this.number(word + 1);
    if (row < 0 || Number.isNaN(limit)) return false;
    (this.section === RANGES ? this.ranges : this.limits)[row] = limit;
    return true;
  }

  private readBound(): boolean {
    const { lines, columns, lastBounded } = this;
    const at = lines.from[0];
    const place = BOUND_CODES.indexOf(256 * lines.bytes[at] + lines.bytes[at + 1]);
    const type = 1 << place;
    if (place < 0 || lines.to[0] !== at + 2 || lines.words !== (type <= FX ? 4 : 3)) return false;
    const next = columns.is(2, lastBounded) ? lastBounded : lastBounded + 1;
    const j = (this.lastBounded =
      next === lastBounded || columns.is(2, next) ? next : columns.find(2));
    const bound = type <= FX ? asLimit(this.number(3)) : Infinity;
    if (j < 0 || this.boundsGiven[j] & type || Number.isNaN(bound)) return false;
    this.boundsGiven[j] |= type;
    if (type & (LO | FX)) this.lower[j] = bound;
    if (type & (MI | FR)) this.lower[j] = -Infinity;
    if (type & (UP | FX | PL | FR)) this.upper[j] = bound;
    return true;
  }

  private isInSet(word: number): boolean {
    if (this.set >= 0) return this.sets.is(word, this.set);
    this.sets.add(word);
    this.set = this.sets.find(word);
    return true;
  }

  private number(word: number): number {
    const value = this.lines.decimal(word);
    return Number.isNaN(value) ? mpsNumber(this.lines.word(word)) : value;
  }

  private build(): Model | undefined {
    const { constraintOf, types, lower, upper, boundsGiven } = this;
    const columns = this.columns.size;
    for (let j = 0; j < columns; j++) {
      if (lower[j] === Infinity || upper[j] === -Infinity) return undefined;
      if (upper[j] < 0 && !(boundsGiven[j] & ~(UP | PL))) return undefined;
    }
    const [rowLower, rowUpper] = [new Float64Array(types.length), new Float64Array(types.length)];
    let constant = 0;
    for (let row = 0; row < this.rows.size; row++) {
      const i = constraintOf[row];
      if (i === OBJECTIVE) constant -= this.limits[row];
      if (i < 0) continue;
      const unranged = types[i] === 'E' ? 0 : Infinity;
      const range = Number.isNaN(this.ranges[row]) ? unranged : asLimit(this.ranges[row]);
      const limits = limitsOfRow(types[i], asLimit(this.limits[row]), range);
      rowLower[i] = limits[0];
      rowUpper[i] = limits[1];
      if (!(rowLower[i] < Infinity && rowUpper[i] > -Infinity)) return undefined;
    }
    if (!Number.isFinite(constant)) return undefined;
    return {
      name: this.name,
      sense: this.sense,
      constant,
      variables: this.columns.names(),
      constraints: this.rows.names().filter((_, row) => constraintOf[row] >= 0),
      cost: this.cost.slice(0, columns),
      lower,
      upper,
      rowLower,
      rowUpper,
      matrix: this.matrix(),
      terms: [],
    };
  }

  private matrix(): SparseMatrix {
    const [rows, columns] = [this.types.length, this.columns.size];
    const start = this.start.slice(0, columns + 1);
    const [index, value] = [this.index.slice(0, this.entries), this.value.slice(0, this.entries)];
    const matrix = { rows, columns, start, index, value };
    return this.isSorted ? matrix : transpose(transpose(matrix));
  }
}
