import { Injectable, NotFoundException } from '@nestjs/common';
import { RedisLink } from '#cluster/service/redis-link.js';
import { NO_WORKER } from '#cluster/service/stalls.js';
import { readReset } from '#cluster/store/inspect.js';
import { readMembers } from '#cluster/store/members.js';
import { findSurely } from '#cluster/store/sentinels.js';
import { type BatchStatus, hasEnded } from '#cluster/wire/batch.js';
import type { Stall } from '#cluster/wire/stall.js';

const FRESH_MILLISECONDS = 500;

type Waiting = Pick<BatchStatus, 'state' | 'waitingFor' | 'secondsLeft'>;

/** Says why the cluster as a whole cannot go on. */
@Injectable()
export class Lookout {
  private seen?: { at: number; stall: Promise<Stall | undefined> };

  constructor(private readonly link: RedisLink) {}

  /** This coordinator's own stall, or else that of the workers, where none of them can work. */
  async stall(): Promise<Stall | undefined> {
    const own = this.link.condition.stall;
    if (own) return own;
    const now = performance.now();
    if (!this.seen || now - this.seen.at > FRESH_MILLISECONDS) {
      this.seen = { at: now, stall: this.stallOfWorkers() };
    }
    return this.seen.stall;
  }

  /** Those that are stalled get `waitingFor`, and lose their estimate of the time left. */
  async withWaits<Status extends Waiting>(statuses: Status[]): Promise<Status[]> {
    const stall = statuses.every(hasEnded) ? undefined : await this.stall();
    if (!stall) return statuses;
    const { waitingFor } = stall;
    return statuses.map((one) =>
      hasEnded(one) ? one : { ...one, waitingFor, secondsLeft: undefined },
    );
  }

  /** What `read` gives, or else a 404 that says why it may be missing. */
  async find<T>(kind: 'batch' | 'plan', read: () => Promise<T | undefined>): Promise<T> {
    const found = await findSurely(this.link.prompt, read);
    if (found !== undefined) return found;
    const resetAt = await readReset(this.link.prompt);
    const reset = resetAt ? `, or have been lost when the store was reset at ${resetAt}` : '';
    throw new NotFoundException(
      `there is no such ${kind}; it may have been removed, or have expired${reset}`,
    );
  }

  private async stallOfWorkers(): Promise<Stall | undefined> {
    const { worker } = await readMembers(this.link.prompt);
    return worker.every(({ stall }) => stall) ? (worker.at(0)?.stall ?? NO_WORKER) : undefined;
  }
}
