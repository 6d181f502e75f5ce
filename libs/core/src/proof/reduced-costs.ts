import { CompensatedSums } from '../numeric/compensated.js';
import { isEvery, Scratch } from '../numeric/vector.js';
import { type Model, signOf } from '../model/model.js';
import type { Multipliers } from '../model/candidate.js';
import { linearised, rowOfTerm } from '../model/row-terms.js';
import { Earned } from './earned.js';
import { ROUNDING, ROUNDING_OF_EARNED } from '../model/tolerances.js';

/** A bound this many times a variable's value away stands in for infinity, and proves no less. */
const REMOTE = 1e3;
/** Under this share of its parts, a plain sum may have lost its sign. */
const UNSURE = 1e-9;
/** Prices this many times a variable's own cost lose more of it than rounding may. */
const SWAMPED = 100;
/** A reduced cost of this share of its variable's cost is not worth a search for hedges to excuse it. */
const FELT = 1e-3;

const slopes = new Scratch();
const rowSlopes = new Scratch();
const byTerm = new Scratch();
const values = new Scratch();
const grosses = new Scratch();
const hedged = new Scratch();
const payments = new Scratch();
const exact = new CompensatedSums();

/** d = c + Σ g − Aᵀπ: what a unit of each variable adds to the bound. Good until the next is made. */
export class ReducedCosts {
  readonly value: Float64Array;
  /** The sum of the magnitudes of each one's parts. */
  readonly gross: Float64Array;
  /** Σ g */
  readonly slope: Float64Array;
  /** Σ |π| g over the rows' terms, where there are any. It is a price's part, and no cost. */
  readonly rowSlope?: Float64Array;
  private hedges?: Float64Array;
  private earned?: Earned;

  constructor(
    private readonly model: Model,
    private readonly multipliers: Multipliers,
  ) {
    const { cost } = model;
    const { prices, duals } = multipliers;
    const { start, index, value } = model.matrix;
    const sign = signOf(model);
    const slope = (this.slope = slopeOf(model, duals));
    const reduced = (this.value = values.take(cost.length));
    const gross = (this.gross = grosses.take(cost.length));
    const rowSlope = (this.rowSlope = model.rowOf && rowSlopeOf(model, multipliers, gross));
    for (let j = 0, p = 0; j < cost.length; j++) {
      const own = Math.abs(cost[j]) + Math.abs(slope[j]);
      let sum = sign * cost[j] + slope[j];
      let parts = own;
      if (rowSlope) {
        sum += rowSlope[j];
        parts += gross[j];
      }
      for (const end = start[j + 1]; p < end; p++) {
        const part = value[p] * prices[index[p]];
        sum -= part;
        parts += Math.abs(part);
      }
      reduced[j] = sum;
      gross[j] = parts;
      if (Math.abs(sum) < UNSURE * parts && parts > SWAMPED * own) this.compensate(j);
    }
  }

  /** Takes one of them again in twice the precision. */
  compensate(j: number): void {
    const { start, index, value } = this.model.matrix;
    exact.clear();
    exact.add(signOf(this.model), this.model.cost[j]);
    exact.add(1, this.slope[j]);
    exact.add(1, this.rowSlope?.[j] ?? 0);
    for (let p = start[j]; p < start[j + 1]; p++) {
      const price = this.multipliers.prices[index[p]];
      if (price !== 0) exact.add(-value[p], price);
    }
    this.value[j] = exact.total();
  }

  /** Adds to `gross` what cancels within Σ g. Few proofs need it, and it costs as much as Σ g. */
  countHedges(): void {
    if (this.hedges) return;
    const hedges = (this.hedges = hedged.take(this.slope.length));
    for (let j = 0; j < hedges.length; j++) hedges[j] = -Math.abs(this.slope[j]);
    this.model.terms.forEach((term, k) => {
      if (rowOfTerm(this.model, k) >= 0) return;
      const own = byTerm.take(term.variables.length);
      const dual = this.multipliers.duals[k];
      if (term.grossSlope) term.grossSlope(dual, own);
      else term.slope(dual, own);
      for (let q = 0; q < own.length; q++) hedges[term.variables[q]] += Math.abs(own[q]);
    });
    for (let j = 0; j < hedges.length; j++) this.gross[j] += hedges[j];
  }

  /** Whether the bound that it points to is left out of the proof. */
  isExcused(j: number, x: number, bound: number): boolean {
    return Math.abs(x - bound) > REMOTE * Math.abs(x) && this.isRounding(j);
  }

  /** Whether it would be 0 if the variable's own numbers were changed in their last digits. */
  isRounding(j: number): boolean {
    const size = Math.abs(this.value[j]);
    const cost = Math.abs(this.model.cost[j]) || Infinity;
    if (size > ROUNDING * this.gross[j] && size < FELT * cost) this.countHedges();
    if (!(size <= ROUNDING * this.gross[j])) return false;
    if (size <= ROUNDING_OF_EARNED * this.paid(j)) return true;
    this.earned ??= this.spreadPaid();
    return this.earned.covers(j, ROUNDING_OF_EARNED, size);
  }

  private spreadPaid(): Earned {
    const { model, multipliers } = this;
    this.countHedges();
    const paid = payments.take(model.cost.length);
    for (let j = 0; j < paid.length; j++) paid[j] = this.paid(j);
    return new Earned(linearised(model, multipliers.duals).matrix, multipliers.prices, paid);
  }

  /** As much of a variable's cost as the prices pay for. A penalty that is not used sets no price. */
  private paid(j: number): number {
    const own = Math.abs(this.model.cost[j]) + Math.abs(this.slope[j]);
    return Math.max(0, own + (this.hedges?.[j] ?? 0) - Math.abs(this.value[j]));
  }
}

function slopeOf({ cost, terms, rowOf }: Model, duals: Multipliers['duals']): Float64Array {
  const slope = slopes.take(cost.length);
  if (terms.length === 1 && !rowOf && isEvery(terms[0].variables, cost.length)) {
    terms[0].slope(duals[0], slope);
    return slope;
  }
  slope.fill(0);
  terms.forEach((term, k) => {
    if (rowOf && rowOf[k] >= 0) return;
    const { variables } = term;
    const own = byTerm.take(variables.length);
    term.slope(duals[k], own);
    for (let q = 0; q < own.length; q++) slope[variables[q]] += own[q];
  });
  return slope;
}

/** Writes the magnitudes that it is summed from into `gross`. */
function rowSlopeOf(
  model: Model,
  { prices, duals }: Multipliers,
  gross: Float64Array,
): Float64Array {
  const slope = rowSlopes.take(gross.fill(0).length).fill(0);
  model.terms.forEach((term, k) => {
    const row = rowOfTerm(model, k);
    if (row < 0 || prices[row] === 0) return;
    const { variables } = term;
    const price = Math.abs(prices[row]);
    const own = byTerm.take(variables.length);
    term.slope(duals[k], own);
    for (let q = 0; q < own.length; q++) slope[variables[q]] += price * own[q];
    term.grossSlope?.(duals[k], own);
    for (let q = 0; q < own.length; q++) gross[variables[q]] += price * Math.abs(own[q]);
  });
  return slope;
}
