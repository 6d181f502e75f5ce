// Solves with the basis, and updates its LU (Forrest and Tomlin, 1972). The entering variable takes
// a new position after all others, so an update only adds a row to L and a column to U.
import { arenaTop, freeFrom } from './arena';
import { Bytes } from './arrays';
import { ENTRY, indexAt, Lists, setEntry, valueAt } from './lists';
import { Nucleus } from './nucleus';
import { AT_LOWER, BASIC } from './program';
import { Singletons } from './singletons';
import { SparseVector } from './sparse-vector';
import { Triangles } from './triangles';

/** Factorising, and computing all values again, costs as much as so many entries of a solve each. */
const EFFORT: f64 = 7;

export function positionsFor(rows: i32): i32 {
  return rows + min(2000, 100 + rows / 8);
}

@unmanaged
export class Factor {
  readonly triangles: Triangles;
  /** The entries that all solves and factorisations have gone through. */
  work: f64 = 0;
  /** The next factorisation frees the arena from here up. */
  floor: usize = 0;
  private readonly lowerRows: Lists;
  private readonly upperRows: Lists;
  private readonly singletons: Singletons;
  private readonly nucleus: Nucleus;
  private entries: f64 = 0;
  private added: f64 = 0;
  /** The work that updates may yet add to solves before factorising would have been cheaper. */
  private credit: f64 = 0;

  /** `matrix` is the columns of [A −I]. */
  constructor(
    matrix: Lists,
    private readonly rows: i32,
    private readonly columns: i32,
    entries: i32,
  ) {
    const positions = positionsFor(rows);
    const triangles = new Triangles(rows, positions);
    this.triangles = triangles;
    this.lowerRows = Lists.of(positions);
    this.upperRows = Lists.of(positions);
    this.singletons = new Singletons(matrix, rows, columns, entries, triangles);
    this.nucleus = new Nucleus(matrix, rows, triangles);
  }

  get updates(): i32 {
    return this.triangles.size - this.rows;
  }

  get isDue(): bool {
    return this.triangles.size == positionsFor(this.rows) || this.credit < 0;
  }

  /** Frees the entries, and all that was put on the arena after them. */
  discard(): void {
    if (this.floor) freeFrom(this.floor);
    this.floor = 0;
  }

  /** The basis must have one variable a row. Gives false if it was singular and is now repaired. */
  factorise(status: Bytes): bool {
    const triangles = this.triangles;
    const singletons = this.singletons;
    const rows = this.rows;
    this.discard();
    this.floor = arenaTop();
    triangles.lower.empty(triangles.size);
    triangles.upper.empty(triangles.size);
    this.lowerRows.empty(triangles.size);
    this.upperRows.empty(triangles.size);
    triangles.size = 0;
    singletons.take(status);
    this.nucleus.factorise(singletons.basics, singletons.left);
    const isRegular = triangles.size == rows;
    if (!isRegular) this.repair(status);
    for (let position = 0; position < rows; position++) {
      const list = triangles.lower[position];
      for (let e = list.first, end = list.end; e < end; e += ENTRY) {
        setEntry(e, triangles.positionOf[indexAt(e)], valueAt(e));
      }
    }
    const inLower = this.lowerRows.transpose(rows, triangles.lower, rows);
    this.entries = (rows + inLower + this.upperRows.transpose(rows, triangles.upper, rows)) as f64;
    this.added = 0;
    this.credit = EFFORT * (this.entries + ((rows + this.columns) as f64)) + this.nucleus.work / 6;
    this.work += this.credit;
    return isRegular;
  }

  /** FTRAN: v ← B⁻¹ v, where row i of v stands at `positionOf[i]`. */
  solve(v: SparseVector): void {
    const triangles = this.triangles;
    const size = triangles.size;
    v.solve(triangles.lower, triangles.upper, triangles.inverse, size, size, false);
    this.charge(v);
  }

  /** BTRAN: v ← B⁻ᵀ v, whose entry at a position is then for the row `rowAt` it. */
  solveTransposed(v: SparseVector): void {
    const triangles = this.triangles;
    v.solve(this.upperRows, this.lowerRows, triangles.inverse, triangles.size, this.rows, true);
    this.charge(v);
  }

  /** The first half of BTRAN, which is all that `update` needs. */
  solveUpperTransposed(v: SparseVector): void {
    v.solveHalfway(this.upperRows, this.triangles.inverse, this.triangles.size);
    this.charge(v);
  }

  /** Given the entering column and the leaving row of B⁻¹, as solved. Gives the new position. */
  update(leaving: i32, variable: i32, column: SparseVector, row: SparseVector): i32 {
    const triangles = this.triangles;
    const inverse = triangles.inverse;
    const position = triangles.size++;
    const diagonal = 1 / inverse[leaving];
    inverse[position] = inverse[leaving] / column.value[leaving];
    inverse[leaving] = 0;
    triangles.head[position] = variable;
    triangles.head[leaving] = -1;
    const spike = triangles.upper[position];
    spike.reserve(((column.halfwayEnd - column.halfway) / ENTRY) as i32);
    for (let e = column.halfway; e < column.halfwayEnd; e += ENTRY) {
      if (inverse[indexAt(e)] == 0) continue;
      spike.push(indexAt(e), -valueAt(e));
      this.upperRows[indexAt(e)].push(position, -valueAt(e));
    }
    const eta = this.lowerRows[position];
    eta.reserve(((row.halfwayEnd - row.halfway) / ENTRY) as i32);
    for (let e = row.halfway; e < row.halfwayEnd; e += ENTRY) {
      eta.push(indexAt(e), diagonal * valueAt(e));
      triangles.lower[indexAt(e)].push(position, diagonal * valueAt(e));
    }
    this.added += (spike.length + eta.length + 1) as f64;
    return position;
  }

  private charge(v: SparseVector): void {
    const work = (v.work / ENTRY + ((this.rows as usize) >> 6)) as f64;
    this.work += work;
    this.credit -= (work * this.added) / (this.added + this.entries + 1);
  }

  /** Puts the rows that have no pivot in the place of the dependent columns. */
  private repair(status: Bytes): void {
    const singletons = this.singletons;
    for (let k = 0; k < singletons.left; k++) {
      if (singletons.basics[k] >= 0) status[singletons.basics[k]] = AT_LOWER;
    }
    for (let i = 0; i < this.rows; i++) {
      if (this.triangles.positionOf[i] >= 0) continue;
      status[this.columns + i] = BASIC;
      this.triangles.addPivot(i, this.columns + i, -1);
    }
  }
}
