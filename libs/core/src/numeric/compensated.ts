/** 2²⁷ + 1, which splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 134217729;

/**
 * Sums of products, as accurate as if they were taken in twice the precision and then rounded
 * (Ogita, Rump and Oishi, 2005). So huge parts that cancel do not swallow small ones.
 */
export class CompensatedSums {
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;

  constructor(count = 1) {
    this.sums = new Float64Array(count);
    this.errors = new Float64Array(count);
  }

  /** Adds a · b to the sum at `place`. */
  add(a: number, b: number, place = 0): void {
    const product = a * b;
    const aHigh = SPLITTER * a - (SPLITTER * a - a);
    const bHigh = SPLITTER * b - (SPLITTER * b - b);
    const aLow = a - aHigh;
    const bLow = b - bHigh;
    const ofProduct = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    const before = this.sums[place];
    const sum = before + product;
    const taken = sum - before;
    this.sums[place] = sum;
    this.errors[place] += before - (sum - taken) + (product - taken) + (ofProduct || 0) || 0;
  }

  /** The sum at `place`, less `offset`. */
  total(place = 0, offset = 0): number {
    return this.sums[place] - offset + this.errors[place];
  }

  clear(): void {
    // For the few sums that are cleared often, `fill` costs more than the sums do.
    for (let k = 0; k < this.sums.length; k++) this.sums[k] = this.errors[k] = 0;
  }
}
