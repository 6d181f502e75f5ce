import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import { messageOf } from '#core/model/errors.js';

/** A connection that owes a reply for so long is given up: its peer may be gone without a word. */
const SILENCE_MILLISECONDS = 30_000;

/** Redis is away, or refused a command. */
export class StoreError extends Error {
  override readonly name = 'StoreError';

  constructor(cause: unknown) {
    super(`Redis is not available: ${messageOf(cause)}`, { cause });
  }
}

/** Gives any failure of a command as a StoreError, so that it is never laid to a model. */
export async function stored<T>(command: Promise<T>): Promise<T> {
  try {
    return await command;
  } catch (error) {
    throw new StoreError(error);
  }
}

/** For work. Commands wait for Redis to come back, and are then sent again: all must bear that. */
export function connectPatiently(url: string): Redis {
  return connect(url, { maxRetriesPerRequest: null, socketTimeout: SILENCE_MILLISECONDS });
}

/** For requests. Commands fail at once while Redis is away, and soon where it hangs. */
export function connectPromptly(url: string, commandTimeout = 5000): Redis {
  return connect(url, {
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    commandTimeout,
    socketTimeout: commandTimeout,
  });
}

/** Waits a moment for a prompt connection that is new, or on its way back. */
export async function whenConnected(redis: Redis): Promise<void> {
  if (redis.status === 'ready') return;
  await stored(once(redis, 'ready', { signal: AbortSignal.timeout(5000) }));
}

function connect(url: string, options: RedisOptions): Redis {
  const retryStrategy = (attempt: number): number => Math.min(100 * attempt, 500);
  // Each service logs the loss of Redis once, not once a connection and attempt.
  return new Redis(url, { retryStrategy, ...options }).on('error', () => undefined);
}
