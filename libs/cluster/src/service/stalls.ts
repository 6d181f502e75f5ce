import { messageOf } from '#core/model/errors.js';
import { StorageError } from '../store/errors.js';
import type { Stall } from '../wire/stall.js';

export const FULL: Stall = {
  cause: 'redis-full',
  waitingFor: 'room in Redis, which is full: delete a batch, or raise its maxmemory',
};

export const READ_ONLY: Stall = {
  cause: 'redis-read-only',
  waitingFor: 'a primary Redis, since this one has become a read-only replica',
};

export const NO_WORKER: Stall = { cause: 'no-worker', waitingFor: 'a worker' };

/** Undefined for an error that tells of no lasting stall, such as a connection that broke. */
export function stallOf(error: unknown): Stall | undefined {
  if (error instanceof StorageError) {
    return { cause: 'storage', waitingFor: `the storage, which fails: ${messageOf(error.cause)}` };
  }
  const message = messageOf(error);
  if (/\bOOM\b/.test(message)) return FULL;
  if (/\bREADONLY\b/.test(message)) return READ_ONLY;
  const refusal = /\b(MISCONF|NOREPLICAS|NOPERM)\b[^.]*/.exec(message)?.[0];
  if (refusal === undefined) return undefined;
  return { cause: 'redis-refuses', waitingFor: `Redis, which refuses writes: ${refusal}` };
}
