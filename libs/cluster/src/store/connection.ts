import { once } from 'node:events';
import { Redis, type RedisOptions } from 'ioredis';
import { sentinelOptions } from './address.js';
import { stored } from './errors.js';

/** A connection that owes a reply for so long is given up: its peer may be gone without a word. */
const SILENCE_MILLISECONDS = 30_000;

const retryStrategy = (attempt: number): number => Math.min(100 * attempt, 500);

const SENTINELS: RedisOptions = {
  sentinelRetryStrategy: retryStrategy,
  sentinelCommandTimeout: 1000,
  // A primary that hangs closes no connection, so the Sentinels' word of a failover must.
  failoverDetector: true,
  sentinelMaxConnections: 2,
  disconnectTimeout: 200,
};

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

function connect(url: string, own: RedisOptions): Redis {
  // After a failover, the same name may lead to the new primary.
  const reconnectOnError = ({ message }: Error): boolean => message.includes('READONLY');
  const options = { retryStrategy, reconnectOnError, ...own };
  const sentinels = sentinelOptions(url);
  const redis = sentinels
    ? new Redis({ ...sentinels, ...SENTINELS, ...options })
    : new Redis(url, options);
  // Each service logs the loss of Redis once, not once a connection and attempt.
  return redis.on('error', () => undefined);
}
