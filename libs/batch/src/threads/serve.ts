import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '#core/model/errors.js';
import {
  type Calls,
  FLAG,
  FLAGS,
  LOOK_SECONDS,
  type Request,
  type Response,
  type SentError,
} from './protocol.js';

/** Time for a solve that has reached its limit to hand in its best point. */
const GRACE_SECONDS = 2;

/** A thread's line to its pool. */
export interface ThreadContext<Settings> {
  readonly settings: Settings;
  /** Whether the call in hand is to stop. */
  readonly signal: { readonly aborted: boolean };
  /** Names the scenario that a crash from now on is laid to. */
  readonly workOn: (index: number) => void;
  /** From now on, a pool that enforces limits ends the call where it stands still for longer. */
  readonly limitTo: (seconds: number | undefined) => void;
}

/** The body of a thread's entry file. Calls are answered one at a time, in order. */
export async function serve<Served extends Calls<Served>, Settings>(
  create: (context: ThreadContext<Settings>) => Promise<Served>,
): Promise<void> {
  const port = parentPort as MessagePort;
  const send = (response: Response): void => port.postMessage(response);
  let flags: Int32Array = new Int32Array(FLAGS);
  const showLife = (): void => void Atomics.add(flags, FLAG.signs, 1);
  let beat: NodeJS.Timeout | undefined;
  const served = await create({
    settings: workerData as Settings,
    signal: {
      get aborted() {
        return Atomics.load(flags, FLAG.stop) !== 0;
      },
    },
    workOn(index) {
      Atomics.store(flags, FLAG.scenario, index);
      showLife();
    },
    limitTo(seconds) {
      if (seconds === undefined) return;
      // Waiting, as for Redis, is not standing still.
      beat ??= setInterval(showLife, 1000 * LOOK_SECONDS).unref();
      const looks = Math.ceil((seconds + GRACE_SECONDS) / LOOK_SECONDS);
      Atomics.store(flags, FLAG.patience, Math.min(looks, 2 ** 30));
    },
  });
  const emit = (piece: unknown): void => send({ piece });
  for await (const [request] of on(port, 'message') as AsyncIterable<[Request]>) {
    flags = request.flags;
    try {
      send({ output: await served[request.name as keyof Served](request.input as never, emit) });
    } catch (error) {
      send({ error: describe(error) });
    }
  }
}

function describe(error: unknown): SentError {
  const { name, cause } = Object(error) as Partial<Error>;
  const input = error instanceof InputError && { reason: error.reason, place: error.place };
  return {
    name,
    message: messageOf(error),
    cause: messageOf(cause ?? error),
    input: input || undefined,
  };
}
