import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { repeat } from '../service/repeat.js';
import { stored } from '../store/connection.js';
import { answersChannel, QUEUE_PREFIX } from '../store/keys.js';
import {
  type PricingAnswer,
  type PricingJob,
  type PricingReply,
  QUEUE_OPTIONS,
  QUEUES,
} from './jobs.js';

const REMIND_MILLISECONDS = 2000;

/**
 * Sends one thread's pricing jobs and waits for their answers. An answer is only published, and
 * may be lost. So a job is added again until it is answered, which does nothing while it is there.
 */
export class PricingDesk {
  private readonly name = randomUUID();
  private readonly waiting = new Map<string, (answer: PricingAnswer) => void>();
  private asked = 0;

  private constructor(private readonly queue: Queue<PricingJob>) {}

  /** `listener` is a connection that does nothing else. */
  static async open(connection: Redis, listener: Redis): Promise<PricingDesk> {
    const options = { connection, prefix: QUEUE_PREFIX, ...QUEUE_OPTIONS };
    const queue = new Queue<PricingJob>(QUEUES.pricing, options).on('error', () => undefined);
    const desk = new PricingDesk(queue);
    listener.on('message', (_, message: string) => {
      const reply = JSON.parse(message) as PricingReply;
      desk.waiting.get(reply.job)?.(reply);
    });
    await listener.subscribe(answersChannel(desk.name));
    return desk;
  }

  async ask(question: Omit<PricingJob, 'channel'>): Promise<PricingAnswer> {
    const jobId = `${this.name}_${this.asked++}`;
    const job = { ...question, channel: answersChannel(this.name) };
    const add = (): Promise<unknown> => stored(this.queue.add('price', job, { jobId }));
    const answer = new Promise<PricingAnswer>((resolve) => this.waiting.set(jobId, resolve));
    const stopReminding = repeat(REMIND_MILLISECONDS, add);
    try {
      await add();
      return await answer;
    } finally {
      stopReminding();
      this.waiting.delete(jobId);
    }
  }
}
