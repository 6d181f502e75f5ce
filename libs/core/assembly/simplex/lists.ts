// Sparse vectors as runs of entries. An entry is an index and a value, side by side.
import { take, takeZeros } from './arena';

/** The bytes from one entry to the next. */
export const ENTRY: usize = 12;

export function indexAt(entry: usize): i32 {
  return load<i32>(entry);
}

export function valueAt(entry: usize): f64 {
  return load<f64>(entry, 4);
}

export function setEntry(entry: usize, index: i32, value: f64): void {
  store<i32>(entry, index);
  store<f64>(entry, value, 4);
}

export function entries(count: i32): usize {
  return take((count as usize) * ENTRY);
}

/** One row or column. When it outgrows its room it moves to the top of the arena. */
@unmanaged
@final
export class List {
  first: usize;
  end: usize;
  limit: usize;

  @inline
  get length(): i32 {
    return ((this.end - this.first) / ENTRY) as i32;
  }

  get largest(): f64 {
    let largest: f64 = 0;
    for (let e = this.first, end = this.end; e < end; e += ENTRY) {
      if (abs(valueAt(e)) > largest) largest = abs(valueAt(e));
    }
    return largest;
  }

  @inline
  reserve(count: i32): void {
    this.first = this.end = entries(count);
    this.limit = this.first + (count as usize) * ENTRY;
  }

  @inline
  push(index: i32, value: f64): void {
    if (this.end == this.limit) this.grow();
    setEntry(this.end, index, value);
    this.end += ENTRY;
  }

  /** The entry, or 0 where there is none. */
  @inline
  find(index: i32): usize {
    let entry = this.first;
    const end = this.end;
    while (entry < end && indexAt(entry) != index) entry += ENTRY;
    return entry < end ? entry : 0;
  }

  /** The last entry takes its place. */
  @inline
  remove(entry: usize): void {
    this.end -= ENTRY;
    setEntry(entry, indexAt(this.end), valueAt(this.end));
  }

  private grow(): void {
    const first = this.first;
    const end = this.end;
    this.reserve(2 * this.length + 4);
    let to = this.first;
    for (let from = first; from < end; from += ENTRY, to += ENTRY) {
      setEntry(to, indexAt(from), valueAt(from));
    }
    this.end = to;
  }
}

/** The rows or the columns of a matrix. */
@unmanaged
@final
export class Lists {
  static of(count: i32): Lists {
    return changetype<Lists>(takeZeros(count, offsetof<List>()));
  }

  @inline
  @operator('[]')
  get(i: i32): List {
    return changetype<List>(changetype<usize>(this) + (i as usize) * offsetof<List>());
  }

  empty(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (count as usize) * offsetof<List>());
  }

  /** Fills these lists, which are empty, with the transpose. Gives the number of entries. */
  transpose(count: i32, from: Lists, fromCount: i32): i32 {
    let total: usize = 0;
    for (let k = 0; k < fromCount; k++) {
      const end = from[k].end;
      for (let e = from[k].first; e < end; e += ENTRY) this.get(indexAt(e)).limit += ENTRY;
      total += end - from[k].first;
    }
    let next = take(total);
    for (let i = 0; i < count; i++) {
      const list = this.get(i);
      list.first = list.end = next;
      next += list.limit;
      list.limit = next;
    }
    for (let k = 0; k < fromCount; k++) {
      for (let e = from[k].first, end = from[k].end; e < end; e += ENTRY) {
        const list = this.get(indexAt(e));
        setEntry(list.end, k, valueAt(e));
        list.end += ENTRY;
      }
    }
    return (total / ENTRY) as i32;
  }
}
