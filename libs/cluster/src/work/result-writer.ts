import { setImmediate as nextTurn } from 'node:timers/promises';
import { ResultLines } from '#checkpoints/result-block.js';
import type { Progress } from '#core/model/context.js';
import type { ScenarioResult } from '#core/model/result.js';
import type { Batch } from '../store/batches.js';
import type { Blocks } from '../store/blocks.js';
import type { Fence } from '../store/fence.js';
import { type Closing, type Results, saveResults } from '../store/results.js';
import { addToTally } from '../store/totals.js';

/** A block is closed at this age or size. The size bounds what reading one result costs. */
const BLOCK_MILLISECONDS = 1000;
const BLOCK_BYTES = 8_000_000;
const TURN_MILLISECONDS = 3;

/** This thread's buffers, since fresh pages cost more than filling them. */
const spare: Buffer[] = [];

/**
 * Saves results in blocks, while the next scenarios are being solved. One block is on its way and
 * at most one waits behind it, so a slow store slows the solver and fills no memory.
 */
export class ResultWriter {
  private sent = 0;
  private open?: Results;
  private sending = Promise.resolve();
  private sendingBefore = this.sending;
  private lastTurn = performance.now();
  private timer?: NodeJS.Timeout;
  private isBroken = false;

  constructor(
    private readonly blocks: Blocks,
    private readonly batch: Batch,
    private readonly fence: Fence,
  ) {}

  async add(result: ScenarioResult, points?: readonly Progress[]): Promise<void> {
    const { lines, tally } = (this.open ??= this.begin());
    lines.add(result.index, JSON.stringify(result), points);
    addToTally(tally, result.status, result.seconds);
    this.timer ??= setTimeout(() => this.send(), BLOCK_MILLISECONDS);
    if (this.isBroken) await this.sending;
    if (lines.bytes >= BLOCK_BYTES) {
      await this.sendingBefore;
      this.send();
    } else if (performance.now() - this.lastTurn < TURN_MILLISECONDS) return;
    // Timers and sockets move only when the event loop turns.
    await nextTurn();
    this.lastTurn = performance.now();
  }

  /** Resolves when everything is saved. With `closing`, the task is done. */
  finish(closing?: Closing): Promise<void> {
    this.send(closing);
    return this.sending;
  }

  /** The name holds the claim's token, so no other owner's block can have it. */
  private begin(): Results {
    const name = `results-${this.fence.claim.token}-${this.sent++}`;
    return { name, lines: new ResultLines(spare.pop()), tally: { solved: 0, seconds: 0 } };
  }

  private send(closing?: Closing): void {
    const results = this.open ?? (closing && this.begin());
    clearTimeout(this.timer);
    this.timer = this.open = undefined;
    if (!results) return;
    this.sendingBefore = this.sending;
    this.sending = this.sending.then(async () => {
      await saveResults(this.blocks, this.batch, this.fence, results, closing);
      spare.push(results.lines.room);
    });
    // A failure is met by whoever adds or waits next.
    this.sending.catch(() => (this.isBroken = true));
  }
}
