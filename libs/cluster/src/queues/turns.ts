import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { CheckpointStore } from '#core/model/context.js';
import { ClaimLost, stored } from '../store/errors.js';
import { QUEUE_PREFIX } from '../store/keys.js';
import { QUEUES } from './jobs.js';

const SHORTEST_TURN_MILLISECONDS = 2000;
/** A turn lasts so many times as long as it took to get going, which bounds what turns cost. */
const WORTH_RESUMING = 4;

/** A master has saved its checkpoint, and makes way for another. */
export class TurnOver extends ClaimLost {}

/** Lets the masters of one queue share a coordinator's threads. */
export class Turns {
  private readonly queue: Queue;

  constructor(name: 'runs' | 'plans', connection: Redis) {
    const options = { connection, prefix: QUEUE_PREFIX, skipMetasUpdate: true };
    this.queue = new Queue(QUEUES[name], options).on('error', () => undefined);
  }

  /** The same store, for a turn that begins now. It ends at a save, and never before it has got on. */
  during(store: CheckpointStore): CheckpointStore {
    const started = performance.now();
    let [resumedAt, ends] = [-1, Infinity];
    return {
      async load() {
        const checkpoint = await store.load();
        resumedAt = checkpoint?.progress.cycles ?? -1;
        return checkpoint;
      },
      save: async (checkpoint) => {
        await store.save(checkpoint);
        const now = performance.now();
        if (ends === Infinity && checkpoint.progress.cycles > resumedAt) {
          ends = started + Math.max(SHORTEST_TURN_MILLISECONDS, WORTH_RESUMING * (now - started));
        }
        if (now < ends) return;
        if ((await stored(this.queue.getJobCountByTypes('waiting', 'delayed'))) > 0)
          throw new TurnOver();
        ends = now + SHORTEST_TURN_MILLISECONDS / 4;
      },
    };
  }
}
