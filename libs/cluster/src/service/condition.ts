import { Logger } from '@nestjs/common';
import type { Stall } from '../wire/stall.js';
import { stallOf } from './stalls.js';

const FIRST_PAUSE_MILLISECONDS = 250;
const LONGEST_PAUSE_MILLISECONDS = 5000;
/** Time for the attempt after a pause to fail again. */
const RETRY_MILLISECONDS = 5000;

type Probe = 'redis' | 'storage';

/** Whether this service can work. It logs one line as a stall begins, and one as it ends. */
export class Condition {
  private readonly logger = new Logger('Cluster');
  private readonly found: Partial<Record<Probe, Stall>> = {};
  /** What work itself ran into. A small write may pass where a large one does not. */
  private met?: { stall: Stall; pause: number; until: number };
  private logged?: { cause: Stall['cause']; at: number };

  get stall(): Stall | undefined {
    const { met, found } = this;
    if (met && performance.now() > met.until + RETRY_MILLISECONDS) this.met = undefined;
    const stall = found.redis ?? found.storage ?? this.met?.stall;
    this.log(stall);
    return stall;
  }

  /** Whether to take no work now. */
  get isPaused(): boolean {
    const stall = this.stall;
    return stall !== undefined && (stall !== this.met?.stall || performance.now() < this.met.until);
  }

  probed(probe: Probe, stall?: Stall): Stall | undefined {
    if (!stall && this.found[probe]?.cause === this.met?.stall.cause) this.met = undefined;
    this.found[probe] = stall;
    return this.stall;
  }

  /** Backs off, where the error tells of a stall. Gives whether it does. */
  meet(error: unknown): boolean {
    const stall = stallOf(error);
    const now = performance.now();
    if (stall && now >= (this.met?.until ?? 0)) {
      const doubled = this.met ? 2 * this.met.pause : FIRST_PAUSE_MILLISECONDS;
      const pause = Math.min(doubled, LONGEST_PAUSE_MILLISECONDS);
      this.met = { stall: { ...stall }, pause, until: now + pause };
    }
    return stall !== undefined && this.stall !== undefined;
  }

  /** Work has been saved. */
  succeed(): void {
    this.met = undefined;
  }

  /** A Redis at the brim is full one moment and not the next, and that is still one stall. */
  private log(stall?: Stall): void {
    const [at, { logged }] = [performance.now(), this];
    if (stall) {
      const { cause, waitingFor } = stall;
      if (cause !== logged?.cause) this.logger.error(`waiting for ${waitingFor}`, { cause });
      this.logged = { cause, at };
    } else if (logged && at - logged.at > RETRY_MILLISECONDS) {
      this.logger.log('going on again');
      this.logged = undefined;
    }
  }
}
