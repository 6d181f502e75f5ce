import type { CheckpointStore } from '#core/model/context.js';

/** A master's time, without its waits for Redis or for a free worker. */
export class WorkClock {
  /** What it read when the last wait began or ended, and when that was. */
  private reading = 0;
  private since = performance.now();
  private waits = 0;
  private worked = 0;

  now(): number {
    const passed = performance.now() - this.since;
    // Work that was done side by side took no longer than the wait for it.
    return this.reading + (this.waits > 0 ? Math.min(passed, this.worked) : passed);
  }

  /** Meanwhile the clock counts only the seconds that the answer says were work. */
  async waitFor<T>(answer: Promise<T>, secondsOf: (value: T) => number = () => 0): Promise<T> {
    this.mark(1);
    try {
      const value = await answer;
      this.worked += 1000 * secondsOf(value);
      return value;
    } finally {
      this.mark(-1);
    }
  }

  around(store: CheckpointStore): CheckpointStore {
    return {
      load: () => this.waitFor(store.load()),
      save: (checkpoint) => this.waitFor(store.save(checkpoint)),
    };
  }

  private mark(change: number): void {
    if (this.waits === 0 || this.waits + change === 0) {
      [this.reading, this.since, this.worked] = [this.now(), performance.now(), 0];
    }
    this.waits += change;
  }
}
