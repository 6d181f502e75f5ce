import type { Interior } from './interior.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);

/** After Mehrotra: least-squares x and prices, then slacks and duals moved well inside. */
export function startCold(method: Interior): void {
  const { form, bounds, equations, cones, primalResidual, direction } = method;
  const { arena, lower, upper, cost } = form;
  const { x, prices } = method.iterate;
  const { column, sign, limit, slack, dual } = bounds;
  bounds.load();
  for (let c = 0; c < x.length; c++) {
    x[c] = Math.min(upper[c], Math.max(lower[c], 0));
    equations.weights[c] = 1;
  }
  for (const cone of cones) cone.gamma = 0;
  equations.factor(1e-12);
  equations.findMiss(x, form.rhs, primalResidual);
  arena.clear(direction.x);
  equations.solve(direction.x, prices, primalResidual);
  arena.addScaled(x, direction.x, 1);

  // This leaves Aᵀπ − c in the direction.
  for (let c = 0; c < x.length; c++) direction.x[c] = -cost[c];
  arena.clear(primalResidual);
  equations.solve(direction.x, prices, primalResidual);

  let leastSlack = 0;
  let leastDual = 0;
  for (let b = 0; b < column.length; b++) {
    const c = column[b];
    const boxed = lower[c] > -Infinity && upper[c] < Infinity;
    slack[b] = sign[b] * x[c] - limit[b];
    dual[b] = -sign[b] * direction.x[c];
    if (boxed) dual[b] = Math.max(0, dual[b]);
    leastSlack = Math.min(leastSlack, slack[b]);
    leastDual = Math.min(leastDual, dual[b]);
  }
  let [slacks, duals, products] = [1e-8, 1e-8, 0];
  const far = E('FAR', 1e3) * (1 - leastSlack);
  for (let b = 0; b < column.length; b++) {
    slack[b] += 1e-3 - 1.5 * leastSlack;
    dual[b] += 1e-3 - 1.5 * leastDual;
    if (slack[b] > far) continue;
    slacks += slack[b];
    duals += dual[b];
    products += slack[b] * dual[b];
  }
  let gap = 0;
  for (let b = 0; b < column.length; b++) {
    slack[b] += products / (2 * duals);
    dual[b] += products / (2 * slacks);
    // A bound that stands in for infinity must not set the scale for the rest.
    if (slack[b] > far) dual[b] *= far / slack[b];
    gap += slack[b] * dual[b];
  }
  const mu = gap / column.length || 1;
  for (const cone of cones) {
    cone.centre(mu);
    cone.centre(Math.max(mu, (cone.weight * cone.height) / cone.degree));
  }
}

/**
 * Moves the method's iterate, which may sit on its bounds, just far enough inside that every
 * product of slack and dual is at least μ. By default μ matches how far it is from optimal.
 */
export function startNear(method: Interior, given?: number): void {
  const { form, bounds, cones, dualResidual: reduced } = method;
  const { cost, sigma, lower, upper } = form;
  const { x, prices, u } = method.iterate;
  const { column, sign, limit, slack, dual } = bounds;
  bounds.load();
  for (let c = 0; c < x.length; c++) x[c] = Math.min(upper[c], Math.max(lower[c], x[c]));
  for (const cone of cones) cone.align();
  form.system.transposedProduct(prices, reduced);
  for (let c = 0; c < x.length; c++) reduced[c] = cost[c] + sigma[c] * u[c] - reduced[c];
  const mu = given ?? distance(method) / Math.max(1, method.degree);
  const least = Math.sqrt(mu);
  for (let b = 0; b < column.length; b++) {
    const room = sign[b] * x[column[b]] - limit[b];
    const price = Math.max(0, sign[b] * reduced[column[b]]);
    slack[b] = Math.max(room, room >= price ? least : mu / Math.max(price, least));
    dual[b] = Math.max(price, mu / slack[b]);
  }
  for (const cone of cones) cone.moveInside(mu);
}

/** The money that the misses of the equations and of the reduced costs stand for. */
function distance({ form, iterate, equations, primalResidual, dualResidual }: Interior): number {
  const { x, prices } = iterate;
  const { lower, upper, cost } = form;
  equations.findMiss(x, form.rhs, primalResidual);
  let sum = 0;
  let gross = 0;
  for (let i = 0; i < prices.length; i++)
    sum += Math.abs(primalResidual[i]) * (Math.abs(prices[i]) + 0.1);
  for (let c = 0; c < x.length; c++) {
    const room = dualResidual[c] > 0 ? x[c] - lower[c] : upper[c] - x[c];
    sum += Math.abs(dualResidual[c]) * Math.min(room, Math.abs(x[c]) + 0.1);
    gross += Math.abs(cost[c] * x[c]);
  }
  return E('NEAR', 0.1) * sum + 1e-8 * (1 + gross);
}
