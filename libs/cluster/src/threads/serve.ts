import { parentPort, workerData } from 'node:worker_threads';
import {
  type Calls,
  type Request,
  type Response,
  SCENARIO,
  sendError,
  STOP,
  type ThreadData,
  type ThreadSettings,
} from './protocol.js';

/** A thread's line to its pool. */
export interface ThreadContext {
  readonly settings: ThreadSettings;
  /** Whether the call in hand is to stop. */
  readonly signal: { readonly aborted: boolean };
  /** Names the scenario that a crash from now on is laid to. */
  readonly workOn: (index: number) => void;
}

/** The body of a thread's entry file. Calls come one at a time. */
export async function serve<Served extends Calls<Served>>(
  create: (context: ThreadContext) => Promise<Served>,
): Promise<void> {
  const { settings, flags } = workerData as ThreadData;
  const served = await create({
    settings,
    signal: {
      get aborted() {
        return Atomics.load(flags, STOP) !== 0;
      },
    },
    workOn: (index) => Atomics.store(flags, SCENARIO, index),
  });
  const answer = async ({ name, input }: Request): Promise<Response> => {
    try {
      return { output: await served[name as keyof Served](input as never) };
    } catch (error) {
      return { error: sendError(error) };
    }
  };
  parentPort?.on('message', (request: Request) => {
    void answer(request).then((response) => parentPort?.postMessage(response));
  });
}
