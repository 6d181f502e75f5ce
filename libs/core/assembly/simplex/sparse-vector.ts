// A triangular solve visits only the places that are marked in a bit set, and meets them in order.
// So it costs in step with its result, with no search beforehand (compare Hall and McKinnon, 2005).
import { takeZeros } from './arena';
import { Ints, ints, Reals, reals, Vector } from './arrays';
import { entries, ENTRY, indexAt, List, Lists, setEntry, valueAt } from './lists';

/** Smaller results of a solve are roundoff. */
export const TINY: f64 = 1e-14;
/** Where results have been fuller than this, marking costs more than it saves. */
const DENSE: f64 = 0.3;

export type Marks = Vector<u64>;

export function marksFor(size: i32): Marks {
  return changetype<Marks>(takeZeros((size >> 6) + 1, 8));
}

@unmanaged
export class SparseVector {
  readonly value: Reals;
  /** After a solve: the places that are not zero. */
  readonly index: Ints;
  count: i32 = 0;
  /** The entries as they were between the two triangles, from which an update is made. */
  readonly halfway: usize;
  halfwayEnd: usize = 0;
  /** The bytes of entries that the last solve went through. */
  work: usize = 0;
  private readonly marks: Marks;
  private density: f64 = 0;

  constructor(size: i32) {
    this.value = reals(size);
    this.index = ints(size);
    this.halfway = entries(size);
    this.marks = marksFor(size);
  }

  clear(): void {
    const value = this.value;
    const index = this.index;
    for (let k = 0, count = this.count; k < count; k++) value[index[k]] = 0;
    this.count = 0;
  }

  squaredNorm(): f64 {
    const value = this.value;
    const index = this.index;
    let sum: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) sum += value[index[k]] * value[index[k]];
    return sum;
  }

  @inline
  add(i: i32, amount: f64): void {
    this.value[i] += amount;
    this.marks[i >> 6] |= (1 as u64) << (i as u64);
  }

  /** Solves with a lower and then an upper triangle, whose entries are stored negated. */
  solve(
    first: Lists,
    second: Lists,
    inverse: Reals,
    size: i32,
    kept: i32,
    isTransposed: bool,
  ): void {
    const none = changetype<Reals>(0);
    this.work = 0;
    if (this.density > DENSE) {
      this.ascendDensely(first, isTransposed ? inverse : none, size);
      this.descendDensely(second, isTransposed ? none : inverse, size, kept);
      this.marks.fill(0, (size >> 6) + 1);
    } else {
      this.ascend(first, isTransposed ? inverse : none, size);
      this.descend(second, isTransposed ? none : inverse, size, kept);
    }
    this.density += 0.1 * ((this.count as f64) / ((size + 1) as f64) - this.density);
    this.work += (this.halfwayEnd - this.halfway + (this.count as usize) * ENTRY) << 1;
  }

  /** Solves with a lower triangle alone. */
  solveHalfway(lists: Lists, inverse: Reals, size: i32): void {
    this.work = 0;
    this.ascend(lists, inverse, size);
    this.marks.fill(0, (size >> 6) + 1);
    this.count = 0;
    for (let e = this.halfway; e < this.halfwayEnd; e += ENTRY)
      this.index[this.count++] = indexAt(e);
    this.work += (this.halfwayEnd - this.halfway) << 1;
  }

  private ascend(lists: Lists, inverse: Reals, size: i32): void {
    const value = this.value;
    const marks = this.marks;
    let out = this.halfway;
    for (let word = 0, last = size >> 6; word <= last; word++) {
      for (let pending = marks[word]; pending != 0;) {
        const bit = ctz(pending);
        const i = (word << 6) + (bit as i32);
        let amount = value[i];
        if (inverse) amount *= inverse[i];
        if (abs(amount) > TINY) {
          setEntry(out, i, amount);
          out += ENTRY;
          this.work += SparseVector.scatter(lists[i], amount, value, marks);
        } else amount = 0;
        value[i] = amount;
        pending = marks[word] & (~(1 as u64) << bit);
      }
    }
    this.halfwayEnd = out;
  }

  /** Places from `kept` on are used and then dropped. */
  private descend(lists: Lists, inverse: Reals, size: i32, kept: i32): void {
    const value = this.value;
    const marks = this.marks;
    const index = this.index;
    let count = 0;
    for (let word = size >> 6; word >= 0; word--) {
      let pending = marks[word];
      if (pending == 0) continue;
      do {
        const bit = 63 - clz(pending);
        const i = (word << 6) + (bit as i32);
        let amount = value[i];
        if (inverse) amount *= inverse[i];
        value[i] = 0;
        if (abs(amount) > TINY) {
          if (i < kept) value[(index[count++] = i)] = amount;
          this.work += SparseVector.scatter(lists[i], amount, value, marks);
        }
        pending = marks[word] & (((1 as u64) << bit) - 1);
      } while (pending != 0);
      marks[word] = 0;
    }
    this.count = count;
  }

  private ascendDensely(lists: Lists, inverse: Reals, size: i32): void {
    const value = this.value;
    let out = this.halfway;
    for (let i = 0; i < size; i++) {
      let amount = value[i];
      if (inverse) amount *= inverse[i];
      if (abs(amount) > TINY) {
        setEntry(out, i, amount);
        out += ENTRY;
        this.work += SparseVector.addScaled(lists[i], amount, value);
      } else amount = 0;
      value[i] = amount;
    }
    this.halfwayEnd = out;
  }

  private descendDensely(lists: Lists, inverse: Reals, size: i32, kept: i32): void {
    const value = this.value;
    const index = this.index;
    let count = 0;
    for (let i = size - 1; i >= 0; i--) {
      let amount = value[i];
      if (inverse) amount *= inverse[i];
      value[i] = 0;
      if (!(abs(amount) > TINY)) continue;
      if (i < kept) value[(index[count++] = i)] = amount;
      this.work += SparseVector.addScaled(lists[i], amount, value);
    }
    this.count = count;
  }

  /** into += amount · list. Gives the bytes that it went through. */
  @inline
  static addScaled(list: List, amount: f64, into: Reals): usize {
    const end = list.end;
    for (let e = list.first; e < end; e += ENTRY) into[indexAt(e)] += amount * valueAt(e);
    return end - list.first;
  }

  /** The same, marking each place. */
  @inline
  static scatter(list: List, amount: f64, into: Reals, marks: Marks): usize {
    const end = list.end;
    for (let e = list.first; e < end; e += ENTRY) {
      const i = indexAt(e);
      into[i] += amount * valueAt(e);
      marks[i >> 6] |= (1 as u64) << (i as u64);
    }
    return end - list.first;
  }
}
