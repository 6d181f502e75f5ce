import { randomSource } from '../support/awkward-models.js';

// Dense specifications for `denseModel`, wide enough for a shortlist.
const upTo = (count: number) => [...Array(count).keys()];

export function transport(plants = 30, markets = 50) {
  const random = randomSource(2);
  const cost = upTo(plants * markets).map(() => random.real(1, 10));
  const row = (holds: (route: number) => boolean) => cost.map((_, route) => Number(holds(route)));
  return {
    cost,
    rows: [
      ...upTo(plants).map((p) => ({
        a: row((r) => r % plants === p),
        max: (28 * markets) / plants,
      })),
      ...upTo(markets).map((m) => ({
        a: row((r) => Math.floor(r / plants) === m),
        equal: random.real(10, 30),
      })),
    ],
    terms: [{ weight: 2.33, sigma: cost.map((c) => c * random.real(0.1, 0.5)) }],
  };
}

export function factors(assets = 300) {
  const random = randomSource(3);
  const draw = (low: number, high: number) => upTo(assets).map(() => random.real(low, high));
  const loadings = [draw(0.1, 0.2), ...upTo(7).map(() => draw(-0.08, 0.08))];
  return {
    sense: 'maximize',
    cost: draw(0, 0.12),
    upper: draw(0.05, 0.1),
    rows: [{ a: draw(1, 1), equal: 1 }],
    terms: [{ weight: 1.6, sigma: draw(0.1, 0.4), factors: loadings }],
  };
}

/** Singular, as there are fewer days than assets. */
export function covariance(assets = 200, days = 80) {
  const random = randomSource(4);
  const root = upTo(days).map(() => upTo(assets).map(() => random.real(-0.03, 0.04)));
  return { ...factors(assets), terms: [{ weight: 1.6, root }] };
}

/** A norm over all routes and one for each plant. The dearest of those are zero at the optimum. */
export function regions(plants = 6) {
  const { cost, rows, terms } = transport(plants, 12);
  const own = upTo(plants).map((p) => ({
    weight: 1 + 3 * p * p,
    sigma: terms[0].sigma.map((sigma, route) => (route % plants === p ? sigma : 0)),
  }));
  return { cost, rows: rows.slice(plants), terms: [...terms, ...own] };
}
