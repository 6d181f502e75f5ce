import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { unsolved } from '#core/model/result.js';
import { headOfScenario } from '#formats/scenarios/labels.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import { addResult, emptyGroup, type Group, lineEncoder } from './group.js';
import { type BatchCalls, type BatchSetup, packSetup } from './setup.js';
import { Slicer, type Work } from './slicer.js';
import { ThreadPool } from './threads/pool.js';
import { OVERRUN, ThreadError } from './threads/thread.js';

/** A slice that a thread has been given. */
interface Assignment {
  readonly thread: number;
  readonly unanswered: Map<number, Scenario>;
}

type Report = { readonly from: Assignment; readonly isLast: boolean } & (
  { readonly group: Group } | { readonly error: unknown }
);

/** Solves one batch on this machine's threads. It must be closed. */
export class BatchRunner {
  private readonly pool: ThreadPool<BatchCalls>;
  /** For each thread, the slices whose results have not all been read. */
  private readonly loads = [0];
  private readonly reports: Report[] = [];
  private wake?: () => void;

  /** The first thread starts now, and compiles the model while the caller checks the input. */
  constructor(
    private readonly setup: BatchSetup,
    size = availableParallelism(),
  ) {
    const entry = createRequire(import.meta.url).resolve('#batch/thread.js');
    const enforcesLimits = setup.plugins.length > 0;
    const options = { entry, settings: packSetup(setup), graceMilliseconds: 500, enforcesLimits };
    this.pool = new ThreadPool<BatchCalls>(options, size).warm();
  }

  /** Gives results as they come. The threads run ahead of the reader by two slices at most. */
  async *run(compiled: CompiledModel, work: Work, signal?: AbortSignal): AsyncGenerator<Group> {
    const slicer = new Slicer(work, compiled.model, this.pool.size);
    try {
      await this.feed(slicer, signal);
      while (this.loads.some((load) => load > 0)) {
        while (this.reports.length === 0) await new Promise<void>((wake) => (this.wake = wake));
        const [report] = this.reports.splice(0, 1);
        const { from, isLast } = report;
        if (isLast) this.loads[from.thread]--;
        if ('error' in report && signal?.aborted) continue;
        const group =
          'group' in report ? report.group : await this.failure(from, report.error, compiled);
        for (const index of group.indices) from.unanswered.delete(index);
        if ('error' in report) slicer.putBack([...from.unanswered.values()]);
        await this.feed(slicer, signal);
        yield group;
      }
    } finally {
      await slicer.close();
    }
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** Gives each thread a slice, and a second one so that it never waits for this thread. */
  private async feed(slicer: Slicer, signal?: AbortSignal): Promise<void> {
    const { loads, pool } = this;
    while (!signal?.aborted) {
      if (!loads.includes(0) && loads.length < pool.size) loads.push(0);
      const thread = loads.indexOf(slicer.plentiful && !loads.includes(0) ? 1 : 0);
      const slice = thread < 0 ? [] : await slicer.next();
      if (slice.length === 0) return;
      loads[thread]++;
      const from = { thread, unanswered: new Map(slice.map((one) => [one.index, one])) };
      const onPiece = (group: Group): void => this.post({ from, group, isLast: false });
      pool.call('solve', slice, { thread, signal, onPiece }).then(
        (group) => this.post({ from, group, isLast: true }),
        (error: unknown) => this.post({ from, error, isLast: true }),
      );
    }
  }

  /** The result of the scenario that a thread crashed on, if it was on any. */
  private async failure(from: Assignment, error: unknown, compiled: CompiledModel): Promise<Group> {
    if (!(error instanceof ThreadError)) throw error;
    if (!error.started) throw new Error(`a thread could not start: ${error.message}`);
    const group = emptyGroup();
    const scenario = from.unanswered.get(error.scenario ?? -1);
    if (!scenario) return group;
    const { form, options, columns } = this.setup;
    const result =
      error.message === OVERRUN
        ? unsolved('limit', options.method, OVERRUN)
        : unsolved('failed', options.method, `its thread crashed: ${error.message}`);
    const encoder = await lineEncoder(form, compiled, { ...options, columns });
    addResult(group, { ...headOfScenario(scenario), ...result }, encoder, scenario);
    return group;
  }

  private post(report: Report): void {
    this.reports.push(report);
    this.wake?.();
  }
}
