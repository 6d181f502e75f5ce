import type { Model } from '../../model/model.js';
import type { Units } from '../../model/units.js';
import { largestMagnitude, scaled } from '../../numeric/vector.js';
import { checkRay } from '../../proof/ray.js';

/** Shares of the largest entry under which one may be noise. The boldest is tried first. */
const NOISE = [1e-9, 1e-12, 0];

/** The direction, rid of noise, if the whole objective improves along it without end. */
export function provenRay(
  model: Model,
  direction: Float64Array,
  { variable }: Units,
): Float64Array | undefined {
  const sizes = direction.map((step, j) =>
    Number.isFinite((step > 0 ? model.upper : model.lower)[j]) ? 0 : Math.abs(step) / variable[j],
  );
  for (const share of NOISE) {
    const noise = share * largestMagnitude(sizes);
    const kept = direction.map((step, j) => (sizes[j] > noise ? step : 0));
    const ray = scaled(kept, 1 / (largestMagnitude(kept) || 1));
    if (checkRay(model, ray).holds) return ray;
  }
  return undefined;
}
