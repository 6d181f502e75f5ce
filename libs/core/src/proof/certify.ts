import { gather, Scratch } from '../linalg/vector.js';
import { type Model, signOf } from '../model/model.js';
import { unitsOf } from './units.js';

/** Prices and term duals for the minimisation of sign · c·x + Σ terms(x). */
export interface Multipliers {
  readonly prices: Float64Array;
  readonly duals: readonly Float64Array[];
}

/** What a method proposes, in the user's units. */
export interface Candidate extends Multipliers {
  readonly point: Float64Array;
}

export interface PointCheck {
  /** sign · c·x + Σ terms(x), without the constant. */
  readonly value: number;
  readonly termValues: readonly number[];
  /** The sum of the magnitudes that make up `value`. */
  readonly gross: number;
  /** The worst breach of a row or bound, as a share of its own scale. */
  readonly violation: number;
}

/** A candidate as it is reported: within its bounds, with multipliers that pass every test. */
export interface Certificate extends Candidate, PointCheck {
  /** No feasible point has a lower `value`. −∞ where the multipliers prove nothing. */
  readonly bound: number;
  readonly gap: number;
  readonly feasible: boolean;
  readonly optimal: boolean;
}

export const FEASIBILITY = 1e-8;
/** A reduced cost of the wrong sign counts as rounding up to this share of its column's scale. */
export const ROUNDING = 1e-9;
/** Below this share of the gross objective, a value is mostly cancellation. */
const CANCELLATION = 1e-3;
/** Below this share of the model's typical amount of money, a value is zero. */
const NEGLIGIBLE = 1e-4;
/** The share of its unit that a row or column has as its scale when all of its parts vanish. */
const LEAST_SCALE = 1e-3;
/** A bound this many times a variable's value, and its unit, stands in for infinity. */
const REMOTE = 1e4;

const byTerm = new Scratch();
const byVariable = new Scratch();
const activities = new Scratch();
const largestParts = new Scratch();

/** The one place that says `optimal`, whichever method found the point. */
export function certify(model: Model, candidate: Candidate, tolerance: number): Certificate {
  const { point, prices, duals } = candidate;
  return certifyInPlace(model, { point: point.slice(), prices: prices.slice(), duals }, tolerance);
}

/** As `certify`, for a candidate whose point and prices are no one else's. */
export function certifyInPlace(model: Model, candidate: Candidate, tolerance: number): Certificate {
  const { lower, upper, rowLower, rowUpper } = model;
  const { point, prices } = candidate;
  for (let j = 0; j < point.length; j++) {
    if (point[j] < lower[j]) point[j] = lower[j];
    else if (point[j] > upper[j]) point[j] = upper[j];
  }
  for (let i = 0; i < prices.length; i++) {
    if (!Number.isFinite(prices[i] > 0 ? rowLower[i] : rowUpper[i])) prices[i] = 0;
  }
  const duals = model.terms.map((term, k) => term.admit(candidate.duals[k]));
  return judge(model, { point, prices, duals }, tolerance);
}

/**
 * Judges a candidate as it stands, mending nothing. Its duals must pass their terms' tests.
 * The model's units are costly to find, so each rule turns to them only when it fails without.
 */
export function judge(model: Model, candidate: Candidate, tolerance: number): Certificate {
  const { point, prices, duals } = candidate;
  const allowed = Math.max(FEASIBILITY, tolerance);
  const violation = Math.max(boundBreach(model, point), rowBreach(model, point, allowed));
  const { value, termValues, gross } = evaluate(model, point);
  const bound = lowerBound(model, candidate, gross);
  const objective = Math.abs(value + signOf(model) * model.constant);
  const divisor = Math.max(objective, CANCELLATION * gross);
  let gap = value === bound ? 0 : Math.abs(value - bound) / divisor;
  if (gap > tolerance && bound > -Infinity) {
    gap = Math.abs(value - bound) / Math.max(divisor, NEGLIGIBLE * unitsOf(model).money);
  }
  const feasible = violation <= allowed;
  const optimal = feasible && gap <= tolerance;
  return {
    point,
    prices,
    duals,
    value,
    termValues,
    gross,
    violation,
    bound,
    gap,
    feasible,
    optimal,
  };
}

/** d = c + Σ g − Aᵀπ: what a unit of each variable adds to the bound. */
export function reducedCosts(
  model: Model,
  { prices, duals }: Multipliers,
  reduced: Float64Array = new Float64Array(model.cost.length),
): Float64Array {
  const { cost } = model;
  const { start, index, value } = model.matrix;
  const sign = signOf(model);
  reduced.fill(0);
  model.terms.forEach((term, k) => {
    const { variables } = term;
    const slope = byTerm.take(variables.length);
    term.slope(duals[k], slope);
    for (let q = 0; q < slope.length; q++) reduced[variables[q]] += slope[q];
  });
  for (let j = 0, p = 0; j < cost.length; j++) {
    let sum = reduced[j] + sign * cost[j];
    for (const end = start[j + 1]; p < end; p++) sum -= value[p] * prices[index[p]];
    reduced[j] = sum;
  }
  return reduced;
}

function evaluate(model: Model, point: Float64Array): Omit<PointCheck, 'violation'> {
  const { cost } = model;
  let linear = 0;
  let gross = 0;
  for (let j = 0; j < point.length; j++) {
    linear += cost[j] * point[j];
    gross += Math.abs(cost[j] * point[j]);
  }
  const termValues = model.terms.map((term) =>
    term.value(gather(point, term.variables, byTerm.take(term.variables.length))),
  );
  let value = signOf(model) * linear;
  for (const part of termValues) {
    value += part;
    gross += Math.abs(part);
  }
  return { value, termValues, gross };
}

function boundBreach(model: Model, point: Float64Array): number {
  const { lower, upper } = model;
  let worst = 0;
  for (let j = 0; j < point.length; j++) {
    const x = point[j];
    if (x >= lower[j] && x <= upper[j]) continue;
    const scale = Math.max(Math.abs(x), Math.min(1, unitsOf(model).variable[j]));
    worst = Math.max(worst, Math.max(lower[j] - x, x - upper[j]) / scale);
  }
  return worst;
}

function rowBreach(model: Model, point: Float64Array, allowed: number): number {
  const { rowLower, rowUpper } = model;
  const { rows, start, index, value } = model.matrix;
  const activity = activities.take(rows).fill(0);
  const largest = largestParts.take(rows).fill(0);
  for (let j = 0; j < point.length; j++) {
    const x = point[j];
    if (x === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const part = value[p] * x;
      activity[index[p]] += part;
      if (Math.abs(part) > largest[index[p]]) largest[index[p]] = Math.abs(part);
    }
  }
  let worst = 0;
  for (let i = 0; i < rows; i++) {
    const beyond = Math.max(rowLower[i] - activity[i], activity[i] - rowUpper[i]);
    if (beyond <= 0) continue;
    const limit = activity[i] < rowLower[i] ? rowLower[i] : rowUpper[i];
    let scale = Math.max(largest[i], Math.abs(limit));
    if (beyond > allowed * scale) {
      scale = Math.max(scale, Math.min(1, LEAST_SCALE * unitsOf(model).row[i]));
    }
    worst = Math.max(worst, beyond / scale);
  }
  return worst;
}

/** Σ πᵢ · limitᵢ + Σ min(dⱼ · lowerⱼ, dⱼ · upperⱼ) */
function lowerBound(model: Model, candidate: Candidate, gross: number): number {
  const { lower, upper, rowLower, rowUpper } = model;
  const { point, prices } = candidate;
  const reduced = reducedCosts(model, candidate, byVariable.take(point.length));
  let bound = 0;
  for (let i = 0; i < prices.length; i++) {
    if (prices[i] !== 0) bound += prices[i] * (prices[i] > 0 ? rowLower[i] : rowUpper[i]);
  }
  for (let j = 0; j < reduced.length; j++) {
    const d = reduced[j];
    if (d === 0) continue;
    const limit = d > 0 ? lower[j] : upper[j];
    const matters = limit !== 0 && !(Math.abs(d * limit) <= Number.EPSILON * gross);
    const excused =
      matters && isRemote(model, j, limit, point[j]) && isRounding(model, prices, j, d);
    bound += d * (excused ? point[j] : limit);
  }
  return Number.isFinite(bound) ? bound : -Infinity;
}

/** Whether a bound is infinite, or a stand-in for that. It must prove no less than none would. */
export function isRemote(model: Model, j: number, limit: number, x: number): boolean {
  const near = Math.abs(limit) / REMOTE;
  return near === Infinity || (near > Math.abs(x) && near > unitsOf(model).variable[j]);
}

/** The terms' slope needs no place in the scale: where d is small, the other parts match it. */
function isRounding(model: Model, prices: Float64Array, j: number, reduced: number): boolean {
  const { start, index, value } = model.matrix;
  const needed = Math.abs(reduced) / ROUNDING;
  if (Math.abs(model.cost[j]) >= needed) return true;
  for (let p = start[j]; p < start[j + 1]; p++) {
    if (Math.abs(value[p] * prices[index[p]]) >= needed) return true;
  }
  const { money, variable } = unitsOf(model);
  return (LEAST_SCALE * money) / variable[j] >= needed;
}
