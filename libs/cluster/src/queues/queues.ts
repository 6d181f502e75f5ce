import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import type { Queue } from 'bullmq';
import { RedisLink } from '../service/redis-link.js';
import { taskOfId } from '../store/task.js';
import type { Overview } from '../wire/overview.js';
import { type PlanJob, QUEUES } from './jobs.js';

@Injectable()
export class Queues {
  constructor(
    private readonly link: RedisLink,
    @InjectQueue(QUEUES.start) private readonly start: Queue,
    @InjectQueue(QUEUES.runs) private readonly runs: Queue,
    @InjectQueue(QUEUES.pricing) private readonly pricing: Queue,
    @InjectQueue(QUEUES.plans) private readonly plans: Queue<PlanJob>,
    @InjectQueue(QUEUES.groups) private readonly groups: Queue,
  ) {
    // The link reports a lost Redis.
    for (const queue of this.all) queue.on('error', () => undefined);
  }

  get all(): Queue[] {
    return [this.start, this.runs, this.pricing, this.plans, this.groups];
  }

  /** Gives each of these tasks its job, at the back of its queue, unless it has one. */
  async dispatch(taskIds: readonly string[]): Promise<void> {
    const added = taskIds.map((jobId) => {
      const task = taskOfId(jobId);
      return this.queueOf(jobId).add(task.kind, task, { jobId });
    });
    await this.link.promptly(Promise.all(added));
  }

  async withdraw(taskIds: readonly string[]): Promise<void> {
    await this.link.promptly(Promise.all(taskIds.map((id) => this.queueOf(id).remove(id))));
  }

  /** Gives each of these plans its job, unless it has one. */
  async dispatchPlans(ids: readonly string[]): Promise<void> {
    const added = ids.map((plan) => this.plans.add('plan', { plan }, { jobId: plan }));
    await this.link.promptly(Promise.all(added));
  }

  async withdrawPlan(id: string): Promise<void> {
    await this.link.promptly(this.plans.remove(id));
  }

  /** The ids of the tasks and plans that have a job. */
  async reminded(): Promise<Set<string>> {
    const lists = [this.start, this.runs, this.plans].map((queue) =>
      queue.getRanges(['waiting', 'delayed', 'active'], 0, -1),
    );
    return new Set((await this.link.promptly(Promise.all(lists))).flat());
  }

  async depths(): Promise<Overview['queues']> {
    const [start, runs, pricing, plans, groups] = await this.link.promptly(
      Promise.all(this.all.map(depthOf)),
    );
    return { start, runs, pricing, plans, groups };
  }

  private queueOf(taskId: string): Queue {
    return taskOfId(taskId).kind === 'slice' ? this.start : this.runs;
  }
}

async function depthOf(queue: Queue): Promise<{ waiting: number; active: number }> {
  const counts = await queue.getJobCounts('waiting', 'delayed', 'active');
  return { waiting: counts.waiting + counts.delayed, active: counts.active };
}
