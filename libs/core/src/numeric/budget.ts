const TURN_MILLISECONDS = 50;

/** The time that one solve has taken, and whether it may go on. */
export class Budget {
  private started: number;
  private lastTurn = performance.now();

  constructor(
    private readonly options: { readonly timeLimit?: number },
    private readonly signal?: { readonly aborted: boolean },
    private readonly clock: { now(): number } = performance,
  ) {
    this.started = clock.now();
  }

  get seconds(): number {
    return (this.clock.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return (this.options.timeLimit ?? Infinity) - this.seconds;
  }

  /** Why the solve must stop now, if it must. */
  get stop(): string | undefined {
    if (this.signal?.aborted) return 'stopped on request';
    return this.secondsLeft > 0 ? undefined : 'the time limit was reached';
  }

  /** Counts the time that an earlier owner of this solve spent. */
  resumeAt(seconds: number): void {
    this.started = this.clock.now() - 1000 * Math.max(seconds, this.seconds);
  }

  /** Gives the event loop a turn now and then, or an abort could never arrive. */
  async breathe(): Promise<void> {
    if (performance.now() - this.lastTurn < TURN_MILLISECONDS) return;
    await new Promise((resolve) => setImmediate(resolve));
    this.lastTurn = performance.now();
  }
}
