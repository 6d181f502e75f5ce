import { Ints, ints, Reals, reals } from './arrays';
import { ENTRY, indexAt, List, Lists, valueAt } from './lists';

/**
 * B = L U by columns, with rows and columns numbered by their pivots' order: by position.
 * L has a unit diagonal, and all entries off the diagonals are stored negated.
 */
@unmanaged
export class Triangles {
  readonly lower: Lists;
  readonly upper: Lists;
  /** 1 / U's diagonal, and 0 at a position whose variable has left. */
  readonly inverse: Reals;
  /** The basic variable at each position, or −1 once it has left. */
  readonly head: Ints;
  readonly rowAt: Ints;
  /** By row. It is −1 until the row has a pivot. */
  readonly positionOf: Ints;
  size: i32 = 0;

  constructor(rows: i32, positions: i32) {
    this.lower = Lists.of(positions);
    this.upper = Lists.of(positions);
    this.inverse = reals(positions);
    this.head = ints(positions);
    this.rowAt = ints(rows);
    this.positionOf = ints(rows);
  }

  /** Gives the pivot's position. */
  @inline
  addPivot(row: i32, variable: i32, pivot: f64): i32 {
    const position = this.size++;
    this.rowAt[position] = row;
    this.positionOf[row] = position;
    this.head[position] = variable;
    this.inverse[position] = 1 / pivot;
    return position;
  }

  /** Begins a column of U with the entries of a column of B that lie above a position. */
  @inline
  copyAbove(column: List, position: i32, into: List): void {
    for (let e = column.first, end = column.end; e < end; e += ENTRY) {
      const above = this.positionOf[indexAt(e)];
      if ((above as u32) < (position as u32)) into.push(above, -valueAt(e));
    }
  }
}
