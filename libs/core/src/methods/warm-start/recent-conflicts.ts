import { changed, type Model } from '../../model/model.js';
import { linearised, rowOfTerm } from '../../model/row-terms.js';
import { FEASIBILITY } from '../../model/tolerances.js';
import type { SparseMatrix } from '../../numeric/sparse.js';
import { largestMagnitude } from '../../numeric/vector.js';
import { addUpRows, type Combination, combine } from '../../proof/conflict.js';
import type { Conflict, Outcome, Task } from '../common/task.js';

const MOST_KEPT = 16;

interface Kept {
  readonly model: Model;
  readonly conflict: Conflict;
  /** With the rows' terms as the conflict's duals make them linear. */
  readonly matrix: SparseMatrix;
  readonly combination: Combination;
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
      if (!hasSameRows(known.model, model)) continue;
      const { conflict, matrix, combination } = known;
      const sum = addUpRows(changed(model, { matrix }), conflict.multipliers, combination);
      // A scenario that is feasible within the tolerance must get the answer that it would get alone.
      if (!sum.contradicts || sum.margin <= tolerance * sum.gross) continue;
      this.kept = [known, ...this.kept.filter((other) => other !== known)];
      return { status: 'infeasible', conflict: known.conflict, cycles: 0 };
    }
    return undefined;
  }

  keep({ model, options }: Task, outcome: Outcome): void {
    if (options.cold || outcome.status !== 'infeasible') return;
    const given = outcome.conflict;
    const linear = linearised(model, given.duals);
    const { matrix } = linear;
    for (const multipliers of [rounded(given.multipliers), given.multipliers]) {
      const combination = combine(matrix, multipliers);
      const sum = addUpRows(linear, multipliers, combination);
      // Bounds that are named only for other solvers' sake may be others in the next scenario.
      if (!sum.contradicts || String(sum.variables) !== String(given.variables)) continue;
      const known = { model, conflict: { ...given, multipliers }, matrix, combination };
      this.kept = [known, ...this.kept.slice(0, MOST_KEPT - 1)];
      return;
    }
  }
}

/** Multipliers are often in simple ratios. Columns then cancel exactly, and need no excuse. */
function rounded(multipliers: Float64Array): Float64Array {
  const largest = largestMagnitude(multipliers) || 1;
  return multipliers.map((multiplier) => Math.fround(multiplier / largest));
}

function hasSameRows(old: Model, model: Model): boolean {
  return (
    old.matrix === model.matrix &&
    old.rowOf === model.rowOf &&
    old.terms.length === model.terms.length &&
    old.terms.every((term, k) => rowOfTerm(old, k) < 0 || term === model.terms[k])
  );
}
