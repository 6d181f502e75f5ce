import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { repeat } from '../service/repeat.js';
import { stored } from '../store/errors.js';
import { answersChannel, QUEUE_PREFIX } from '../store/keys.js';
import { QUEUE_OPTIONS, QUEUES, type Reply } from './jobs.js';

const REMIND_MILLISECONDS = 2000;
const FRESH_MILLISECONDS = 100;
/** A job is overdue once so many looks have found it out of its queue. */
const LOOKS = 3;
/** A job that kills workers must not be sent to them all. Past so many, a lease has to run out. */
const MOST_AT_WORK = 3;

/** Sends one thread's jobs and waits for their replies. A reply is only published, and may be lost. */
export class Desk<Question extends object, Answer extends object> {
  private readonly name = randomUUID();
  private readonly waiting = new Map<string, (reply: Reply<Answer>) => void>();
  private asked = 0;
  private seen?: { at: number; ids: Promise<string[]> };

  private constructor(private readonly queue: Queue) {}

  /** `listener` is a connection that does nothing else. */
  static async open<Question extends object, Answer extends object>(
    name: keyof typeof QUEUES,
    connection: Redis,
    listener: Redis,
  ): Promise<Desk<Question, Answer>> {
    const options = { connection, prefix: QUEUE_PREFIX, ...QUEUE_OPTIONS };
    const queue = new Queue(QUEUES[name], options).on('error', () => undefined);
    const desk = new Desk<Question, Answer>(queue);
    listener.on('message', (_, message: string) => {
      const reply = JSON.parse(message) as Reply<Answer> & { job: string };
      desk.waiting.get(reply.job)?.(reply);
    });
    await stored(listener.subscribe(answersChannel(desk.name)));
    return desk;
  }

  /** Adds the job again until it is answered, which does nothing while it is there. */
  async ask(question: Question): Promise<Reply<Answer>> {
    const id = this.nextId();
    const reply = new Promise<Reply<Answer>>((resolve) => this.waiting.set(id, resolve));
    const stopReminding = repeat(REMIND_MILLISECONDS, () => this.add(id, question));
    try {
      await this.add(id, question);
      return await reply;
    } finally {
      stopReminding();
      this.waiting.delete(id);
    }
  }

  /**
   * Adds a copy of the job whenever the last one is overdue, and takes the first reply. Time in the
   * queue does not count, so a busy cluster gets no copies. An abort rejects with its reason.
   */
  async race(question: Question, patience: number, signal: AbortSignal): Promise<Reply<Answer>> {
    signal.throwIfAborted();
    const ids: string[] = [];
    let [looks, allowed, over] = [0, LOOKS, false];
    let settle: { resolve: (reply: Reply<Answer>) => void; reject: (error: unknown) => void };
    const first = new Promise<Reply<Answer>>((resolve, reject) => (settle = { resolve, reject }));
    const abort = (): void => settle.reject(signal.reason);
    const issue = (): void => {
      const id = this.nextId();
      ids.push(id);
      this.waiting.set(id, settle.resolve);
      // One that Redis refuses is missed at the next looks, like one that it lost.
      this.add(id, question).catch(() => undefined);
    };
    const stopLooking = repeat(patience / LOOKS, async () => {
      const last = ids[ids.length - 1];
      if ((await this.queued()).includes(last) || ++looks < allowed) return;
      const state = await this.queue.getJobState(last);
      if (over || state === 'waiting') return;
      if (state === 'active' && ids.length >= MOST_AT_WORK) return;
      // The work itself may be slower than it was thought to be.
      if (state === 'active') allowed *= 2;
      looks = 0;
      issue();
    });
    signal.addEventListener('abort', abort);
    issue();
    try {
      return await first;
    } finally {
      over = true;
      stopLooking();
      signal.removeEventListener('abort', abort);
      for (const id of ids) {
        this.waiting.delete(id);
        if (ids.length > 1 || signal.aborted) this.queue.remove(id).catch(() => undefined);
      }
    }
  }

  /** The jobs that wait. One look at Redis serves all of this desk's jobs for a while. */
  private queued(): Promise<string[]> {
    const now = performance.now();
    if (!this.seen || now - this.seen.at > FRESH_MILLISECONDS) {
      this.seen = { at: now, ids: this.queue.getRanges(['waiting'], 0, -1) };
    }
    return this.seen.ids;
  }

  private nextId(): string {
    return `${this.name}_${this.asked++}`;
  }

  private add(jobId: string, question: Question): Promise<unknown> {
    const data = { ...question, channel: answersChannel(this.name) };
    return stored(this.queue.add(this.queue.name, data, { jobId }));
  }
}
