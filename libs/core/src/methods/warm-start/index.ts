// Newton's method, with each scenario started from the last one's optimum (Yıldırım and Wright, 2002),
// and with sifting for wide models (Bixby and others, 1992): solve a shortlist of the variables, price
// the rest, and repeat.
import type { Candidate } from '../../model/candidate.js';
import { rowOfTerm } from '../../model/row-terms.js';
import type { Term } from '../../model/terms/term.js';
import { ArenaFullError } from '../../numeric/kernels/arena.js';
import type { Certificate } from '../../proof/certificate.js';
import type { Conflict, Task } from '../common/task.js';
import { Monitor } from '../interior-point/monitor.js';
import { leastViolationConflict } from './least-violation.js';
import { WarmStart } from './warm-start.js';

/** The best point that Newton's method reached, optimal or not, or else why there is none. */
export interface Proposal {
  readonly best?: Certificate;
  readonly conflict?: Conflict;
}

export class Newton {
  private kept?: WarmStart;

  /**
   * The best that it reached, optimal or not. Nothing, where a term has no cone, unless it has
   * curvature and is in the objective.
   * With `near`, it takes only a few steps from there.
   */
  propose(task: Task, near?: Candidate): Promise<Certificate | undefined> {
    return this.run(new Monitor(task), near);
  }

  /** As `propose`, and where no point was feasible, its prices lead to a conflict if they can. */
  async proposeOrRefute(task: Task): Promise<Proposal> {
    const monitor = new Monitor(task);
    const best = await this.run(monitor);
    if (monitor.conflict && !best?.feasible) return { conflict: monitor.conflict };
    const prices = monitor.diverged ?? (best?.feasible ? undefined : best?.prices);
    if (!prices || task.model.rowOf || task.budget.stop) return { best };
    const solve = (own: Task): Promise<Certificate | undefined> => new Newton().propose(own);
    return { best, conflict: await leastViolationConflict(task, prices, solve) };
  }

  private async run(monitor: Monitor, near?: Candidate): Promise<Certificate | undefined> {
    const { model, options } = monitor.task;
    const serves = ({ outer }: Term, k: number): boolean =>
      outer.cone !== undefined || (outer.curvature !== undefined && rowOfTerm(model, k) < 0);
    if (!model.terms.every(serves)) return undefined;
    // Taken out while in use: solves that overlap must not share arrays.
    const start = this.kept ?? new WarmStart();
    this.kept = undefined;
    try {
      const found = await start.solve(model, monitor, near);
      if (options.cold || near) start.release();
      else this.kept = start;
      return found;
    } catch (error) {
      // The master LP needs no such factor, so it may still do.
      if (error instanceof ArenaFullError) return undefined;
      throw error;
    }
  }
}
