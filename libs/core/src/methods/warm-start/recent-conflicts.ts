import type { Model } from '../../model/model.js';
import { linearised, rowOfTerm } from '../../model/row-terms.js';
import { FEASIBILITY } from '../../model/tolerances.js';
import { addUpRows } from '../../proof/conflict.js';
import type { Conflict, Outcome, Task } from '../common/task.js';

const MOST_KEPT = 16;

interface Kept {
  readonly model: Model;
  readonly conflict: Conflict;
  /** Aᵀy, for the conflict's variables. */
  readonly coefficients: Float64Array;
}

/**
 * A batch's infeasible scenarios mostly fail for the same few reasons. Multipliers hold for any limits
 * and bounds, so trying those of an earlier conflict takes one sum over its members.
 */
export class RecentConflicts {
  /** The last one that served comes first. */
  private kept: Kept[] = [];

  recall({ model, options }: Task): Outcome | undefined {
    const tolerance = Math.max(FEASIBILITY, options.tolerance);
    for (const known of this.kept) {
      if (!hasSameRows(known.model, model) || !isClearlyBroken(known, model, tolerance)) continue;
      const { multipliers, duals } = known.conflict;
      if (!addUpRows(linearised(model, duals), multipliers).contradicts) continue;
      this.kept = [known, ...this.kept.filter((other) => other !== known)];
      return { status: 'infeasible', conflict: known.conflict, cycles: 0 };
    }
    return undefined;
  }

  keep({ model, options }: Task, outcome: Outcome): void {
    if (options.cold || outcome.status !== 'infeasible') return;
    const { conflict } = outcome;
    const sum = addUpRows(linearised(model, conflict.duals), conflict.multipliers);
    // Bounds that are named only for other solvers' sake may be others in the next scenario.
    if (!sum.contradicts || sum.variables.length !== conflict.variables.length) return;
    const coefficients = Float64Array.from(conflict.variables, (j) => sum.coefficients[j]);
    this.kept = [{ model, conflict, coefficients }, ...this.kept.slice(0, MOST_KEPT - 1)];
  }
}

function hasSameRows(old: Model, model: Model): boolean {
  return (
    old.matrix === model.matrix &&
    old.rowOf === model.rowOf &&
    old.terms.length === model.terms.length &&
    old.terms.every((term, k) => rowOfTerm(old, k) < 0 || term === model.terms[k])
  );
}

/** A scenario that is feasible within the tolerance must get the answer that it would get alone. */
function isClearlyBroken(
  { conflict, coefficients }: Kept,
  model: Model,
  tolerance: number,
): boolean {
  const { constraints, variables, multipliers } = conflict;
  let [margin, gross] = [0, 0];
  for (const i of constraints) {
    const part = multipliers[i] * (multipliers[i] > 0 ? model.rowLower : model.rowUpper)[i];
    margin += part;
    gross += Math.abs(part);
  }
  for (let q = 0; q < variables.length; q++) {
    const part = coefficients[q] * (coefficients[q] > 0 ? model.upper : model.lower)[variables[q]];
    margin -= part;
    gross += Math.abs(part);
  }
  return margin > tolerance * gross;
}
