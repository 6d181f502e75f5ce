import { useRef } from 'preact/hooks';
import type { BatchStatus } from '#cluster/wire/batch.js';
import { BatchData } from '#report/batch/batch-data.js';
import type { Digest } from '#report/batch/digest.js';
import { MOST_INDEXES, writeRanges } from '#report/batch/ranges.js';
import { isSampled, MOST_ROWS } from '#report/batch/sample.js';
import type { DigestPage, Waiting } from '#report/wire.js';
import { type Remote, useRemote } from '../server/hooks.js';
import { insist, pause } from '../server/outage.js';

export interface Loaded {
  readonly data: BatchData;
  readonly waiting: readonly Waiting[];
  /** Whether results that the coordinator has are still on their way. */
  readonly behind: boolean;
}

/** Keeps a batch's data up with its status, fetching each scenario once. */
export function useBatchData(status: BatchStatus): Remote<Loaded> {
  const latest = useRef(status);
  latest.current = status;
  return useRemote<Loaded>(async (signal, show) => {
    const loader = new Loader(status, signal, show);
    let seen: number | undefined;
    while (!signal.aborted && seen !== status.total) {
      const { done } = latest.current;
      if (done !== seen) await loader.catchUp(done);
      seen = done;
      await pause(loader.restMilliseconds);
    }
  }, status.id);
}

class Loader {
  private readonly data = new BatchData();
  private missing: number[] = [];
  /** Held back until they are shown, since views work afresh whenever the data changes. */
  private readonly fetched: Digest[] = [];
  private count = 0;
  private shownAt = 0;

  constructor(
    private readonly batch: Pick<BatchStatus, 'id' | 'total'>,
    private readonly signal: AbortSignal,
    private readonly show: (loaded: Loaded) => void,
  ) {
    for (let index = 0; index < batch.total; index++) {
      if (isSampled(index, batch.total)) this.missing.push(index);
    }
  }

  /** Longer for more rows, so that drawing them leaves the page free for its reader. */
  get restMilliseconds(): number {
    return 500 + this.count / 40;
  }

  /** Results come roughly in order, so a pass from the front soon finds all that are new. */
  async catchUp(done: number): Promise<void> {
    const { total } = this.batch;
    const expected = done === total ? Infinity : done * Math.min(1, MOST_ROWS / total);
    const found = new Set<number>();
    let waiting: readonly Waiting[] = [];
    for (let at = 0; at < this.missing.length;) {
      const page = await this.fetch(this.missing.slice(at, at + MOST_INDEXES));
      this.fetched.push(page.digest);
      this.count += page.digest.outcomes?.length ?? 0;
      for (const [index] of page.digest.outcomes ?? []) found.add(index);
      if (waiting.length === 0) waiting = page.waiting;
      at += page.examined;
      if (this.count >= Math.floor(expected)) break;
      if (performance.now() - this.shownAt > this.restMilliseconds) this.publish(waiting, true);
    }
    this.missing = this.missing.filter((index) => !found.has(index));
    this.publish(waiting, false);
  }

  private fetch(indexes: number[]): Promise<DigestPage> {
    const path = `/dashboard/batches/${this.batch.id}/digest?indexes=${writeRanges(indexes)}`;
    return insist(path, this.signal);
  }

  private publish(waiting: readonly Waiting[], behind: boolean): void {
    for (const digest of this.fetched.splice(0)) this.data.add(digest);
    this.shownAt = performance.now();
    this.show({ data: this.data, waiting, behind });
  }
}
