import { Scratch } from '../linalg/vector.js';
import type { Model } from '../model/model.js';
import { type Certificate, isRemote, reducedCosts } from './certify.js';
import { unitsOf } from './units.js';

const MOST_DOUBT = 1e-6;

const byVariable = new Scratch();

export function isDoubtful(model: Model, certificate: Certificate, tolerance: number): boolean {
  return !(doubtOf(model, certificate) <= Math.max(MOST_DOUBT, tolerance));
}

/** The same point. Doubtful prices become NaN, so that they prove nothing when judged again. */
export function withoutDoubt(
  model: Model,
  certificate: Certificate,
  tolerance: number,
): Certificate {
  if (certificate.bound === -Infinity || !isDoubtful(model, certificate, tolerance))
    return certificate;
  const prices = certificate.prices.map(() => NaN);
  return { ...certificate, prices, bound: -Infinity, gap: Infinity, optimal: false };
}

/**
 * How far rounding could move the bound, as a share of the gross objective. What counts as rounding
 * in a reduced cost grows with the prices, so huge prices that cancel could hide a real cost.
 */
function doubtOf(model: Model, certificate: Certificate): number {
  const { point, prices, gross } = certificate;
  const { start, index, value } = model.matrix;
  const { variable, money } = unitsOf(model);
  let doubt = 0;
  const reduced = reducedCosts(model, certificate, byVariable.take(point.length));
  for (let j = 0; j < reduced.length; j++) {
    const cost = reduced[j];
    let error = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      error += Number.EPSILON * Math.abs(value[p] * prices[index[p]]);
    }
    const limit = Math.abs(cost > 0 ? model.lower[j] : model.upper[j]);
    const reach = Math.max(Math.abs(point[j]), variable[j]);
    if (isRemote(model, j, limit, point[j])) doubt += (error + Math.abs(cost)) * reach;
    // Where the sign of a reduced cost is sure, it is charged at that bound and nowhere else.
    else doubt += error * (Math.abs(cost) > 16 * error ? limit : reach);
  }
  return doubt / Math.max(gross, money);
}
