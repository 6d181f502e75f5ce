/** Changes to an array that is shared. It is copied at the first change that makes a difference. */
export class ArrayEdit {
  private copied = false;

  constructor(public values: Float64Array) {}

  set(place: number, value: number): void {
    if (!this.copied) {
      if (this.values[place] === value) return;
      this.values = this.values.slice();
      this.copied = true;
    }
    this.values[place] = value;
  }
}

/** Where `wanted` stands in `sorted`, between `from` and `to`; or −1. */
export function search(sorted: Int32Array, wanted: number, from = 0, to = sorted.length): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] === wanted) return middle;
    if (sorted[middle] < wanted) from = middle + 1;
    else to = middle;
  }
  return -1;
}

export function sameIntegers(a: Int32Array, b: Int32Array): boolean {
  return a.length === b.length && a.every((value, i) => value === b[i]);
}
