/** Views hold about this many scenarios at most. A larger batch is sampled. */
export const MOST_ROWS = 250_000;

/** And of the numbers that scenarios set, this many paths. */
export const MOST_INPUTS = 100;
const FEWEST_INPUTS = 8;
const MOST_INPUT_VALUES = 500_000;

/** Fewer for a large batch, since each path may have a value in every scenario. */
export function mostInputs(total: number): number {
  return Math.max(FEWEST_INPUTS, Math.min(MOST_INPUTS, Math.floor(MOST_INPUT_VALUES / total)));
}

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Multiples of the golden ratio spread evenly, where every n-th would fall in step with a grid. */
export function isSampled(index: number, total: number): boolean {
  return (index * GOLDEN_RATIO) % 1 < MOST_ROWS / total;
}
