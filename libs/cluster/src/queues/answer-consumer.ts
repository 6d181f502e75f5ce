import { type Job, WaitingError } from 'bullmq';
import { OVERRUN, ThreadCrash } from '#batch/threads/thread.js';
import { messageOf } from '#core/model/errors.js';
import { repeat } from '../service/repeat.js';
import { ClaimLost, StoreError } from '../store/errors.js';
import { MOST_CRASHES, MOST_LOSSES } from '../work/patience.js';
import { Consumer } from './consumer.js';
import type { Asked, Reply } from './jobs.js';

const WATCH_MILLISECONDS = 300;

export interface AnswerCalls<Question, Answer> {
  answer(question: Question): Promise<Answer>;
}

/** The other end of a `Desk`: threads answer its jobs, and the replies are published. */
export abstract class AnswerConsumer<Question, Answer extends object> extends Consumer<
  AnswerCalls<Question, Answer>
> {
  /** For the messages of those that are given up, such as "pricing". */
  protected abstract readonly doing: string;
  protected abstract isWanted(question: Question): Promise<boolean>;

  async process(job: Job<Asked<Question>>, lock = ''): Promise<void> {
    const reply = await this.replyTo(job);
    // So says a Redis that may have been deposed. Whoever still waits will ask again.
    if (reply === 'unwanted') return;
    if (reply === 'excused') {
      await job.moveToWait(lock);
      throw new WaitingError();
    }
    await this.link.patient.publish(job.data.channel, JSON.stringify({ job: job.id, ...reply }));
  }

  /** Where this worker is `excused`, another should try. */
  private async replyTo(
    job: Job<Asked<Question>>,
  ): Promise<Reply<Answer> | 'excused' | 'unwanted'> {
    if (job.stalledCounter >= MOST_LOSSES) {
      const error = `the worker that was ${this.doing} it died or fell silent ${MOST_LOSSES} times`;
      return { error };
    }
    const stop = this.stopper();
    const stopLooking = repeat(WATCH_MILLISECONDS, async () => {
      if (!(await this.isWanted(job.data))) stop.abort();
    });
    try {
      return await this.answer(job, stop.signal);
    } catch (error) {
      if (error instanceof StoreError) this.link.condition.meet(error);
      if (this.closing || error instanceof StoreError) return 'excused';
      if (stop.signal.aborted || error instanceof ClaimLost) return 'unwanted';
      return { error: messageOf(error) };
    } finally {
      stopLooking();
      stop.abort();
    }
  }

  private async answer(job: Job<Asked<Question>>, signal: AbortSignal): Promise<Reply<Answer>> {
    for (let crashes = 1; ; crashes++) {
      try {
        return await this.pool.call('answer', job.data, { signal });
      } catch (error) {
        if (!(error instanceof ThreadCrash) || signal.aborted) throw error;
        if (error.message === OVERRUN) return { error: OVERRUN };
        this.logger.error('a thread crashed', { job: job.id, cause: error.message });
        if (crashes < MOST_CRASHES) continue;
        return { error: `its ${this.doing} crashed a thread ${crashes} times: ${error.message}` };
      }
    }
  }
}
