// The thread pool as the services use it.
import { ThreadPool } from '#batch/threads/pool.js';
import type { Calls } from '#batch/threads/protocol.js';
import { serve as serveCalls, type ThreadContext } from '#batch/threads/serve.js';
import { Blocks } from './store/blocks.js';
import { connectPatiently, connectPromptly } from './store/connection.js';
import { ClaimLost, StorageError, StoreError } from './store/errors.js';

/** Time enough to send the largest model. */
const REQUEST_MILLISECONDS = 30_000;

interface ThreadSettings {
  readonly redis: string;
  readonly storage?: string;
  readonly plugin: readonly string[];
}

export type ServiceContext = ThreadContext<ThreadSettings>;

export class ServicePool<Served extends Calls<Served>> extends ThreadPool<Served> {
  constructor(entry: URL, settings: ThreadSettings, size: number) {
    const errors = [StoreError, StorageError, ClaimLost];
    const enforcesLimits = settings.plugin.length > 0;
    super({ entry, settings, graceMilliseconds: 1000, errors, enforcesLimits }, size);
  }
}

/** For a thread that works, and waits for Redis. */
export function blocksOf({ redis, storage }: ThreadSettings): Blocks {
  return new Blocks(connectPatiently(redis), storage);
}

/** For a thread that answers requests. */
export function promptBlocksOf({ redis, storage }: ThreadSettings): Blocks {
  return new Blocks(connectPromptly(redis, REQUEST_MILLISECONDS), storage);
}

export const serve: <Served extends Calls<Served>>(
  create: (context: ServiceContext) => Promise<Served>,
) => Promise<void> = serveCalls;
