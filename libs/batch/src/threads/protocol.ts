import type { InputError } from '#core/model/errors.js';

/**
 * What a thread serves: functions of one value that can be copied between threads. Each may send
 * pieces of its answer ahead, through `emit`.
 */
export type Calls<Served> = {
  [Name in keyof Served]: (input: never, emit: (piece: unknown) => void) => Promise<unknown>;
};

export interface Request {
  readonly name: string;
  readonly input: unknown;
  /** Shared memory, since a thread that is solving or has crashed takes part in no messages. */
  readonly flags: Int32Array;
}

/**
 * Places in `flags`: whether to stop, the index of the scenario in hand or −1, a count of the
 * thread's signs of life, and for how many looks in a row it may give none, or 0 for any number.
 */
export const FLAG = { stop: 0, scenario: 1, signs: 2, patience: 3 } as const;
export const FLAGS = Object.keys(FLAG).length;

export const LOOK_SECONDS = 0.25;

export type Response =
  { readonly piece: unknown } | { readonly output: unknown } | { readonly error: SentError };

/** Copying an error between threads would drop its class and its fields. */
export interface SentError {
  readonly name?: string;
  readonly message: string;
  readonly cause: string;
  readonly input?: Pick<InputError, 'reason' | 'place'>;
}
