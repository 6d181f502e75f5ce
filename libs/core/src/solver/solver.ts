import type { Model } from '../model/model.js';
import { isConic } from '../newton/layout.js';
import { NewtonStarter, polish } from '../newton/starter.js';
import type { Certificate } from '../proof/certify.js';
import { Budget } from './budget.js';
import type { SolveContext } from './context.js';
import { DEFAULT_OPTIONS, type SolveOptions } from './options.js';
import type { Handover, Starter, Task } from './outcome.js';
import { type Result, toResult } from './result.js';

export type Started = { readonly result: Result } | { readonly handover: Handover };

/** Solves one scenario after another, each from what the last one left. */
export class Solver {
  readonly options: SolveOptions;
  private readonly newton = new NewtonStarter();
  private smooth?: Starter;

  constructor(options: Partial<SolveOptions> = {}) {
    this.options = { ...DEFAULT_OPTIONS, ...options };
  }

  async solve(model: Model, context: SolveContext = {}): Promise<Result> {
    const started = await this.start(model, context);
    return 'result' in started ? started.result : this.finish(model, started.handover, context);
  }

  /** All that needs no master LP. On a cluster, a worker does this. */
  async start(model: Model, context: SolveContext = {}): Promise<Started> {
    const task = this.task(model, context);
    if (this.options.method === 'parametric') {
      const { solveParametric } = await import('../parametric/solve.js');
      return { result: toResult(task, await solveParametric(task)) };
    }
    const seed = this.options.method === 'auto' ? await this.propose(task) : undefined;
    if (seed?.optimal) {
      return { result: toResult(task, { status: 'optimal', certificate: seed, cycles: 0 }) };
    }
    const message = task.budget.stop;
    if (message)
      return { result: toResult(task, { status: 'limit', message, best: seed, cycles: 0 }) };
    const { seconds } = task.budget;
    if (!seed) return { handover: { seconds } };
    return {
      handover: { seconds, seed: { point: seed.point, prices: seed.prices, duals: seed.duals } },
    };
  }

  /** The master LP and pricing. On a cluster, a coordinator does this. */
  async finish(model: Model, handover: Handover, context: SolveContext = {}): Promise<Result> {
    const task = this.task(model, context);
    task.budget.resumeAt(handover.seconds);
    const { runCycles } = await import('../cycles/run.js');
    const newton = this.options.method === 'auto' ? polish.bind(undefined, task) : undefined;
    return toResult(task, await runCycles(task, handover.seed, newton));
  }

  private async propose(task: Task): Promise<Certificate | undefined> {
    if (isConic(task.model)) return this.newton.propose(task);
    this.smooth ??= new (await import('../smooth/starter.js')).SmoothStarter();
    return this.smooth.propose(task);
  }

  private task(model: Model, context: SolveContext): Task {
    const { options } = this;
    return { model, options, context, budget: new Budget(options, context.signal) };
  }
}
