import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, WaitingError } from 'bullmq';
import { ThreadCrash } from '#batch/threads/thread.js';
import { messageOf } from '#core/model/errors.js';
import { repeat } from '../service/repeat.js';
import { StoreError } from '../store/errors.js';
import type { Claim } from '../store/task.js';
import { Consumer } from './consumer.js';

const WATCH_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 1000;

/** How a thread's turn at a task ended. */
export interface TurnEnd {
  /** False where the task may be open still. */
  readonly closed: boolean;
  /** It stopped for the sake of those that wait. */
  readonly madeWay?: boolean;
  /** The ids of the tasks that it opened. */
  readonly posted?: readonly string[];
}

export interface TurnCalls<Work> {
  take(claim: Claim<Work>): Promise<TurnEnd>;
}

/** Gives work that has one owner at a time to threads. A job ends only when the store says so. */
export abstract class TurnConsumer<Work> extends Consumer<TurnCalls<Work>> {
  protected abstract holds(claim: Claim<Work>): Promise<boolean>;
  /** Gives whether the work is still open, and so needs its job. */
  protected abstract release(claim: Claim<Work>): Promise<boolean>;
  protected abstract noteCrash(claim: Claim<Work>, cause: string, scenario: number): Promise<void>;
  /** Queues the tasks that a turn opened. */
  protected dispatch?(taskIds: readonly string[]): Promise<void>;

  async process(job: Job<Work>, lock = ''): Promise<void> {
    const { condition } = this.link;
    const claim = { task: job.data, token: randomBytes(8).toString('hex') };
    // BullMQ fetches a job as it completes the last, whatever our condition.
    if (condition.isPaused) return handBack(job, lock);
    const { closed, madeWay, posted = [] } = await this.watchTurn(job, lock, claim);
    // Should this fail, a coordinator will give them their jobs.
    if (posted.length > 0) await this.dispatch?.(posted).catch(() => undefined);
    if (closed) {
      condition.succeed();
      return;
    }
    const isOpen = await this.release(claim).catch((error: unknown) => {
      condition.meet(error);
      return true;
    });
    if (isOpen) await handBack(job, lock, madeWay);
  }

  private async watchTurn(job: Job<Work>, lock: string, claim: Claim<Work>): Promise<TurnEnd> {
    const stop = this.stopper();
    const stopWatching = this.keepAlive(job, lock, claim, () => stop.abort());
    try {
      return await this.pool.call('take', claim, { signal: stop.signal });
    } catch (error) {
      if (!stop.signal.aborted) await this.recover(job, claim, error);
      return { closed: false };
    } finally {
      stopWatching();
      stop.abort();
    }
  }

  /**
   * Renews the lock here, since BullMQ's own renewal goes by job id, and mixes up two turns at one
   * job in one process. One look at the store shows cancelling, removal and replacement alike.
   */
  private keepAlive(
    job: Job<Work>,
    lock: string,
    claim: Claim<Work>,
    onLost: () => void,
  ): () => void {
    const { lockDuration = 0 } = this.worker.opts;
    const stopRenewing = repeat(lockDuration / 4, () => job.extendLock(lock, lockDuration));
    const stopLooking = repeat(WATCH_MILLISECONDS, async () => {
      const begun = this.pool.hasBegun(claim);
      if (begun && !(await this.holds(claim))) onLost();
    });
    return () => {
      stopRenewing();
      stopLooking();
    };
  }

  private async recover(job: Job<Work>, claim: Claim<Work>, error: unknown): Promise<void> {
    if (error instanceof StoreError && this.link.condition.meet(error)) return;
    const cause = messageOf(error);
    const scenario = error instanceof ThreadCrash ? error.scenario : undefined;
    this.logger.error('a turn broke off', { task: job.id, scenario, cause });
    if (scenario === undefined) await sleep(RETRY_MILLISECONDS);
    else await this.noteCrash(claim, cause, scenario).catch(() => undefined);
  }
}

/** To the front of its queue, or by way of a delay that is over already, to the back. */
async function handBack(job: Job, lock: string, toBack = false): Promise<never> {
  // Where the lock is gone, the job is another's already.
  await (toBack ? job.moveToDelayed(Date.now(), lock) : job.moveToWait(lock)).catch(
    () => undefined,
  );
  throw toBack ? new DelayedError() : new WaitingError();
}
