import type { Redis } from 'ioredis';
import { packBlock, unpackBlock } from '#checkpoints/block.js';
import { messageOf } from '#core/model/errors.js';
import { openStorage } from '../storage/open.js';
import type { Storage } from '../storage/storage.js';
import { StorageError, stored } from './errors.js';
import { batchKey, KEYS } from './keys.js';
import { type Command, script } from './script.js';

/** A worker that wakes within this time, and adds a block to what was removed, leaves none behind. */
const WATCHED_MILLISECONDS = 7 * 24 * 3600_000;

/** A batch or a plan. With a `home`, its blocks are in that folder of the storage. */
export interface Tenant {
  readonly id: string;
  readonly home?: string;
}

/** A file whose presence shows that a storage is the cluster's own. */
export const markerOf = (home: string): string => `${home}/cluster`;

const due = script<string[]>(`
local time, found = now(), {}
for _, id in ipairs(ARGV) do
  if tonumber(call('ZSCORE', tenants, id) or math.huge) <= time then table.insert(found, id) end
end
return found`);

const forget = script<number>(
  `return call('ZREMRANGEBYSCORE', tenants, 0, now() - ${WATCHED_MILLISECONDS})`,
);

/** Immutable blocks, in Redis or in the storage. */
export class Blocks {
  readonly storage?: Storage;

  /** `setting` is that of `--storage`. */
  constructor(
    readonly redis: Redis,
    readonly setting?: string,
  ) {
    if (setting !== undefined) this.storage = openStorage(setting);
  }

  /** Where a new batch's or plan's blocks go. */
  async home(): Promise<string | undefined> {
    if (!this.storage) return undefined;
    const home = await stored(this.redis.hget(KEYS.cluster, 'home'));
    if (!home) throw new StorageError('the cluster has no folder in it yet');
    return home;
  }

  /**
   * Puts a block in the storage. For one that is kept in Redis it gives the command, which must go
   * in one step with the script that names the block: a failover could lose one of the two.
   */
  async put(
    { id, home }: Tenant,
    name: string,
    content: Buffer | string,
  ): Promise<Command | undefined> {
    const block = await packBlock(content);
    if (home === undefined) return ['HSET', batchKey(id, 'blocks'), name, block];
    await this.shared.put(`${home}/${id}/${name}`, block);
    return undefined;
  }

  /** A block that is gone or damaged gives a plain Error, since no waiting will mend it. */
  async get({ id, home }: Tenant, name: string): Promise<Buffer> {
    const block = await (home === undefined
      ? stored(this.redis.hgetBuffer(batchKey(id, 'blocks'), name))
      : this.shared.get(`${home}/${id}/${name}`));
    if (!block && home !== undefined) await this.probe(home);
    const unpacked = block ? unpackBlock(block) : Promise.reject(new Error('it is missing'));
    return unpacked.catch((error: unknown) => {
      throw new Error(`the block ${id}/${name} cannot be read: ${messageOf(error)}`);
    });
  }

  async probe(home: string): Promise<void> {
    if (await this.shared.get(markerOf(home))) return;
    throw new StorageError(`it lacks the file ${markerOf(home)}`);
  }

  /** Removes the blocks of those among `ids` that Redis has let go of. By default, of any. */
  async sweep(ids?: readonly string[]): Promise<void> {
    const home = await this.home();
    if (home === undefined) return;
    const candidates = ids ?? (await this.shared.folders(home));
    for (let first = 0; first < candidates.length; first += 1000) {
      for (const id of await due(this.redis, candidates.slice(first, first + 1000))) {
        await this.shared.removeFolder(`${home}/${id}`);
      }
    }
    if (!ids) await forget(this.redis);
  }

  private get shared(): Storage {
    if (!this.storage) throw new StorageError('this service was started without --storage');
    return this.storage;
  }
}
