import type { Candidate } from '../../model/candidate.js';
import type { Certificate } from '../../proof/certificate.js';
import { certify } from '../../proof/judge.js';
import type { Progress, Stored } from '../../model/context.js';
import type { Units } from '../../model/units.js';
import { sharpConflict } from '../common/proven-conflict.js';
import { type Conflict, describeBounds, type Task } from '../common/task.js';

/** An interior iterate in the user's units, so that it outlives any change to the form. */
export interface Snapshot {
  readonly near: Candidate;
  /** Σ slack · dual, in the user's units. */
  readonly gap: number;
}

interface SavedSnapshot extends Record<string, Stored> {
  readonly point: Float64Array;
  readonly prices: Float64Array;
  readonly duals: readonly Float64Array[];
  readonly gap: number;
}

const SECONDS_BETWEEN_SAVES = 2;
/** A solve that is stopped sooner than this is as quickly begun again. */
const WORTH_SAVING = 0.5;

/** What one Newton solve tells the world: its steps, its progress and its checkpoints. */
export class Monitor {
  /** The work so far, in interior steps. */
  effort = 0;
  /** Where the present attempt must end, though the solve may go on. */
  mostEffort = Infinity;
  /** Carries a candidate over to the task's model, while a part of that model is being solved. */
  widen?: (candidate: Candidate) => Candidate;
  /** The prices at which the steps on the whole model ran away. No other start would fare better. */
  diverged?: Float64Array;
  conflict?: Conflict;
  private steps = 0;
  private savedAt = 0;
  /** The best value at a feasible point so far, and the best proven bound. */
  private upper = Infinity;
  private lower = -Infinity;

  constructor(readonly task: Task) {}

  get tolerance(): number {
    return this.task.options.tolerance;
  }

  /** Whether the model has no point, or seems to have none. */
  get isRefuted(): boolean {
    return (this.diverged ?? this.conflict) !== undefined;
  }

  get stopped(): boolean {
    return this.effort >= this.mostEffort || this.isRefuted || this.task.budget.stop !== undefined;
  }

  /** Counts a step, unless the solve must stop. */
  async step(effort: number): Promise<boolean> {
    await this.task.budget.breathe();
    if (this.stopped) return false;
    this.task.context.onProgress?.(this.progress());
    this.steps++;
    this.effort += effort;
    return true;
  }

  /** A part of the model may only lack some variables. */
  noteDivergence(prices: Float64Array): void {
    if (!this.widen) this.diverged = prices;
  }

  /** Multipliers in the user's units, which are tried on the whole model. */
  noteRay(multipliers: Float64Array, units: Units): void {
    this.conflict = sharpConflict(this.task.model, multipliers, units);
  }

  /** Judges an iterate for the next event's bounds, if anyone is watching them. */
  observe(iterate: () => Candidate): void {
    if (this.watched) this.tighten(this.inFull(iterate()));
  }

  /** The last event, with the bounds that the answer closes to. */
  conclude(found: Certificate): void {
    if (!this.watched) return;
    const { value, bound, gap, optimal } = this.task.whole?.judge(found) ?? found;
    if (!optimal) return;
    this.upper = value;
    this.lower = bound;
    this.task.context.onProgress?.({ ...this.progress(), gap: bound < value ? gap : 0 });
  }

  /** Saves the iterate every few seconds, and when the solve is about to be handed on. */
  async keep(snapshot: () => Snapshot): Promise<void> {
    const { context, budget } = this.task;
    const due = context.signal?.aborted ? WORTH_SAVING : this.savedAt + SECONDS_BETWEEN_SAVES;
    if (!context.checkpoints || budget.seconds < due) return;
    const { near, gap } = snapshot();
    const candidate = this.inFull(near);
    this.tighten(candidate);
    const progress = this.progress();
    const { point, prices, duals } = candidate;
    const state: SavedSnapshot = { point, prices, duals, gap };
    await context.checkpoints.save({ progress, state, added: [], fresh: true });
    this.savedAt = budget.seconds;
  }

  async resume(): Promise<Snapshot | undefined> {
    const { context, budget } = this.task;
    const saved = await context.checkpoints?.load();
    if (saved?.progress.stage !== 'newton') return undefined;
    budget.resumeAt(saved.progress.seconds);
    this.savedAt = budget.seconds;
    this.steps = saved.progress.steps;
    context.onProgress?.({ ...saved.progress, resumed: true });
    const { gap, ...near } = saved.state as SavedSnapshot;
    return { near, gap };
  }

  private get watched(): boolean {
    const { onProgress, boundsAfter = 0 } = this.task.context;
    return onProgress !== undefined && this.task.budget.seconds >= boundsAfter;
  }

  private inFull(candidate: Candidate): Candidate {
    return this.widen?.(candidate) ?? candidate;
  }

  private tighten(candidate: Candidate): void {
    const { model, whole } = this.task;
    const found = whole?.judge(candidate) ?? certify(model, candidate, this.tolerance);
    if (found.feasible && found.value < this.upper) this.upper = found.value;
    if (found.bound > this.lower) this.lower = found.bound;
  }

  private progress(): Progress {
    const { steps, upper, task } = this;
    const progress: Progress = { stage: 'newton', steps, cycles: 0, seconds: task.budget.seconds };
    const lower = Math.min(upper, this.lower);
    if (upper === Infinity && lower === -Infinity) return progress;
    const bounds = describeBounds((task.whole ?? task).model, upper, lower);
    const gap = (upper - lower) / Math.abs(bounds.objective ?? NaN);
    return { ...progress, ...bounds, ...(Number.isFinite(gap) && { gap }) };
  }
}
