// Small seeded models with numbers from 1e-9 to 1e12 in them, as people write "no limit" and "only
// if you must". The plain ones hold whole numbers, so that exact arithmetic gives them no surprise.
import { awkwardModel, mapVectors, randomSource } from './awkward-models.js';
import { reducibleModel } from './reducible-models.js';
import { rowTermModel } from './row-term-models.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const huge = (random) => 10 ** random.whole(6, 12);
const extreme = (random) => 10 ** (random.chance(0.7) ? random.whole(4, 12) : random.whole(-9, -4));

/** One that has an optimum, with or without terms. */
export function plainModel(random) {
  const spec = random.chance(0.4)
    ? shipping(random)
    : awkwardModel(random.whole(1, 1e9), 'degenerate').spec;
  const terms = spec.terms.filter(({ potential }) => !potential);
  const own = { variables: spec.cost.length, rows: spec.rows.length };
  return { ...spec, terms, own, constant: 0, money: 1, units: spec.cost.map(() => 1) };
}

/** One for the simplex method and its presolve. */
export function plainWithoutTerms(random) {
  return random.chance(0.5) ? reducibleModel(random) : { ...plainModel(random), terms: [] };
}

/** One that has an optimum, with norms in its rows. */
export function plainWithRowTerms(random) {
  const { spec } = rowTermModel(4 * random.whole(1, 1e8), { normsOnly: true });
  const own = { variables: spec.cost.length, rows: spec.rows.length };
  return { ...spec, own, constant: 0, money: 1, units: spec.cost.map(() => 1) };
}

function shipping(random) {
  const [plants, markets] = [random.whole(2, 3), random.whole(1, 3)];
  const cost = times(plants * markets, () => random.whole(2, 30));
  const row = (holds) => cost.map((_, route) => Number(holds(route)));
  const demand = (m) => ({ a: row((r) => Math.floor(r / plants) === m), min: random.whole(1, 20) });
  const supply = (p) => ({ a: row((r) => r % plants === p), max: random.whole(10, 20) * markets });
  const sigma = cost.map(() => random.whole(1, 9));
  return {
    sense: 'minimize',
    cost,
    lower: cost.map(() => 0),
    upper: cost.map(() => Infinity),
    rows: [...times(markets, demand), ...times(plants, supply)],
    terms: random.chance(0.5) ? [{ weight: 2, sigma, factors: [] }] : [],
  };
}

/** `cost` is for minimising, and `entries` are by row. */
function withVariable(spec, { cost, min = 0, max = Infinity, entries = {}, unit = 1 }) {
  return {
    ...spec,
    cost: [...spec.cost, spec.sense === 'maximize' ? -cost : cost],
    lower: [...spec.lower, min],
    upper: [...spec.upper, max],
    units: [...spec.units, unit],
    rows: spec.rows.map((row, i) => ({ ...row, a: [...row.a, entries[i] ?? 0] })),
    terms: spec.terms.map((term) => mapVectors(term, (row) => [...row, 0])),
  };
}

const withRow = (spec, entries, limits) => ({
  ...spec,
  rows: [...spec.rows, { a: spec.cost.map((_, j) => entries[j] ?? 0), ...limits }],
});

const repeated = (random, spec, add) => times(random.whole(1, 7), () => 0).reduce(add, spec);
const anyRow = (random, { own }) => random.whole(0, own.rows - 1);
const anyVariable = (random, { own }) => random.whole(0, own.variables - 1);

/** These leave the best plan for the first variables as it was. */
export const HARMLESS = {
  'unused variables': (random, spec, size = extreme(random)) =>
    repeated(random, spec, (more) => withVariable(more, { cost: size, max: extreme(random) })),
  'idle penalties': (random, spec, size = huge(random)) =>
    repeated(random, spec, (more) => {
      const entries = { [anyRow(random, spec)]: random.pick([1, -1]) };
      return withVariable(more, { cost: size, max: random.pick([size, Infinity]), entries });
    }),
  'slack rows': (random, spec, size = huge(random)) =>
    repeated(random, spec, (more) => {
      const entries = times(spec.own.variables, () =>
        random.chance(0.5) ? random.whole(-3, 3) : 0,
      );
      return withRow(more, entries, random.pick([{ max: size }, { min: -size }]));
    }),
  'soft caps': (random, spec, size = huge(random)) =>
    repeated(random, spec, (more) => {
      const capped = withRow(more, { [anyVariable(random, spec)]: 1 }, { max: size });
      return withVariable(capped, { cost: size, entries: { [more.rows.length]: -1 } });
    }),
  'far bounds': (random, spec, size = huge(random)) => ({
    ...spec,
    lower: spec.lower.map((min, j) => (min === -Infinity && j < spec.own.variables ? -size : min)),
    upper: spec.upper.map((max, j) => (max === Infinity && j < spec.own.variables ? size : max)),
  }),
  'a constant': (random, spec) => ({ ...spec, constant: random.pick([1, -1]) * extreme(random) }),
  'a fixed pass-through': (random, spec, size = huge(random)) => {
    const row = random.chance(0.5) ? anyRow(random, spec) : -1;
    const leg = (sign) => ({ cost: sign, min: size, max: size, entries: { [row]: sign } });
    return withVariable(withVariable(spec, leg(1)), leg(-1));
  },
  'a windfall': (random, spec) => {
    const capped = withRow(spec, {}, { max: 2 });
    return withVariable(capped, {
      cost: -huge(random),
      max: 1,
      entries: { [spec.rows.length]: 1 },
    });
  },
};

/** These may change the plan, or the verdict. */
export const HARMFUL = {
  'a flow through rows': (random, spec, size = huge(random)) => {
    const first = spec.rows.length;
    const linked = withRow(withRow(spec, {}, { min: size }), {}, { min: 0, max: 0 });
    const bought = { cost: 1, entries: { [first]: 1, [first + 1]: 1 }, unit: size };
    const forced = [...spec.cost.map(() => 0), size, size];
    return withVariable(withVariable({ ...linked, forced }, bought), {
      cost: -1,
      entries: { [first + 1]: -1 },
      unit: size,
    });
  },
  'a shortage': (random, spec) => {
    const { a, min, max } = random.pick(spec.rows) ?? { a: [], max: 0 };
    const short = random.pick([1, 2 ** -10, 2 ** -20]);
    const clash = withRow(spec, a, min > -Infinity ? { max: min - short } : { min: max + short });
    if (random.chance(0.5)) return clash;
    return withVariable(clash, {
      cost: huge(random),
      entries: { [spec.rows.length]: min > -Infinity ? -1 : 1 },
    });
  },
  'other costs': (random, spec) => ({
    ...spec,
    cost: spec.cost.map((c) => c + random.whole(-2, 2)),
  }),
  'one absurd number': (random, spec) => {
    const size = extreme(random);
    const [i, j] = [anyRow(random, spec), anyVariable(random, spec)];
    const put = (list, value) => list.with(j, value);
    const inRow = (change) => ({
      ...spec,
      rows: spec.rows.map((row, k) => (k === i ? change(row) : row)),
    });
    const inNorm = (term) => (term.sigma ? { ...term, sigma: put(term.sigma, size) } : term);
    const pushed = { ...spec, forced: spec.cost.map(() => size) };
    return random.pick([
      { ...spec, cost: put(spec.cost, random.pick([size, -size])) },
      { ...pushed, lower: put(spec.lower, size), upper: put(spec.upper, Infinity) },
      { ...spec, lower: put(spec.lower, 0), upper: put(spec.upper, size) },
      inRow((row) => ({ ...row, a: put(row.a, random.pick([size, -size])) })),
      random.pick([
        { ...pushed, rows: inRow(({ a }) => ({ a, min: size })).rows },
        inRow(({ a }) => ({ a, max: size })),
      ]),
      { ...spec, terms: spec.terms.map(inNorm) },
    ]);
  },
};

/** Powers of 2, so that nothing is rounded: money from 1e-9 to 1e12, and the rest a million each way. */
export function inOtherUnits(random, spec) {
  const money = 2 ** random.whole(-30, 40);
  const units = spec.cost.map(() => 2 ** random.whole(-20, 20));
  const perUnit = (factor) => (row) => row.map((entry, j) => (entry / units[j]) * factor);
  const inUnits = (amounts) => amounts.map((amount, j) => amount * units[j]);
  const factors = spec.rows.map(() => 2 ** random.whole(-20, 20));
  const rows = spec.rows.map(({ a, min = -Infinity, max = Infinity }, i) => {
    const factor = factors[i];
    return { a: perUnit(factor)(a), min: min * factor, max: max * factor };
  });
  return {
    ...spec,
    money: spec.money * money,
    constant: spec.constant * money,
    units: inUnits(spec.units),
    forced: spec.forced && inUnits(spec.forced),
    cost: perUnit(money)(spec.cost),
    lower: inUnits(spec.lower),
    upper: inUnits(spec.upper),
    rows,
    terms: spec.terms.map((term) => mapVectors(term, perUnit(factors[term.row] ?? money))),
  };
}

/** A plain model with up to three changes, and perhaps in other units. */
export function extremeModel(seed, plainOf = plainModel) {
  const random = randomSource(seed);
  const harmful = random.chance(0.5) ? [random.pick(Object.keys(HARMFUL))] : [];
  const changes = [
    ...harmful,
    ...times(random.whole(1 - harmful.length, 2), () => random.pick(Object.keys(HARMLESS))),
  ];
  const all = { ...HARMFUL, ...HARMLESS };
  const plain = plainOf(random);
  const spec = changes.reduce((changed, name) => all[name](random, changed), plain);
  const rescaled = random.chance(0.3);
  return {
    changes: rescaled ? [...changes, 'other units'] : changes,
    plain: harmful.length === 0 ? plain : undefined,
    spec: rescaled ? inOtherUnits(random, spec) : spec,
  };
}
