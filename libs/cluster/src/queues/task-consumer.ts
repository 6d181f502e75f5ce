import type { Presence } from '../service/presence.js';
import type { RedisLink } from '../service/redis-link.js';
import { holdsClaim, noteCrash, releaseClaim } from '../store/claims.js';
import type { Claim, Task } from '../store/task.js';
import type { ServicePool } from '../threads.js';
import type { Queues } from './queues.js';
import { type TurnCalls, TurnConsumer } from './turn-consumer.js';

export type TaskCalls = TurnCalls<Task>;

/** Gives a batch's slices or runs to threads. */
export abstract class TaskConsumer extends TurnConsumer<Task> {
  constructor(
    link: RedisLink,
    pool: ServicePool<TaskCalls>,
    presence: Presence,
    private readonly queues: Queues,
  ) {
    super(link, pool, presence);
  }

  protected holds(claim: Claim): Promise<boolean> {
    return holdsClaim(this.link.prompt, claim);
  }

  protected release(claim: Claim): Promise<boolean> {
    return releaseClaim(this.link.patient, claim);
  }

  protected noteCrash(claim: Claim, cause: string, scenario: number): Promise<void> {
    return noteCrash(this.link.patient, claim, scenario, cause);
  }

  protected override dispatch(taskIds: readonly string[]): Promise<void> {
    return this.queues.dispatch(taskIds);
  }
}
