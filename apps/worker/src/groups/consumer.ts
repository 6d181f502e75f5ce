import { Inject, Injectable } from '@nestjs/common';
import type { Job } from 'bullmq';
import { AnswerConsumer } from '#cluster/queues/answer-consumer.js';
import type { Asked, GroupsAnswer, GroupsJob } from '#cluster/queues/jobs.js';
import { SETTINGS } from '#cluster/service/cluster.module.js';
import { Presence } from '#cluster/service/presence.js';
import { RedisLink } from '#cluster/service/redis-link.js';
import type { WorkerSettings } from '#cluster/settings.js';
import { isPlanOpen } from '#cluster/store/plans/plans.js';
import { ServicePool } from '#cluster/threads.js';

const ENTRY = new URL('thread.js', import.meta.url);
/** A frozen worker can swallow the call to a new job, so the others look for themselves this often. */
const LOOK_SECONDS = { duringPlans: 0.5, otherwise: 5 };
const QUIET_MILLISECONDS = 30_000;

/** Plans have threads of their own, so that they and batches share each core, and neither waits. */
@Injectable()
export class GroupsConsumer extends AnswerConsumer<GroupsJob, GroupsAnswer> {
  protected readonly doing = 'solving';
  private quiet?: NodeJS.Timeout;

  constructor(@Inject(SETTINGS) settings: WorkerSettings, link: RedisLink, presence: Presence) {
    super(link, new ServicePool(ENTRY, settings, settings.threads), presence);
  }

  override process(job: Job<Asked<GroupsJob>>, lock?: string): Promise<void> {
    const { opts } = this.worker;
    opts.drainDelay = LOOK_SECONDS.duringPlans;
    const relax = (): number => (opts.drainDelay = LOOK_SECONDS.otherwise);
    this.quiet = this.quiet?.refresh() ?? setTimeout(relax, QUIET_MILLISECONDS).unref();
    return super.process(job, lock);
  }

  protected isWanted({ plan }: GroupsJob): Promise<boolean> {
    return isPlanOpen(this.link.prompt, plan);
  }
}
