import { BASIC, Simplex } from '#core/numeric/simplex/index.js';
import { SparseBuilder } from '#core/numeric/sparse.js';
import { describe, expect, it } from 'vitest';
import { randomSource } from '../support/awkward-models.js';
import { exactly } from '../support/oracle/rational.js';
import { solveExactly } from '../support/oracle/simplex.js';

type Random = ReturnType<typeof randomSource>;
type Dense = number[][];

const sum = (parts: number[]) => parts.reduce((total, part) => total + part, 0);
const times = (a: ArrayLike<number>, b: ArrayLike<number>) => Array.from(a, (v, k) => v * b[k]);
const largest = (parts: number[]) => Math.max(0, ...parts.map(Math.abs));

/** Small whole numbers, so that ties abound, with zeros and with rows that are sums of others. */
function randomMatrix(random: Random, rows: number, columns: number): Dense {
  const density = random.real(0.2, 1);
  const a: Dense = [];
  for (let i = 0; i < rows; i++) {
    const isDependent = i > 1 && random.real(0, 1) < 0.15;
    const entry = () => (random.real(0, 1) < density ? random.whole(-3, 3) : 0);
    a.push(Array.from({ length: columns }, (_, j) => (isDependent ? a[0][j] + a[1][j] : entry())));
  }
  return a;
}

/** Free, one-sided, ranged or fixed. */
function limitsAround(random: Random, value: number): [number, number] {
  const gap = () => [0, 0, 1, 3, Infinity, Infinity][random.whole(0, 5)];
  return [value - gap(), value + gap()];
}

/** Limits that hold at some point, unless `stray` moves the rows' away from it. */
function drawLimits(random: Random, lp: Simplex, a: Dense, stray: number): void {
  const point = Array.from(lp.cost, () => random.whole(-2, 2));
  point.forEach((value, j) => ([lp.lower[j], lp.upper[j]] = limitsAround(random, value)));
  a.forEach((row, i) => {
    const activity = sum(times(row, point)) + random.whole(-stray, stray);
    [lp.rowLower[i], lp.rowUpper[i]] = limitsAround(random, activity);
  });
}

function drawCosts(random: Random, lp: Simplex): void {
  lp.cost.set(lp.cost.map(() => random.whole(-2, 2)));
}

/** Every entry is in the pattern, zero or not. */
function randomProgram(random: Random, rows: number, columns: number): [Simplex, Dense] {
  const a = randomMatrix(random, rows, columns);
  const builder = new SparseBuilder();
  for (let j = 0; j < columns; j++) {
    a.forEach((row, i) => builder.add(i, row[j]));
    builder.endColumn();
  }
  const [byColumn, byRow] = [new Float64Array(columns), new Float64Array(rows)];
  const lp = new Simplex({
    ...{ cost: byColumn, lower: byColumn, upper: byColumn, rowLower: byRow, rowUpper: byRow },
    matrix: builder.build(rows),
  });
  drawCosts(random, lp);
  drawLimits(random, lp, a, random.whole(0, 1) * 4);
  return [lp, a];
}

/** The bound on cost·x that the prices prove. */
function dualBound(lp: Simplex, a: Dense, cost: Float64Array): number {
  const least = (slope: number, min: number, max: number) =>
    slope && slope * (slope > 0 ? min : max);
  const ofColumns = Array.from(cost, (c, j) => {
    const parts = [c, ...a.map((row, i) => -row[j] * lp.prices[i])];
    const isZero = Math.abs(sum(parts)) <= 1e-12 * largest(parts);
    return isZero ? 0 : least(sum(parts), lp.lower[j], lp.upper[j]);
  });
  return sum([
    ...ofColumns,
    ...a.map((_, i) => least(lp.prices[i], lp.rowLower[i], lp.rowUpper[i])),
  ]);
}

/** Solves, and checks the proof that comes with the status. */
function solveAndProve(lp: Simplex, a: Dense): string {
  const status = lp.solve();
  const isRay = status === 'unbounded';
  const x = isRay ? lp.ray : lp.point;
  const within = (value: number, min: number, max: number, slack: number) => {
    const [from, to] = [min, max].map((limit) => (isRay && Number.isFinite(limit) ? 0 : limit));
    return value >= from - slack && value <= to + slack;
  };
  expect(status).not.toBe('stalled');
  if (status === 'infeasible') {
    expect(dualBound(lp, a, new Float64Array(x.length))).toBeGreaterThan(1e-9);
    return status;
  }
  const holds = (parts: number[], i: number) =>
    within(sum(parts), lp.rowLower[i], lp.rowUpper[i], 1e-10 * largest(parts));
  expect(a.every((row, i) => holds(times(row, x), i))).toBe(true);
  expect(x.every((value, j) => within(value, lp.lower[j], lp.upper[j], 0))).toBe(true);
  const value = sum(times(lp.cost, x));
  if (isRay) expect(value).toBeLessThan(-1e-9);
  else {
    expect(dualBound(lp, a, lp.cost)).toBeCloseTo(value, 7);
    expect(lp.prices.every((y, i) => y === 0 || lp.basis[x.length + i] !== BASIC)).toBe(true);
  }
  return status;
}

function solveAndCompare(lp: Simplex, a: Dense): string {
  const exact = solveExactly({
    cost: Array.from(lp.cost, exactly),
    lower: [...lp.lower],
    upper: [...lp.upper],
    rows: a.map((row, i) => ({ a: row, min: lp.rowLower[i], max: lp.rowUpper[i] })),
  });
  expect(solveAndProve(lp, a)).toBe(exact.status);
  return exact.status;
}

describe('the simplex method', () => {
  it('agrees with exact arithmetic, even with no rows or no columns', () => {
    const random = randomSource(1);
    const statuses = Array.from({ length: 600 }, () =>
      solveAndCompare(...randomProgram(random, random.whole(0, 7), random.whole(0, 7))),
    );
    expect(new Set(statuses)).toEqual(new Set(['optimal', 'infeasible', 'unbounded']));
  });

  it('takes any hint as a basis', () => {
    const random = randomSource(2);
    for (let trial = 0; trial < 400; trial++) {
      const [lp, a] = randomProgram(random, random.whole(1, 7), random.whole(1, 7));
      const status = () => (random.whole(0, 1) ? BASIC : random.whole(0, 5));
      lp.setBasis(Uint8Array.from({ length: random.whole(0, 16) }, status));
      solveAndCompare(lp, a);
      expect(lp.basis.filter((code) => code === BASIC)).toHaveLength(a.length);
    }
  });

  it.each([
    [5, 6, solveAndCompare],
    [25, 40, solveAndProve],
    [45, 20, solveAndProve],
  ])('follows a long run of changes to %i rows and %i columns', (rows, columns, check) => {
    const random = randomSource(rows);
    const [lp, a] = randomProgram(random, rows, columns);
    const saved = [lp.basis.slice()];
    for (let step = 0; step < 400; step++) {
      const change = random.whole(0, 9);
      if (change < 6) drawLimits(random, lp, a, change === 0 ? 5 : 0);
      if (change === 5 || change === 6) lp.setBasis(saved[random.whole(0, saved.length - 1)]);
      if (change === 7 || change === 8) drawCosts(random, lp);
      if (change === 9) {
        a.splice(0, rows, ...randomMatrix(random, rows, columns));
        lp.setValues(Float64Array.from([...lp.cost.keys()].flatMap((j) => a.map((row) => row[j]))));
      }
      check(lp, a);
      saved.push(lp.basis.slice());
    }
  });

  it('needs no pivot from an optimal basis', () => {
    const random = randomSource(3);
    for (let trial = 0; trial < 50; trial++) {
      const [lp, a] = randomProgram(random, 12, 12);
      if (lp.solve() !== 'optimal') continue;
      const [basis, pivots] = [lp.basis.slice(), lp.pivots];
      lp.setBasis(new Uint8Array());
      lp.setBasis(basis);
      expect([solveAndProve(lp, a), lp.pivots]).toEqual(['optimal', pivots]);
    }
  });

  it('finds crossed bounds infeasible', () => {
    const [lp] = randomProgram(randomSource(4), 3, 3);
    [lp.lower[1], lp.upper[1]] = [2, 1];
    expect(lp.solve()).toBe('infeasible');
  });

  it('stops when asked, and can go on', () => {
    const [lp, a] = randomProgram(randomSource(5), 200, 250);
    expect(lp.solve(() => true)).toBe('stalled');
    solveAndProve(lp, a);
  });
});
