import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { messageOf } from '#core/model/errors.js';
import type { Scenario } from '#formats/types.js';
import type { Group } from './group.js';
import { type BatchSetup, FLAG, type ThreadData, type ThreadReport } from './protocol.js';

export type LaneEvent =
  | { readonly lane: Lane; readonly report: ThreadReport }
  | { readonly lane: Lane; readonly crash: string };

/** One thread, with the scenarios that it has been given and has not answered. */
export class Lane {
  readonly unanswered = new Map<number, Scenario>();
  /** How many slices it holds. */
  slices = 0;
  hasAnswered = false;
  private readonly flags = new Int32Array(new SharedArrayBuffer(8));
  private readonly worker: Worker;

  constructor(setup: BatchSetup, onEvent: (event: LaneEvent) => void) {
    this.flags[FLAG.working] = -1;
    this.worker = new Worker(createRequire(import.meta.url).resolve('#batch/thread.js'), {
      workerData: { setup, flags: this.flags } satisfies ThreadData,
      // The caller's own flags, such as --input-type, need not suit a thread.
      execArgv: [],
    });
    let cause: string | undefined;
    this.worker.on('message', (report: ThreadReport) => onEvent({ lane: this, report }));
    this.worker.on('error', (error) => (cause = messageOf(error)));
    // Only by now has every message of the thread arrived.
    this.worker.on('exit', (code) => {
      onEvent({ lane: this, crash: cause ?? `it exited with code ${code}` });
    });
  }

  /** The scenario that the thread last worked on, unless it has answered for it. */
  get working(): Scenario | undefined {
    return this.unanswered.get(Atomics.load(this.flags, FLAG.working));
  }

  give(slice: readonly Scenario[]): void {
    for (const scenario of slice) this.unanswered.set(scenario.index, scenario);
    this.slices++;
    this.worker.postMessage(slice);
  }

  take({ group, endsSlice }: ThreadReport): Group {
    for (const index of group.indices) this.unanswered.delete(index);
    this.hasAnswered = true;
    if (endsSlice) this.slices--;
    return group;
  }

  /** Asks the thread to send what it has and to solve no more. */
  stop(): void {
    Atomics.store(this.flags, FLAG.stop, 1);
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}
