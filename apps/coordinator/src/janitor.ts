import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Queues } from '#cluster/queues/queues.js';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import { repeat } from '#cluster/service/repeat.js';
import type { CoordinatorSettings } from '#cluster/settings.js';
import { openBatches, openTasks, removeExpired } from '#cluster/store/batches.js';
import { countThreads } from '#cluster/store/members.js';
import { openPlans, removeExpiredPlans } from '#cluster/store/plans/plans.js';
import { offerSample } from '#cluster/store/totals.js';

const ROUND_MILLISECONDS = 1000;
/** Among thousands of open batches a round is long, and is to take no more than this share of the time. */
const BUSY_SHARE = 0.05;
/** The storage is searched for what crashes have left once in so many leases. */
const SWEEP_LEASES = 10;

/** Chores that any number of coordinators can do at once. */
@Injectable()
export class Janitor implements OnApplicationBootstrap, OnModuleDestroy {
  private stops: (() => void)[] = [];
  private sweepAt = 0;
  private remindAt = 0;

  constructor(
    @Inject(SETTINGS) private readonly settings: CoordinatorSettings,
    private readonly link: RedisLink,
    private readonly queues: Queues,
  ) {}

  onApplicationBootstrap(): void {
    // Apart, so that a storage that hangs or a Redis that is full stops only what needs it.
    const chores = [() => this.clear(), () => this.remind(), () => this.sample()];
    this.stops = chores.map((chore) =>
      repeat(ROUND_MILLISECONDS, async () => this.link.up && (await chore())),
    );
  }

  onModuleDestroy(): void {
    for (const stop of this.stops) stop();
  }

  private async clear(): Promise<void> {
    const { blocks } = this.link;
    await removeExpired(blocks);
    await removeExpiredPlans(blocks);
    if (performance.now() < this.sweepAt) return;
    await blocks.sweep();
    this.sweepAt = performance.now() + 1000 * SWEEP_LEASES * this.settings.lease;
  }

  /** Cuts slices for threads that have joined, and gives a job to whatever has lost its own. */
  private async remind(): Promise<void> {
    const redis = this.link.prompt;
    if (performance.now() < this.remindAt || this.link.condition.isPaused) return;
    const [batches, plans] = await Promise.all([openBatches(redis), openPlans(redis)]);
    if (batches.length + plans.length === 0) return;
    await countThreads(redis);
    const started = performance.now();
    const tasks = (await Promise.all(batches.map((id) => openTasks(redis, id)))).flat();
    this.remindAt = started + Math.min((performance.now() - started) / BUSY_SHARE, 10_000);
    const reminded = await this.queues.reminded();
    await this.queues.dispatch(tasks.filter((id) => !reminded.has(id)));
    await this.queues.dispatchPlans(plans.filter((id) => !reminded.has(id)));
  }

  private async sample(): Promise<void> {
    const depths = Object.values(await this.queues.depths());
    const waiting = depths.reduce((sum, depth) => sum + depth.waiting, 0);
    await offerSample(this.link.prompt, waiting);
  }
}
