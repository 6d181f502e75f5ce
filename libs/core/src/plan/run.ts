import type { CheckpointStore, Progress } from '../model/context.js';
import type { PlanOptions, PlanProblem } from '../model/plan.js';
import { Budget } from '../numeric/budget.js';
import { Checkpointer } from './checkpoint.js';
import { Cuts } from './cuts.js';
import { Evaluator, NoAnswer } from './evaluator.js';
import { Search } from './search.js';
import { firstState } from './start.js';
import { type Ending, failed, gapOf } from './state.js';
import type { Subproblems } from './subproblems.js';

export interface PlanContext {
  readonly subproblems: Subproblems;
  /** Once it is aborted, the plan ends with `limit` and the best decision so far. */
  readonly signal?: AbortSignal;
  /** The milliseconds that the time limit counts. By default, all that pass. */
  readonly clock?: { now(): number };
  /** Called after each cycle. */
  readonly onProgress?: (progress: Progress) => void;
  /** It is saved to after each cycle. The caller sees to it that it is of this very plan. */
  readonly checkpoints?: CheckpointStore;
  /** A decision, and perhaps η, to begin from, on all scenarios. */
  readonly start?: Float64Array;
}

/** Bounds that are only for showing take no more than a moment and a share of the time. */
const SHOWING = { seconds: 0.05, share: 0.03 };
/** A search that is stopped has some seconds to try its plan on all scenarios, and to prove its gap. */
const [LEAST_GRACE, MOST_GRACE] = [1, 5];

/** A search from its start or its checkpoint, within its limits. */
export class Run {
  readonly budget: Budget;
  readonly evaluator: Evaluator;
  search?: Search;
  private shown = { bound: -Infinity, seconds: 0 };

  constructor(
    problem: PlanProblem,
    private readonly options: PlanOptions,
    private readonly context: PlanContext,
  ) {
    this.budget = new Budget(options, context.signal, context.clock);
    this.evaluator = new Evaluator(problem, options, context.subproblems);
  }

  async untilEnd(): Promise<Ending> {
    const { budget, context } = this;
    const ending = await within(budget, context.signal, (signal) => this.cycles(signal));
    const { search } = this;
    if (!search || !('message' in ending)) return ending;
    const seconds = Math.min(
      MOST_GRACE,
      Math.max(LEAST_GRACE, (this.options.timeLimit ?? Infinity) / 4),
    );
    if (ending.status === 'limit' && !(search.isWhole && search.state.best)) {
      const grace = new Budget({ timeLimit: budget.stop ? seconds : budget.secondsLeft });
      const verdict = await within(grace, budget.stop ? undefined : context.signal, (signal) => {
        search.limits = { budget: grace, signal };
        return search.begin(this.evaluator.groups.length);
      });
      if (verdict?.status === 'unbounded') return verdict;
    }
    const bound = await search.bound(new Budget({ timeLimit: seconds }));
    search.state.bound = Math.max(bound, this.shown.bound);
    return search.isProven ? { status: 'optimal' } : ending;
  }

  private async cycles(signal: AbortSignal): Promise<Ending> {
    const { options, context, evaluator, budget } = this;
    const { problem, groups } = evaluator;
    const cuts = new Cuts(problem.decided.length + 1, groups.length);
    const checkpointer = new Checkpointer(cuts, context.checkpoints);
    const saved = await checkpointer.load();
    if (saved) budget.resumeAt(saved.progress.seconds);
    const state = saved?.search ?? (await firstState(evaluator, cuts, context.start, signal));
    const search = (this.search = new Search(evaluator, cuts, state, { budget, signal }));
    if (saved) context.onProgress?.({ ...(await this.progress(search)), resumed: true });
    const startedAt = saved ? budget.seconds : 0;
    let ending = saved ? undefined : await search.begin();
    while (!ending) {
      if (budget.stop) return { status: 'limit', message: budget.stop };
      if (state.cycles >= (options.maxCycles ?? Infinity)) {
        return { status: 'limit', message: 'the cycle limit was reached' };
      }
      // A sample's plan has no gap, so it gets no more than half of the time.
      const isLate = !search.isWhole && budget.secondsLeft < budget.seconds - startedAt;
      ending = await (isLate ? search.begin(groups.length) : search.cycle());
      const progress = await this.progress(search);
      await checkpointer.save(progress, state);
      context.onProgress?.(progress);
      await budget.breathe();
    }
    return ending;
  }

  private async progress(search: Search): Promise<Progress> {
    const { budget } = this;
    const { state } = search;
    const best = search.isWhole && Number.isFinite(state.best?.value) ? state.best : undefined;
    const started = budget.seconds;
    const isDue = this.shown.seconds <= SHOWING.seconds + SHOWING.share * started;
    if (best && !search.isProven && this.context.onProgress && isDue) {
      const bound = Math.max(this.shown.bound, await search.bound(budget));
      this.shown = { bound, seconds: this.shown.seconds + budget.seconds - started };
    }
    const bound = Math.min(Math.max(state.bound, this.shown.bound), best?.value ?? Infinity);
    const gap = gapOf({ best, bound });
    const { shown } = this.evaluator;
    return {
      stage: 'cycles',
      steps: 0,
      cycles: state.cycles,
      ...(best && { objective: shown(best.value) }),
      ...(bound > -Infinity && { bound: shown(bound) }),
      ...(gap < Infinity && { gap }),
      columns: search.cuts.held.length,
      seconds: budget.seconds,
    };
  }
}

/** Runs `work` with a signal that follows the budget. What a stop breaks off ends as `limit`. */
async function within<T extends Ending | undefined>(
  budget: Budget,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | Ending> {
  const timer = new AbortController();
  const signal = outer ? AbortSignal.any([timer.signal, outer]) : timer.signal;
  const clock = setInterval(() => budget.stop && timer.abort(), 50);
  const stopped = (): Ending | undefined =>
    signal.aborted || budget.stop
      ? { status: 'limit', message: budget.stop ?? 'stopped on request' }
      : undefined;
  try {
    const ending = await work(signal);
    return ending?.status === 'failed' ? (stopped() ?? ending) : ending;
  } catch (error) {
    if (!(error instanceof NoAnswer) && !signal.aborted) throw error;
    return stopped() ?? failed((error as NoAnswer).message);
  } finally {
    clearInterval(clock);
  }
}
