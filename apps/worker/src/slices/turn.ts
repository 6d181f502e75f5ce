import { solveSlice } from '#batch/slice.js';
import { SLICE_SECONDS } from '#cluster/store/batch-script.js';
import { MOST_WARNINGS } from '#cluster/store/batches.js';
import { ScenarioCheckpoints } from '#cluster/store/checkpoints.js';
import { noteWarning, type Range, splitSlice } from '#cluster/store/claims.js';
import { resultOfError, type Turn } from '#cluster/work/task-runner.js';
import type { Model } from '#core/model/model.js';
import type { Progress } from '#core/model/context.js';
import type { Result } from '#core/model/result.js';
import { finishIfShort } from './short-run.js';

/** A slice that is on course to take longer than this hands the rest back, from halfway there. */
const TURN_MILLISECONDS = 1500 * SLICE_SECONDS;
const MOST_PIECES = 16;
/** A slice that has outlived so many owners is cut up, to find the scenario that kills them. */
const SUSPECT_LOSSES = 2;
/** The steps of a quick solve would outweigh its result, so only small batches keep them. */
const SMALL_BATCH = 1000;
const SLOW_SECONDS = 1;
/** Bounds at each step slow a quick solve down, so only a handful of scenarios get them all. */
const HANDFUL = 100;
const BOUNDS_AFTER_SECONDS = 0.25;

export function takeSlice(turn: Turn): Promise<boolean> {
  return new SliceTurn(turn).take();
}

class SliceTurn {
  /** The indexes still to do, in ascending order. */
  private readonly left: Set<number>;
  private readonly started = performance.now();
  private readonly warned = new Set<string>();
  private over = false;
  /** The history of the solve whose result comes next. */
  private points?: Progress[];

  constructor(private readonly turn: Turn) {
    this.left = new Set(turn.scenarios.map(({ index }) => index));
  }

  async take(): Promise<boolean> {
    const { scenarios, losses, writer, signal, fence } = this.turn;
    if (losses >= SUSPECT_LOSSES && scenarios.length > 1) {
      await splitSlice(fence, this.rest(MOST_PIECES), SUSPECT_LOSSES - 1);
      return true;
    }
    await this.solve();
    if (signal.aborted && this.left.size > 0) {
      await writer.finish();
      return false;
    }
    const pace = (performance.now() - this.started) / 1000 / (scenarios.length - this.left.size);
    await writer.finish({ left: this.rest(1).at(0), pace });
    return true;
  }

  private solve(): Promise<void> {
    const { compiled, scenarios, solver, writer, signal, workOn } = this.turn;
    const isOver = (): boolean => this.over || signal.aborted;
    return solveSlice(compiled, scenarios, solver, {
      signal: {
        get aborted() {
          return isOver();
        },
      },
      onWork: ({ index }) => workOn(index),
      onWarning: (warning, name) => this.warn(warning, name),
      solve: (model, { index }) =>
        this.start(model, index).catch((error: unknown) => resultOfError(error, solver)),
      onResult: (result) => {
        const { points } = this;
        this.points = undefined;
        this.settle(result.index);
        return writer.add(result, points);
      },
    });
  }

  /** Gives undefined where the scenario has become a run. */
  private async start(model: Model, index: number): Promise<Result | undefined> {
    const { fence, solver, signal, saved, facts } = this.turn;
    const checkpoints = new ScenarioCheckpoints(fence, index);
    if (saved.has(index)) await checkpoints.restore();
    const { onProgress } = checkpoints;
    const boundsAfter = facts.total <= HANDFUL ? 0 : BOUNDS_AFTER_SECONDS;
    const started = await solver.start(model, { signal, checkpoints, onProgress, boundsAfter });
    const ended =
      'result' in started
        ? started
        : await finishIfShort(solver, model, started.handover, { signal, onProgress });
    if ('result' in ended) {
      const notable = facts.total <= SMALL_BATCH || ended.result.seconds >= SLOW_SECONDS;
      this.points = notable ? checkpoints.points : undefined;
      return ended.result;
    }
    if (signal.aborted) return undefined;
    await checkpoints.handOver(ended.handover, ended.reached);
    this.settle(index);
    return undefined;
  }

  private warn(warning: string, name: string): void {
    if (this.warned.has(warning) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(warning);
    // The scenario's result follows behind it, and will meet any trouble.
    noteWarning(this.turn.fence, name, warning).catch(() => undefined);
  }

  private settle(index: number): void {
    this.left.delete(index);
    const done = 1 - this.left.size / this.turn.scenarios.length;
    this.over = performance.now() > this.started + Math.max(0.5, done) * TURN_MILLISECONDS;
  }

  /** What is left, in at most so many ranges. */
  private rest(most: number): Range[] {
    const left = [...this.left];
    const length = Math.min(most, left.length);
    const edge = (piece: number): number => Math.floor((piece * left.length) / length);
    return Array.from({ length }, (_, piece) => [left[edge(piece)], left[edge(piece + 1) - 1] + 1]);
  }
}
