import { gather } from '../linalg/vector.js';
import { type Model, signOf } from '../model/model.js';
import { type Units, unitsOf } from './units.js';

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
const NEGLIGIBLE = 1e-6;

/** The one place that says `optimal`, whichever method found the point. */
export function certify(model: Model, candidate: Candidate, tolerance: number): Certificate {
  const point = candidate.point.map((x, j) =>
    Math.min(model.upper[j], Math.max(model.lower[j], x)),
  );
  const prices = candidate.prices.map((price, i) =>
    Number.isFinite(price > 0 ? model.rowLower[i] : model.rowUpper[i]) ? price : 0,
  );
  const duals = model.terms.map((term, k) => term.admit(candidate.duals[k]));
  return judge(model, { point, prices, duals }, tolerance);
}

/** Judges a candidate as it stands, mending nothing. Its duals must pass their terms' tests. */
export function judge(model: Model, candidate: Candidate, tolerance: number): Certificate {
  const units = unitsOf(model);
  const check = checkPoint(model, candidate.point, units);
  const bound = lowerBound(model, candidate, units);
  const objective = Math.abs(check.value + signOf(model) * model.constant);
  const divisor = Math.max(objective, CANCELLATION * check.gross, NEGLIGIBLE * units.money);
  const gap = Math.abs(check.value - bound) / divisor;
  const feasible = check.violation <= Math.max(FEASIBILITY, tolerance);
  return { ...candidate, ...check, bound, gap, feasible, optimal: feasible && gap <= tolerance };
}

function checkPoint(model: Model, point: Float64Array, units: Units): PointCheck {
  const { rows, columns, start, index, value: entry } = model.matrix;
  const activity = new Float64Array(rows);
  const largest = new Float64Array(rows);
  let value = 0;
  let gross = 0;
  let violation = 0;
  for (let j = 0; j < columns; j++) {
    const x = point[j];
    const beyond = Math.max(model.lower[j] - x, x - model.upper[j]);
    if (!(beyond <= 0))
      violation = Math.max(
        violation,
        beyond / Math.max(Math.abs(x), Math.min(1, units.variable[j])),
      );
    if (x === 0) continue;
    value += signOf(model) * model.cost[j] * x;
    gross += Math.abs(model.cost[j] * x);
    for (let p = start[j]; p < start[j + 1]; p++) {
      activity[index[p]] += entry[p] * x;
      largest[index[p]] = Math.max(largest[index[p]], Math.abs(entry[p] * x));
    }
  }
  for (let i = 0; i < rows; i++) {
    const limit = activity[i] < model.rowLower[i] ? model.rowLower[i] : model.rowUpper[i];
    const beyond = Math.max(model.rowLower[i] - activity[i], activity[i] - model.rowUpper[i]);
    if (beyond <= 0) continue;
    const scale = Math.max(largest[i], Math.abs(limit), Math.min(1, 1e-3 * units.row[i]));
    violation = Math.max(violation, beyond / scale);
  }
  const termValues = model.terms.map((term) => term.value(gather(point, term.variables)));
  for (const part of termValues) {
    value += part;
    gross += Math.abs(part);
  }
  return { value, termValues, gross, violation };
}

/** With d = c + Σ g − Aᵀπ, the bound is Σ πᵢ · limitᵢ + Σ min(dⱼ · lowerⱼ, dⱼ · upperⱼ). */
function lowerBound(model: Model, { point, prices, duals }: Candidate, units: Units): number {
  const { rows, columns, start, index, value } = model.matrix;
  const slopes = new Float64Array(columns);
  model.terms.forEach((term, k) => {
    const slope = new Float64Array(term.variables.length);
    term.slope(duals[k], slope);
    for (let q = 0; q < slope.length; q++) slopes[term.variables[q]] += slope[q];
  });
  let bound = 0;
  for (let i = 0; i < rows; i++) {
    if (prices[i] !== 0) bound += prices[i] * (prices[i] > 0 ? model.rowLower : model.rowUpper)[i];
  }
  for (let j = 0; j < columns; j++) {
    let reduced = signOf(model) * model.cost[j] + slopes[j];
    let scale = Math.max(Math.abs(model.cost[j]), Math.abs(slopes[j]));
    for (let p = start[j]; p < start[j + 1]; p++) {
      reduced -= value[p] * prices[index[p]];
      scale = Math.max(scale, Math.abs(value[p] * prices[index[p]]));
    }
    if (reduced === 0) continue;
    const limit = reduced > 0 ? model.lower[j] : model.upper[j];
    if (Number.isFinite(limit)) bound += reduced * limit;
    else if (
      Math.abs(reduced) <=
      ROUNDING * Math.max(scale, (1e-3 * units.money) / units.variable[j])
    )
      bound += reduced * point[j];
    else return -Infinity;
  }
  return bound;
}
