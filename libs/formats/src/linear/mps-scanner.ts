import { instantiateModule, type Memory } from '#core/numeric/kernels/instantiate.js';
import { LIMITS } from '../limits.js';
import { BINARY } from './binary.generated.js';
import { mpsNumber } from './mps-fields.js';

/** The exports of libs/formats/assembly/mps, where each is described. */
interface Entries {
  room(length: number): number;
  create(length: number, rows: number, columns: number, entries: number): number;
  enter(section: number): void;
  read(at: number, end: number): number;
  hasPlainBounds(): number;
}

/** What the data lines held, with numbers as they were written. Its arrays are views of the scanner. */
export interface Scanned {
  readonly rows: readonly string[];
  /** By row of the file. A constraint is −1 for the objective, and less for other rows of type N. */
  readonly types: string;
  readonly constraintOf: Int32Array;
  readonly limits: Float64Array;
  readonly ranges: Float64Array;
  readonly columns: readonly string[];
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly isSorted: boolean;
}

const PIECE = 1 << 16;
const NEWLINE = 10;
/** No name or entry takes fewer bytes. */
const SHORTEST = 4;

/** The compiled reader of data lines, which needs no warming up. It reads one file. */
export class MpsScanner {
  private readonly entries: Entries;
  private readonly memory: Memory;
  private readonly sections: number;
  private readonly piece: Buffer;

  constructor(private readonly bytes: Uint8Array) {
    const numberAt = (from: number, to: number): number => mpsNumber(this.inPiece(from, to));
    const { exports, memory } = instantiateModule(BINARY, { imports: { line: { numberAt } } });
    const entries = (this.entries = exports as Entries);
    this.memory = memory;
    const piece = entries.room(PIECE + 1);
    this.piece = Buffer.from(memory.buffer, piece, PIECE + 1);
    const room = ({ most }: { most: number }): number =>
      Math.min(most, Math.ceil(bytes.length / SHORTEST));
    const { constraints, variables, nonZeros } = LIMITS;
    this.sections = entries.create(
      bytes.length,
      room(constraints),
      room(variables),
      room(nonZeros),
    );
  }

  /** Data lines are from now on of this section, by its place in a file. */
  enter(section: number): void {
    this.entries.enter(section);
  }

  /** Lines that are no data go to `readOther`. Gives nothing where a line is not plain. */
  scan(readOther: (line: string) => boolean): Scanned | undefined {
    const { bytes, piece, entries } = this;
    for (let from = 0, to: number; from < bytes.length; from = to) {
      const isLast = from + PIECE >= bytes.length;
      to = isLast ? bytes.length : bytes.lastIndexOf(NEWLINE, from + PIECE - 1) + 1;
      if (to <= from) return undefined;
      piece.set(bytes.subarray(from, to));
      piece[to - from] = NEWLINE;
      const end = piece.byteOffset + to - from;
      for (let at = entries.read(piece.byteOffset, end); at < end; at = entries.read(at, end)) {
        if (at === 0) return undefined;
        const next = piece.byteOffset + piece.indexOf(NEWLINE, at - piece.byteOffset);
        if (!readOther(this.inPiece(at, next).replace(/\r$/, ''))) return undefined;
        at = next + 1;
      }
    }
    return entries.hasPlainBounds() ? this.result() : undefined;
  }

  private inPiece(from: number, to: number): string {
    const { piece } = this;
    return piece.toString('latin1', from - piece.byteOffset, to - piece.byteOffset);
  }

  private result(): Scanned {
    const { buffer } = this.memory;
    const [
      types,
      constraintOf,
      limits,
      ranges,
      rowNames,
      cost,
      lower,
      upper,
      columnNames,
      ...rest
    ] = new Uint32Array(buffer, this.sections, 13);
    const [rows, columns] = [this.namesAt(rowNames), this.namesAt(columnNames)];
    const start = new Int32Array(buffer, rest[0], columns.length + 1);
    return {
      rows,
      types: Buffer.from(buffer, types, rows.length).toString('latin1'),
      constraintOf: new Int32Array(buffer, constraintOf, rows.length),
      limits: new Float64Array(buffer, limits, rows.length),
      ranges: new Float64Array(buffer, ranges, rows.length),
      columns,
      cost: new Float64Array(buffer, cost, columns.length),
      lower: new Float64Array(buffer, lower, columns.length),
      upper: new Float64Array(buffer, upper, columns.length),
      start,
      index: new Int32Array(buffer, rest[1], start[columns.length]),
      value: new Float64Array(buffer, rest[2], start[columns.length]),
      isSorted: rest[3] !== 0,
    };
  }

  private namesAt(address: number): string[] {
    const { buffer } = this.memory;
    const [size, starts] = new Uint32Array(buffer, address, 2);
    const start = new Uint32Array(buffer, starts, size + 1);
    if (size === 0) return [];
    return Buffer.from(buffer, start[0], start[size] - start[0] - 1)
      .toString('latin1')
      .split('\n');
  }
}
