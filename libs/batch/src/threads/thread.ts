import { setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '#core/model/errors.js';
import {
  FLAG,
  FLAGS,
  LOOK_SECONDS,
  type Request,
  type Response,
  type SentError,
} from './protocol.js';

/** An idle thread is ended after this long, which frees its caches. */
const IDLE_MILLISECONDS = 300_000;

export interface ThreadOptions {
  readonly entry: URL | string;
  /** Copied to each thread as it starts. */
  readonly settings: unknown;
  /** How long an aborted call has to hand in its work, before its thread is ended. */
  readonly graceMilliseconds: number;
  /** Only a plugin's code can fail to return, and a large model's may just be slow. */
  readonly enforcesLimits?: boolean;
  /** Classes that errors keep, beside InputError. Each is made anew from its `cause`. */
  readonly errors?: readonly (new (cause: string) => Error)[];
}

/** A call failed. `scenario` is the one that it last named with `workOn`. */
export class ThreadError extends Error {
  constructor(
    message: string,
    readonly scenario?: number,
    /** False where the thread ended before it had done any work, as the next one would. */
    readonly started = true,
  ) {
    super(message);
  }
}

/** The thread ended before it answered. */
export class ThreadCrash extends ThreadError {}

/** The message of a ThreadCrash where the pool has ended the thread for this cause. */
export const OVERRUN = 'the time limit was reached in a term that did not return';

export interface Call extends Request {
  readonly onPiece?: (piece: never) => void;
  readonly resolve: (output: unknown) => void;
  readonly reject: (error: Error) => void;
}

export function scenarioOf({ flags }: Call): number | undefined {
  const index = Atomics.load(flags, FLAG.scenario);
  return index < 0 ? undefined : index;
}

/** One worker thread. */
export class Thread {
  /** Those that it has not answered, the one in hand first. */
  readonly calls: Call[] = [];
  ended = false;
  answeredAt = 0;
  private readonly worker: Worker;
  private idleTimer?: NodeJS.Timeout;
  private cause?: string;

  constructor(private readonly options: ThreadOptions) {
    // The process's own flags, such as --input-type, need not suit a thread.
    this.worker = new Worker(options.entry, { workerData: options.settings, execArgv: [] })
      .on('message', (response: Response) => this.receive(response))
      .on('error', (error) => (this.cause = messageOf(error)))
      // Only by now has every message of the thread arrived.
      .on('exit', (code) => this.crash(this.cause ?? `the thread ended with exit code ${code}`));
  }

  call(
    { name, input, onPiece }: Pick<Call, 'name' | 'input' | 'onPiece'>,
    signal?: AbortSignal,
  ): Promise<unknown> {
    clearTimeout(this.idleTimer);
    const flags = new Int32Array(new SharedArrayBuffer(4 * FLAGS));
    flags[FLAG.scenario] = -1;
    let deadline: NodeJS.Timeout | undefined;
    const stop = (): void => {
      Atomics.store(flags, FLAG.stop, 1);
      deadline = setTimeout(() => void this.end(), this.options.graceMilliseconds);
    };
    // One signal may stop a call on each of many threads, which is no leak.
    if (signal) setMaxListeners(Infinity, signal);
    signal?.addEventListener('abort', stop);
    const watch = this.options.enforcesLimits ? this.watch(flags) : undefined;
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ name, input, flags } satisfies Request);
      this.calls.push({ name, input, flags, onPiece, resolve, reject });
    }).finally(() => {
      signal?.removeEventListener('abort', stop);
      clearTimeout(deadline);
      clearInterval(watch);
    });
  }

  async end(): Promise<void> {
    this.ended = true;
    await this.worker.terminate();
  }

  /** It counts looks and not time, so that a pause of the whole process is held against nobody. */
  private watch(flags: Int32Array): NodeJS.Timeout {
    let [seen, looks] = [0, 0];
    return setInterval(() => {
      const [signs, patience] = [
        Atomics.load(flags, FLAG.signs),
        Atomics.load(flags, FLAG.patience),
      ];
      [seen, looks] = [signs, signs === seen && patience > 0 ? looks + 1 : 0];
      if (looks <= patience) return;
      this.cause = OVERRUN;
      void this.end();
    }, 1000 * LOOK_SECONDS);
  }

  private receive(response: Response): void {
    const [call] = this.calls;
    this.answeredAt = performance.now();
    if ('piece' in response) return call.onPiece?.(response.piece as never);
    this.calls.shift();
    if ('output' in response) call.resolve(response.output);
    else call.reject(this.revive(response.error, call));
    if (this.calls.length > 0) return;
    this.idleTimer = setTimeout(() => void this.end(), IDLE_MILLISECONDS).unref();
  }

  private revive({ name, message, cause, input }: SentError, call: Call): Error {
    if (input) return new InputError(input.reason, input.place);
    const Kept = this.options.errors?.find((kept) => kept.name === name);
    return Kept ? new Kept(cause) : new ThreadError(message, scenarioOf(call));
  }

  private crash(cause: string): void {
    this.ended = true;
    clearTimeout(this.idleTimer);
    const calls = this.calls.splice(0);
    const started = this.answeredAt > 0 || calls.some((call) => scenarioOf(call) !== undefined);
    for (const call of calls) call.reject(new ThreadCrash(cause, scenarioOf(call), started));
  }
}
