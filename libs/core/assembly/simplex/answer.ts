// Writes the evidence for an outcome into the program, in the caller's units and rid of roundoff.
import { FREE, Outcome, Tableau } from './tableau';

export const ROUNDOFF: f64 = 1e-13;

/** Values and prices under `roundoff` are taken for zero. */
export function writeOptimum(tableau: Tableau, roundoff: f64): Outcome {
  const program = tableau.program;
  const unit = tableau.scaling.unit;
  const columns = tableau.columns;
  let sum: f64 = 0;
  for (let j = 0; j < columns; j++) program.point[j] = tableau.x[j] * unit[j];
  for (let p = 0, end = tableau.positions; p < end; p++) {
    const j = tableau.head[p];
    if (j < 0 || j >= columns) continue;
    const value = abs(tableau.basic[p]) < roundoff ? 0 : tableau.basic[p];
    program.point[j] = max(tableau.lower[j], min(tableau.upper[j], value)) * unit[j];
    sum += value;
  }
  for (let i = 0; i < tableau.rows; i++) {
    const price = tableau.reducedCosts[columns + i];
    const way = tableau.direction[columns + i];
    const isNoise = abs(price) < roundoff || way == FREE || (way as f64) * price < 0;
    program.prices[i] = isNoise ? 0 : (price * tableau.scaling.costUnit) / unit[columns + i];
    sum += price;
  }
  return isFinite(sum) ? Outcome.Optimal : Outcome.Stalled;
}

/** Farkas multipliers, from the row of B⁻¹ that allowed no pivot. */
export function writeConflict(tableau: Tableau, sign: f64): void {
  const rho = tableau.rho;
  const prices = tableau.program.prices.fill(0, tableau.rows);
  for (let k = 0; k < rho.count; k++) {
    const i = tableau.factor.triangles.rowAt[rho.index[k]];
    const j = tableau.columns + i;
    const price = sign * rho.value[rho.index[k]];
    const limit = price > 0 ? tableau.lower[j] : tableau.upper[j];
    if (abs(price) >= ROUNDOFF && isFinite(limit)) prices[i] = price / tableau.scaling.unit[j];
  }
}

/** The ray, from the column that allowed no pivot, and the point that it starts from. */
export function writeRay(tableau: Tableau, entering: i32, sign: f64): void {
  const column = tableau.column;
  const unit = tableau.scaling.unit;
  const ray = tableau.program.ray.fill(0, tableau.columns);
  if (entering < tableau.columns) ray[entering] = sign * unit[entering];
  for (let k = 0; k < column.count; k++) {
    const j = tableau.head[column.index[k]];
    const rate = -sign * column.value[column.index[k]];
    if (j >= tableau.columns || abs(rate) < ROUNDOFF) continue;
    if (!isFinite(rate > 0 ? tableau.upper[j] : tableau.lower[j])) ray[j] = rate * unit[j];
  }
  writeOptimum(tableau, ROUNDOFF);
}
