import { InputError, type InputPlace, messageOf } from '#core/model/errors.js';
import { StoreError } from '../store/connection.js';

/** What a thread serves: functions of one value that can be copied between threads. */
export type Calls<Served> = { [Name in keyof Served]: (input: never) => Promise<unknown> };

/** What every thread of a service is told. */
export interface ThreadSettings {
  readonly redis: string;
  readonly plugin: readonly string[];
}

export interface ThreadData {
  readonly settings: ThreadSettings;
  /** Shared memory, which a thread reads and writes even in mid-solve. */
  readonly flags: Int32Array;
}

/** Places in `flags`. */
export const STOP = 0;
export const SCENARIO = 1;
export const NO_SCENARIO = -1;

export interface Request {
  readonly name: string;
  readonly input: unknown;
}

export type Response = { readonly output: unknown } | { readonly error: SentError };

/** Copying an error between threads would drop its class and its fields. */
type SentError =
  | { readonly kind: 'input'; readonly reason: string; readonly place: InputPlace }
  | { readonly kind: 'store' | 'other'; readonly message: string };

export function sendError(error: unknown): SentError {
  if (error instanceof InputError)
    return { kind: 'input', reason: error.reason, place: error.place };
  if (error instanceof StoreError) return { kind: 'store', message: messageOf(error.cause) };
  return { kind: 'other', message: messageOf(error) };
}

export function receiveError(sent: SentError): Error {
  if (sent.kind === 'input') return new InputError(sent.reason, sent.place);
  return sent.kind === 'store' ? new StoreError(sent.message) : new Error(sent.message);
}
