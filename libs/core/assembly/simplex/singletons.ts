// The pivots that need no arithmetic (Suhl and Suhl, 1990). They are most of any LP's basis.
import { Bytes, Ints, ints } from './arrays';
import { ENTRY, indexAt, Lists, valueAt } from './lists';
import { BASIC } from './program';
import { Triangles } from './triangles';

/** A column with no larger entry left depends on the others. */
export const SINGULAR: f64 = 1e-11;

@unmanaged
export class Singletons {
  /** The basic columns. After `take`, the first `left` are those with no pivot yet. */
  readonly basics: Ints;
  left: i32 = 0;
  /** By place in `basics`: the entries in rows that have no pivot, or −1 once it has one. */
  private readonly count: Ints;
  private readonly rowCount: Ints;
  private readonly rowEnd: Ints;
  private readonly queue: Ints;
  /** The places in `basics` of each row's entries. */
  private readonly pattern: Ints;

  constructor(
    private readonly matrix: Lists,
    private readonly rows: i32,
    private readonly columns: i32,
    entries: i32,
    private readonly triangles: Triangles,
  ) {
    this.basics = ints(rows + 1);
    this.count = ints(rows);
    this.rowCount = ints(rows);
    this.rowEnd = ints(rows + 1);
    this.queue = ints(rows + 1);
    this.pattern = ints(entries);
  }

  /** Pivots on the basic rows, then on column singletons, and then on row singletons. */
  take(status: Bytes): void {
    const triangles = this.triangles;
    const basics = this.basics;
    const columns = this.columns;
    for (let i = 0; i < this.rows; i++) {
      triangles.positionOf[i] = -1;
      if (status[columns + i] == BASIC) triangles.addPivot(i, columns + i, -1);
    }
    let found = 0;
    for (let j = 0; j < columns; j++) {
      basics[found] = j;
      found += i32(status[j] == BASIC);
    }
    this.left = found;
    this.takeColumns(this.listRows());
    if (triangles.size < this.rows) this.takeRows();
    this.left = 0;
    for (let k = 0; k < found; k++) if (this.count[k] >= 0) basics[this.left++] = basics[k];
  }

  /** Gives how many singleton columns it has queued. */
  private listRows(): i32 {
    const positionOf = this.triangles.positionOf;
    const rowCount = this.rowCount.fill(0, this.rows);
    const rowEnd = this.rowEnd;
    let queued = 0;
    for (let k = 0; k < this.left; k++) {
      const column = this.matrix[this.basics[k]];
      let count = 0;
      for (let e = column.first, end = column.end; e < end; e += ENTRY) {
        const isOpen = i32(positionOf[indexAt(e)] < 0);
        rowCount[indexAt(e)] += isOpen;
        count += isOpen;
      }
      this.count[k] = count;
      this.queue[queued] = k;
      queued += i32(count == 1);
    }
    // Row i's cursor is rowEnd[i + 1], so it ends where the next row begins.
    for (let i = 0, sum = 0; i < this.rows; sum += rowCount[i++]) rowEnd[i + 1] = sum;
    for (let k = 0; k < this.left; k++) {
      const column = this.matrix[this.basics[k]];
      for (let e = column.first, end = column.end; e < end; e += ENTRY) {
        const i = indexAt(e);
        if (positionOf[i] < 0) this.pattern[rowEnd[i + 1]++] = k;
      }
    }
    return queued;
  }

  private takeColumns(queued: i32): void {
    const triangles = this.triangles;
    const count = this.count;
    const queue = this.queue;
    for (let next = 0; next < queued; next++) {
      const k = queue[next];
      if (count[k] != 1) continue;
      const column = this.matrix[this.basics[k]];
      let pivot = column.first;
      while (triangles.positionOf[indexAt(pivot)] >= 0) pivot += ENTRY;
      if (abs(valueAt(pivot)) < SINGULAR) continue;
      const i = indexAt(pivot);
      const position = triangles.addPivot(i, this.basics[k], valueAt(pivot));
      triangles.upper[position].reserve(column.length - 1);
      triangles.copyAbove(column, position, triangles.upper[position]);
      for (let p = this.rowEnd[i], end = this.rowEnd[i + 1]; p < end; p++) {
        const other = this.pattern[p];
        queue[queued] = other;
        queued += i32(--count[other] == 1);
      }
      count[k] = -1;
    }
  }

  /** Their columns go into L, whose entries keep their rows' numbers for now. */
  private takeRows(): void {
    const triangles = this.triangles;
    const positionOf = triangles.positionOf;
    const rowCount = this.rowCount;
    const queue = this.queue;
    let queued = 0;
    for (let i = 0; i < this.rows; i++) {
      if (positionOf[i] < 0 && rowCount[i] == 1) queue[queued++] = i;
    }
    for (let next = 0; next < queued; next++) {
      const i = queue[next];
      if (rowCount[i] != 1) continue;
      let p = this.rowEnd[i];
      while (this.count[this.pattern[p]] < 0) p++;
      const k = this.pattern[p];
      const column = this.matrix[this.basics[k]];
      const pivot = valueAt(column.find(i));
      if (abs(pivot) < SINGULAR) continue;
      const position = triangles.addPivot(i, this.basics[k], pivot);
      const lower = triangles.lower[position];
      triangles.upper[position].reserve(column.length - this.count[k]);
      triangles.copyAbove(column, position, triangles.upper[position]);
      lower.reserve(this.count[k] - 1);
      for (let e = column.first, end = column.end; e < end; e += ENTRY) {
        const other = indexAt(e);
        if (positionOf[other] >= 0) continue;
        lower.push(other, -valueAt(e) / pivot);
        if (--rowCount[other] == 1) queue[queued++] = other;
      }
      this.count[k] = -1;
    }
  }
}
