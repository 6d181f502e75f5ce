/** Views hold about this many scenarios at most. A larger batch is sampled. */
export const MOST_ROWS = 250_000;

/** And of the numbers that scenarios set, this many paths. */
export const MOST_INPUTS = 8;

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Multiples of the golden ratio spread evenly, where every n-th would fall in step with a grid. */
export function isSampled(index: number, total: number): boolean {
  return (index * GOLDEN_RATIO) % 1 < MOST_ROWS / total;
}
