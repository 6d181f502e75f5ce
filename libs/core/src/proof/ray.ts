import { gather } from '../linalg/vector.js';
import { type Model, signOf } from '../model/model.js';
import { ROUNDING } from './certify.js';

export interface RayCheck {
  /** The variables and rows that the ray would carry past a bound or limit. */
  readonly variables: number[];
  readonly constraints: number[];
  /** Whether the whole objective gets better along it, by more than rounding. */
  readonly improves: boolean;
  readonly holds: boolean;
}

/** The terms are convex and homogeneous, so F(x + s·d) ≤ F(x) + s·F(d): F(d) < 0 is enough. */
export function checkRay(model: Model, ray: Float64Array): RayCheck {
  const { rows, columns, start, index, value } = model.matrix;
  const change = new Float64Array(rows);
  const largest = new Float64Array(rows);
  const parts = model.terms.map((term) => term.value(gather(ray, term.variables)));
  for (let j = 0; j < columns; j++) {
    if (ray[j] === 0) continue;
    parts.push(signOf(model) * model.cost[j] * ray[j]);
    for (let p = start[j]; p < start[j + 1]; p++) {
      change[index[p]] += value[p] * ray[j];
      largest[index[p]] = Math.max(largest[index[p]], Math.abs(value[p] * ray[j]));
    }
  }
  const variables = [...ray.keys()].filter(
    (j) => ray[j] !== 0 && Number.isFinite((ray[j] > 0 ? model.upper : model.lower)[j]),
  );
  const constraints = [...change.keys()].filter(
    (i) =>
      Math.abs(change[i]) > ROUNDING * largest[i] &&
      Number.isFinite((change[i] > 0 ? model.rowUpper : model.rowLower)[i]),
  );
  const slope = parts.reduce((sum, part) => sum + part, 0);
  const gross = parts.reduce((sum, part) => sum + Math.abs(part), 0);
  const improves = slope < -ROUNDING * gross;
  const holds = improves && variables.length === 0 && constraints.length === 0;
  return { variables, constraints, improves, holds };
}
