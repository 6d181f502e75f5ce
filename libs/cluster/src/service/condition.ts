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
  private logged?: Stall['cause'];

  get stall(): Stall | undefined {
    const { met, found } = this;
    if (met && performance.now() > met.until + RETRY_MILLISECONDS) this.met = undefined;
    const stall = found.redis ?? found.storage ?? this.met?.stall;
    if (stall?.cause === this.logged) return stall;
    if (stall) this.logger.error(`waiting for ${stall.waitingFor}`, { cause: stall.cause });
    else this.logger.log('going on again');
    this.logged = stall?.cause;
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
}
