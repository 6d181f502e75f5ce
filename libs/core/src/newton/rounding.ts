import type { Iterate } from './form.js';
import type { Interior } from './interior.js';

/**
 * Copies the interior iterate with each column put on the bound that it is heading for: the one
 * whose slack the last step shrank faster than its dual. That test has no units.
 */
export function roundToBounds(method: Interior, into: Iterate): void {
  const { arena } = method.form;
  const { column, sign, limit } = method.bounds;
  const { x, prices, u } = method.iterate;
  arena.copy(into.x, x);
  arena.copy(into.prices, prices);
  arena.copy(into.u, u);
  const { slack, dual } = method.bounds;
  const { slack: slackMove, dual: dualMove } = method.direction;
  for (let b = 0; b < column.length; b++) {
    if (slackMove[b] * dual[b] < dualMove[b] * slack[b]) into.x[column[b]] = sign[b] * limit[b];
  }
}

/** Lets the columns that are off their bounds make up for the rest, with the last factor. */
export function restoreEquations(method: Interior, { x }: Iterate): void {
  const { form, equations } = method;
  const { x: move, prices } = method.spare;
  const miss = method.spareRows;
  equations.findMiss(x, form.rhs, miss);
  form.arena.clear(move);
  equations.solve(move, prices, miss);
  for (let c = 0; c < x.length; c++) {
    if (x[c] > form.lower[c] && x[c] < form.upper[c]) x[c] += move[c];
  }
}
