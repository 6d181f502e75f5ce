import type { Row } from './batch-data.js';

export interface Distribution {
  readonly count: number;
  readonly mean: number;
  readonly min: number;
  readonly p05: number;
  readonly p25: number;
  readonly median: number;
  readonly p75: number;
  readonly p95: number;
  readonly max: number;
  readonly bins: readonly Bin[];
}

export interface Bin {
  readonly from: number;
  readonly to: number;
  count: number;
}

/** Of the objective, over the optimal scenarios. */
export function distributionOf(rows: readonly Row[]): Distribution | undefined {
  const optimal = rows.filter((row) => row.status === 'optimal');
  if (optimal.length === 0) return undefined;
  const sorted = Float64Array.from(optimal, (row) => row.objective ?? 0).sort();
  return {
    count: sorted.length,
    mean: sorted.reduce((sum, value) => sum + value, 0) / sorted.length,
    min: sorted[0],
    p05: quantile(sorted, 0.05),
    p25: quantile(sorted, 0.25),
    median: quantile(sorted, 0.5),
    p75: quantile(sorted, 0.75),
    p95: quantile(sorted, 0.95),
    max: sorted[sorted.length - 1],
    bins: binsOf(sorted),
  };
}

/** Linear between neighbours, as in a spreadsheet's PERCENTILE. */
function quantile(sorted: Float64Array, share: number): number {
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

function binsOf(sorted: Float64Array): Bin[] {
  const min = sorted[0];
  const max = sorted[sorted.length - 1];
  const wanted = Math.min(40, Math.max(8, Math.ceil(1.5 * Math.sqrt(sorted.length))));
  // Values that differ only by the solver's tolerance belong in one bar.
  const least = 1e-4 * Math.max(Math.abs(min), Math.abs(max)) || 1;
  const width = roundWidth(Math.max(max - min, least) / wanted);
  const first = Math.floor(min / width);
  const bins = Array.from({ length: Math.floor(max / width) - first + 1 }, (_, k) => ({
    from: (first + k) * width,
    to: (first + k + 1) * width,
    count: 0,
  }));
  for (const value of sorted) bins[Math.floor(value / width) - first].count++;
  return bins;
}

/** The next width up that begins with 1, 2, 2.5 or 5. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return ([1, 2, 2.5, 5].find((step) => step * power >= width) ?? 10) * power;
}
