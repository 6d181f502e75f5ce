import { hasDrifted, snapped } from '../methods/common/snap.js';
import type { Handover, Outcome, Task } from '../methods/common/task.js';
import type { EquilibriumSolver } from '../methods/equilibrium/index.js';
import type { WarmSimplex } from '../methods/simplex/index.js';
import { Newton } from '../methods/warm-start/index.js';
import { RecentConflicts } from '../methods/warm-start/recent-conflicts.js';
import type { Candidate } from '../model/candidate.js';
import type { PricingRequest, SolveContext, Stored } from '../model/context.js';
import type { Model } from '../model/model.js';
import { DEFAULT_OPTIONS, type SolveOptions } from '../model/options.js';
import type { Result } from '../model/result.js';
import { refuseRowTerms } from '../model/row-terms.js';
import { Budget } from '../numeric/budget.js';
import type { Certificate } from '../proof/certificate.js';
import { toResult } from './describe.js';
import { hidesSmallParts } from './presolve/face.js';
import type { Baseline } from './presolve/outliers.js';
import { Presolve, type Solve } from './presolve/presolve.js';
import { sharpen } from './presolve/sharpen.js';
import type { RatioSolver } from './ratio.js';

export type Started = { readonly result: Result } | { readonly handover: Handover };

const EVERY_BASELINE: readonly Baseline[] = ['written', 'large', 'smallest'];

/** Solves one scenario after another, each from what the last one left. */
export class Solver {
  readonly options: SolveOptions;
  private readonly presolve = new Presolve();
  private readonly newton = newtonSolver();
  /** A face is another model, which must not cost the next scenario its warm start. */
  private readonly newtonAside = newtonSolver();
  private readonly conflicts = new RecentConflicts();
  private simplex?: WarmSimplex;
  private ratios?: RatioSolver;

  constructor(options: Partial<SolveOptions> = {}) {
    this.options = { ...DEFAULT_OPTIONS, ...options };
  }

  async solve(model: Model, context: SolveContext = {}): Promise<Result> {
    const started = await this.start(model, context);
    return 'result' in started ? started.result : this.finish(model, started.handover, context);
  }

  /** For callers within the core. */
  outcome(model: Model, context: SolveContext): Promise<Outcome> {
    return this.byMethod(this.task(model, context));
  }

  /** All that needs no master LP. On a cluster, a worker does this. */
  async start(model: Model, context: SolveContext = {}): Promise<Started> {
    const task = this.task(model, context);
    const { method } = this.options;
    if (method === 'classic') refuseRowTerms(model, 'the classic method');
    if (model.ratio) {
      // It takes several solves, and leaves none of them to be finished elsewhere.
      this.ratios ??= new (await import('./ratio.js')).RatioSolver((own) => this.byMethod(own));
      return { result: await this.ratios.solve(task, model.ratio) };
    }
    if (method === 'parametric')
      return { result: toResult(task, await this.conclude(task, byParametric)) };
    if (method !== 'auto') return { handover: { seconds: task.budget.seconds } };
    const outcome = (await this.bySimplex(task)) ?? (await this.byNewton(task));
    if (outcome.status !== 'failed') return { result: toResult(task, outcome) };
    const { seconds } = task.budget;
    if (!outcome.best) return { handover: { seconds } };
    const { point, prices, duals } = outcome.best;
    return { handover: { seconds, seed: { point, prices, duals } } };
  }

  /** The master LP and pricing. On a cluster, a coordinator does this. */
  async finish(model: Model, handover: Handover, context: SolveContext = {}): Promise<Result> {
    const task = this.task(model, context);
    task.budget.resumeAt(handover.seconds);
    const outcome = await this.byMaster(task, handover.seed);
    this.conflicts.keep(task, outcome);
    return toResult(task, outcome);
  }

  private async byMethod(task: Task): Promise<Outcome> {
    const { method } = this.options;
    if (method === 'parametric') return this.conclude(task, byParametric);
    if (method !== 'auto') return this.byMaster(task);
    const outcome = await this.byNewton(task);
    return outcome.status === 'failed' ? this.byMaster(task, outcome.best) : outcome;
  }

  /** A plain LP, unless another method has a checkpoint to go on from. */
  private async bySimplex(task: Task): Promise<Outcome | undefined> {
    const { model, context } = task;
    if (model.terms.length > 0 || (await context.checkpoints?.load())) return undefined;
    this.simplex ??= new (await import('../methods/simplex/index.js')).WarmSimplex();
    const verdict = await this.simplex.solve(task);
    if (!verdict) return undefined;
    const outcome = { ...verdict, cycles: 0 };
    const isBlurred =
      verdict.status === 'optimal' &&
      hidesSmallParts(model, verdict.certificate, this.options.tolerance, true);
    return isBlurred ? sharpen(task, outcome, this.newtonAside, ['written']) : outcome;
  }

  private async byNewton(task: Task): Promise<Outcome> {
    const known = this.conflicts.recall(task);
    if (known) return known;
    const first = await this.presolve.solve(task, this.newton, ['written']);
    this.conflicts.keep(task, first);
    return sharpen(task, first, this.newtonAside, ['written']);
  }

  private byMaster(task: Task, seed?: Candidate): Promise<Outcome> {
    return this.conclude(task, async (own) => {
      if (own.model === task.model) return byColumns(own, seed);
      if (this.options.method !== 'auto') return byColumns(own);
      const outcome = await this.newtonAside(own);
      return outcome.status === 'failed' ? byColumns(own, outcome.best) : outcome;
    });
  }

  private async conclude(task: Task, solve: Solve): Promise<Outcome> {
    const outcome = await this.presolve.solve(task, solve, EVERY_BASELINE);
    return sharpen(task, outcome, solve, EVERY_BASELINE);
  }

  private task(model: Model, context: SolveContext): Task {
    const { options } = this;
    return { model, options, context, budget: new Budget(options, context.signal, context.clock) };
  }
}

/** One subproblem of a master LP. Nothing is kept, so any worker can answer any request. */
export function answerPricing(model: Model, { term, question }: PricingRequest): Stored {
  const asked = model.terms.at(term);
  if (!asked || !(question instanceof Float64Array)) throw new Error('not a pricing request');
  return asked.outer.price(question);
}

/** Newton's method, on the element potentials where the terms allow it. It keeps its warm start. */
function newtonSolver(): Solve {
  const newton = new Newton();
  let equilibrium: EquilibriumSolver | undefined;
  return async (task) => {
    let best: Certificate | undefined;
    if (task.model.terms.at(0)?.potential && !task.model.rowOf && !task.budget.stop) {
      equilibrium ??= new (await import('../methods/equilibrium/index.js')).EquilibriumSolver();
      best = equilibrium.solve(task);
    }
    const { best: interior, conflict } = best?.optimal ? {} : await newton.proposeOrRefute(task);
    if (conflict && !best?.feasible) return { status: 'infeasible', conflict, cycles: 0 };
    return outcomeOf(task, interior?.optimal || !best?.feasible ? interior : best);
  };
}

/** The master LP gives the conflict or the ray, or closes a gap that rounding left the path. */
async function byParametric(task: Task): Promise<Outcome> {
  const { solveParametric } = await import('../methods/parametric/index.js');
  const outcome = outcomeOf(task, await solveParametric(task));
  if (outcome.status !== 'failed') return outcome;
  const { signal, onProgress } = task.context;
  return byColumns({ ...task, context: { signal, onProgress } }, outcome.best);
}

async function byColumns(task: Task, seed?: Candidate): Promise<Outcome> {
  const { generateColumns } = await import('../methods/column-generation/index.js');
  const polish = (own: Task, near?: Candidate): Promise<Certificate | undefined> =>
    new Newton().propose({ ...own, context: {}, options: { ...own.options, cold: true } }, near);
  return generateColumns(task, seed, task.options.method === 'auto' ? polish : undefined);
}

/** Of a method that knows no verdict but `optimal`. */
function outcomeOf({ model, options, budget }: Task, proposed?: Certificate): Outcome {
  const best = proposed && snapped(model, proposed, options.tolerance);
  const { stop } = budget;
  if (best?.optimal && (stop ?? !hasDrifted(model, best, options.tolerance))) {
    return { status: 'optimal', certificate: best, cycles: 0 };
  }
  return {
    status: stop ? 'limit' : 'failed',
    message: stop ?? 'no optimum was found',
    best,
    cycles: 0,
  };
}
