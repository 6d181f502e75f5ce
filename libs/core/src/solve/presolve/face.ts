import { NEGLIGIBLE } from '../../methods/common/polish.js';
import { CompensatedSums } from '../../numeric/compensated.js';
import { changed, type Model, signOf } from '../../model/model.js';
import { roughUnitsOf, unitsOf } from '../../model/units.js';
import type { Candidate } from '../../model/candidate.js';
import type { Certificate } from '../../proof/certificate.js';
import { ReducedCosts } from '../../proof/reduced-costs.js';
import { RowActivity } from '../../proof/rows.js';
import { Reduction } from './reduction.js';

/** Parts of the objective that are this much smaller than the next are decided apart from it. */
const LEAP = 1e3;
/** A multiplier is sure where a unit of its slack would cost this many times the gap that is left. */
const SURE = 1e3;
/** A row or a variable is at its limit to this share of its size. */
const AT_LIMIT = 1e-7;

/**
 * Whether a few huge parts of the objective hide the rest within the tolerance. One return of 1e9
 * makes any shares of the other assets optimal to 1e-8, though they are not what was asked for.
 */
export function hidesSmallParts(
  model: Model,
  found: Certificate,
  tolerance: number,
  isVertex = false,
): boolean {
  const { point, termValues, error, leastPart, gross } = found;
  if (error <= 10 * tolerance * leastPart || leastPart > gross / LEAP) return false;
  const { cost, lower, upper } = model;
  // A vertex has no residues to leave out.
  const unit = isVertex ? undefined : roughUnitsOf(model).variable;
  // Past this size only the least part can stand at a leap.
  const large = error / (10 * tolerance);
  let leastLarge = Infinity;
  const parts = termValues.map(Math.abs).filter((part) => part > 0);
  for (let j = 0; j < point.length; j++) {
    const size = Math.abs(point[j]);
    if (size <= (unit ? NEGLIGIBLE * unit[j] : 0) || lower[j] === upper[j]) continue;
    const part = Math.abs(cost[j]) * size;
    if (part >= large) leastLarge = Math.min(leastLarge, part);
    else if (part > 0) parts.push(part);
  }
  if (leastLarge < Infinity) parts.push(leastLarge);
  const sorted = Float64Array.from(parts).sort();
  for (let k = 0, below = 0; k + 1 < sorted.length; k++) {
    below += sorted[k];
    if (sorted[k + 1] > LEAP * below && error > 10 * tolerance * below) return true;
  }
  return false;
}

/**
 * The face of the feasible set that an optimum surely lies on. Its rows are priced out of the costs,
 * which changes the objective by a constant there, and leaves only what is still to be decided.
 */
export class Face {
  readonly model: Model;
  private readonly reduction: Reduction;
  private readonly prices: Float64Array;

  constructor(whole: Model, found: Certificate) {
    const { point } = found;
    const units = unitsOf(whole);
    const sure = SURE * Math.max(found.error, Number.EPSILON * found.gross);
    const [rowLower, rowUpper] = [whole.rowLower.slice(), whole.rowUpper.slice()];
    const rows = new RowActivity(whole, point);
    const curved = new Set(whole.rowOf);
    this.prices = found.prices.map((price, i) => {
      if (curved.has(i)) return 0;
      const limit = price > 0 ? rowLower[i] : rowUpper[i];
      const size = rows.largest[i] || units.row[i];
      const holds = Math.abs(rows.beyond(i, limit)) <= AT_LIMIT * size;
      if (!holds || !(Math.abs(price) * size > sure)) return 0;
      rowLower[i] = rowUpper[i] = limit;
      return price;
    });
    const fixed = new Map<number, number>();
    new ReducedCosts(whole, found).value.forEach((reduced, j) => {
      const bound = reduced > 0 ? whole.lower[j] : whole.upper[j];
      const size = Math.abs(point[j]) || units.variable[j];
      const holds = Math.abs(point[j] - bound) <= AT_LIMIT * Math.max(size, units.variable[j]);
      if (holds && Math.abs(reduced) * Math.max(size, units.variable[j]) > sure)
        fixed.set(j, bound);
    });
    const cost = pricedOut(whole, this.prices);
    this.reduction = new Reduction(changed(whole, { cost, rowLower, rowUpper }), fixed);
    this.model = this.reduction.model;
  }

  expand(candidate: Candidate): Candidate {
    const prices = this.prices.map((price, i) => price + candidate.prices[i]);
    return { ...this.reduction.expand(candidate), prices };
  }
}

/** c − Aᵀπ, in the user's sense. */
function pricedOut(model: Model, prices: Float64Array): Float64Array {
  const { start, index, value } = model.matrix;
  const sums = new CompensatedSums(model.cost.length);
  const sign = signOf(model);
  return model.cost.map((cost, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) sums.add(-sign * value[p], prices[index[p]], j);
    return sums.total(j, -cost);
  });
}
