import { Logger } from '@nestjs/common';
import { InputError, messageOf } from '#core/model/errors.js';
import type { Blocks } from '../store/blocks.js';
import { StorageError, stored } from '../store/errors.js';
import { joinHome } from '../store/home.js';
import { identifyStore, inspectFormat, inspectServer, readRoom } from '../store/inspect.js';
import { KEYS } from '../store/keys.js';
import type { Condition } from './condition.js';
import { FULL, READ_ONLY, stallOf } from './stalls.js';

/** One look in so many goes to the storage, or seeks the primary anew. */
const RARELY = 3;
/** A storage that only cannot be reached may yet come up. Any other fault is the settings'. */
const PASSING =
  /ECONN|EAI_AGAIN|ETIMEDOUT|EPIPE|timed? ?out|socket|SlowDown|internal error|Unavailable/i;

/** Checks Redis and the storage when a service connects, and keeps an eye on them. */
export class Inspector {
  isReplica = false;
  private readonly logger = new Logger('Cluster');
  private readonly warned = new Set<string>();
  private id?: string;
  private home?: string;
  private looks = 0;

  /** Many workers would make many requests, so only coordinators look at a storage that is well. */
  constructor(
    private readonly blocks: Blocks,
    private readonly condition: Condition,
    private readonly watchesStorage: boolean,
  ) {}

  /** Throws an InputError where no waiting will help. */
  async inspect(): Promise<void> {
    const { redis } = this.blocks;
    const { primary, warnings } = await inspectServer(redis);
    for (const warning of warnings) if (!this.warned.has(warning)) this.logger.warn(warning);
    for (const warning of warnings) this.warned.add(warning);
    if (primary && this.id === undefined) {
      const remedy = 'give that, or its Sentinels as redis+sentinel://HOST:PORT/NAME';
      throw new InputError(`this Redis is a read-only replica of ${primary}: ${remedy}`);
    }
    this.isReplica = primary !== undefined;
    if (this.isReplica) {
      this.condition.probed('redis', READ_ONLY);
      return;
    }
    await inspectFormat(redis);
    const id = await identifyStore(redis, this.id);
    if (this.id !== undefined && id !== this.id) this.tellOfReset();
    this.id = id;
    await this.look(true);
  }

  async look(thoroughly = false): Promise<void> {
    const { redis } = this.blocks;
    const isRare = ++this.looks % RARELY === 0;
    if (this.isReplica) {
      // Its name may lead to the new primary by now.
      if (isRare) redis.disconnect(true);
      return;
    }
    const [[id, home], { allowed }] = await Promise.all([
      stored(redis.hmget(KEYS.cluster, 'id', 'home')),
      readRoom(redis),
    ]);
    if (id !== this.id && !thoroughly) return this.inspect();
    const stall = this.condition.probed('redis', allowed < 0 ? FULL : undefined);
    const isDue = stall?.cause === 'storage' || (isRare && this.watchesStorage);
    if (home !== this.home || isDue) await this.lookAtStorage(home);
  }

  private async lookAtStorage(home: string | null): Promise<void> {
    try {
      if (home !== this.home) this.home = await joinHome(this.blocks);
      else if (home) await this.blocks.probe(home);
      this.condition.probed('storage');
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      const cause = messageOf(error.cause);
      if (this.home === undefined && !PASSING.test(cause)) {
        throw new InputError(`${this.blocks.setting} cannot be used: ${cause}`, {
          path: '--storage',
        });
      }
      this.condition.probed('storage', stallOf(error));
    }
  }

  private tellOfReset(): void {
    const { setting } = this.blocks;
    // A backup of Redis could still make use of them, so they are not ours to remove.
    const left = this.home ? { blocksLeftIn: `${setting}/${this.home}` } : {};
    this.logger.error('the store was reset: Redis has lost all batches and plans', left);
  }
}
