import type { Model } from '../model/model.js';
import { type Certificate, reducedCosts } from './certify.js';
import { unitsOf } from './units.js';

const MOST_DOUBT = 1e-6;

export function isDoubtful(model: Model, certificate: Certificate, tolerance: number): boolean {
  return !(doubtOf(model, certificate) <= Math.max(MOST_DOUBT, tolerance));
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
  reducedCosts(model, certificate).forEach((cost, j) => {
    let error = Number.isFinite(cost > 0 ? model.lower[j] : model.upper[j]) ? 0 : Math.abs(cost);
    for (let p = start[j]; p < start[j + 1]; p++) {
      error += Number.EPSILON * Math.abs(value[p] * prices[index[p]]);
    }
    doubt += error * Math.max(Math.abs(point[j]), variable[j]);
  });
  return doubt / Math.max(gross, money);
}
