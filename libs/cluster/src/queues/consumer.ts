import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import {
  type BeforeApplicationShutdown,
  Logger,
  type OnApplicationBootstrap,
  type Type,
} from '@nestjs/common';
import type { Calls } from '#batch/threads/protocol.js';
import type { Presence } from '../service/presence.js';
import type { RedisLink } from '../service/redis-link.js';
import type { ServiceSettings } from '../settings.js';
import type { ServicePool } from '../threads.js';
import type { GatedWorker } from './gated-worker.js';
import { QUEUES } from './jobs.js';

/** Makes a class its queue's processor. The options come from settings, so this is no decorator. */
export function consumerOf(
  queue: keyof typeof QUEUES,
  consumer: Type<WorkerHost>,
  { lease, threads }: ServiceSettings,
): Type<WorkerHost> {
  Processor(QUEUES[queue], {
    autorun: false,
    concurrency: threads,
    // A silent owner's job is back in its queue within 5/3 of a lease.
    lockDuration: Math.round(1000 * lease),
    stalledInterval: Math.round((1000 * lease) / 3),
    skipLockRenewal: queue !== 'pricing' && queue !== 'groups',
    // We count lost owners ourselves, and turn them into a result that names the cause.
    maxStalledCount: 1e9,
    runRetryDelay: 500,
  })(consumer);
  return consumer;
}

/** Takes one queue's jobs, as many at once as it has threads, from when Redis has been checked. */
export abstract class Consumer<Served extends Calls<Served>>
  extends WorkerHost<GatedWorker>
  implements OnApplicationBootstrap, BeforeApplicationShutdown
{
  protected readonly logger = new Logger(this.constructor.name);
  protected closing = false;
  private lastError?: string;
  private readonly stoppers = new Set<AbortController>();

  constructor(
    protected readonly link: RedisLink,
    protected readonly pool: ServicePool<Served>,
    presence: Presence,
  ) {
    super();
    presence.watch(pool);
  }

  onApplicationBootstrap(): void {
    this.worker.isHeld = () => this.link.condition.isPaused;
    void this.link.checked.then(() => this.worker.run());
  }

  /** BullMQ's worker closes before the threads end, so that each job is handed back. */
  async beforeApplicationShutdown(): Promise<void> {
    const closed = this.worker.close(!this.link.up);
    this.closing = true;
    for (const stopper of this.stoppers) stopper.abort();
    await closed;
    await this.pool.close();
  }

  /** For one job, which aborts it when it is over. Shutting down aborts it too. */
  protected stopper(): AbortController {
    const stopper = new AbortController();
    this.stoppers.add(stopper);
    stopper.signal.addEventListener('abort', () => this.stoppers.delete(stopper));
    if (this.closing) stopper.abort();
    return stopper;
  }

  @OnWorkerEvent('error')
  onError(error: Error): void {
    const { up, condition } = this.link;
    if (!up || condition.meet(error) || error.message === this.lastError) return;
    this.logger.warn((this.lastError = error.message));
  }
}
