import { randomSource } from '../support/awkward-models.js';

/**
 * A feasible model of small whole numbers, as `denseModel` takes it, in which ties are the rule:
 * equal costs, twin columns, rows that repeat others or meet at one vertex, free, fixed and
 * riskless variables, and a risk of low rank that may vanish. Its cost may be unbounded either way.
 */
export function tiedModel(seed: number) {
  const { whole, chance, pick } = randomSource(seed);
  const size = whole(1, 9);
  const twin = chance(0.3) ? whole(0, size - 1) : 0;
  const vector = (low: number, high: number, density: number): number[] => {
    const entries = Array.from({ length: size }, () => (chance(density) ? whole(low, high) : 0));
    return entries.with(twin, entries[0]);
  };
  const point = vector(-1, 3, 0.5);
  const openness = pick([0.1, 0.2, 0.5]);
  const room = () => (chance(openness) ? Infinity : whole(0, 2));
  const rows: { a: number[]; min: number; max: number }[] = [];
  for (let left = whole(0, size); left > 0; left--) {
    const repeats = rows.length > 1 && chance(0.25);
    const a = repeats ? rows[0].a.map((v, j) => v + 2 * rows[1].a[j]) : vector(-2, 3, 0.6);
    const at = a.reduce((sum, v, j) => sum + v * point[j], 0);
    const [below, above] = chance(0.3) ? [0, 0] : [room(), room()];
    rows.push({ a, min: at - below, max: at + above });
  }
  const factors = Array.from({ length: whole(1, 4) }, () => vector(-2, 2, 1));
  const risk = pick([
    { sigma: vector(1, 3, 0.8), factors: [] },
    { sigma: vector(1, 3, 0.3), factors },
    { root: factors },
  ]);
  return {
    sense: pick(['minimize', 'maximize']),
    cost: vector(-3, 3, 1).map((c, j) => (j === twin && chance(0.5) ? c + 1 : c)),
    lower: point.map((x) => x - room()),
    upper: point.map((x) => x + room()),
    rows,
    terms: [{ ...risk, weight: pick([0, 0.3, 1.1, 2.33, 7.1]) }],
  };
}

/** Two assets that share a budget of 1, with returns 1 and 2 and deviations 3 and 4. */
export const TWO_ASSETS = {
  sense: 'maximize',
  cost: [1, 2],
  rows: [{ a: [1, 1], equal: 1 }],
  terms: [{ sigma: [3, 4] }],
};

/** Assets whose returns and deviations rise together, so that the frontier has many corners. */
export function ladder(size: number) {
  const steps = Array.from({ length: size }, (_, j) => 1 + j / size);
  const rows = [{ a: steps.map(() => 1), equal: 1 }];
  return { sense: 'maximize', cost: steps, rows, terms: [{ sigma: steps, weight: 20 }] };
}

/** A signal that is aborted once it has been looked at so many times. */
export function abortedAfter(looks: number) {
  return {
    get aborted() {
      return looks-- <= 0;
    },
  };
}
