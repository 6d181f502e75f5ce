import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';

const LOOK_MILLISECONDS = 100;

type Fetched = ReturnType<Worker['moveToActive']>;

/** BullMQ's own worker asks again at once where Redis refuses it, thousands of times a second. */
export class GatedWorker extends Worker {
  /** While this holds, it takes no job. */
  isHeld = (): boolean => false;

  protected override async moveToActive(token: string, name?: string): Fetched {
    while (this.isHeld() && !this.closing) await sleep(LOOK_MILLISECONDS);
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(LOOK_MILLISECONDS);
      throw error;
    }
  }
}
