import { Worker } from 'node:worker_threads';
import { messageOf } from '#core/model/errors.js';
import {
  type Calls,
  NO_SCENARIO,
  receiveError,
  type Request,
  type Response,
  SCENARIO,
  STOP,
  type ThreadData,
  type ThreadSettings,
} from './protocol.js';

/** A thread that is told to stop has this long to save its work, and is then ended. */
const GRACE_MILLISECONDS = 1000;
/** An idle thread is ended after this long, which frees its caches. */
const IDLE_MILLISECONDS = 300_000;

export class ThreadCrash extends Error {
  override readonly name = 'ThreadCrash';

  constructor(
    cause: string,
    /** The scenario that it was working on, if any. */
    readonly scenario?: number,
  ) {
    super(cause);
  }
}

class Thread {
  private readonly flags = new Int32Array(new SharedArrayBuffer(8));
  private readonly worker: Worker;
  private settle?: (response: Response | ThreadCrash) => void;
  private idleTimer?: NodeJS.Timeout;
  input?: unknown;
  ended = false;

  constructor(entry: URL, settings: ThreadSettings) {
    const workerData: ThreadData = { settings, flags: this.flags };
    this.worker = new Worker(entry, { workerData })
      .on('message', (response: Response) => this.settle?.(response))
      .on('error', (error) => this.crash(messageOf(error)))
      .on('exit', (code) => this.crash(`the thread ended with exit code ${code}`));
  }

  get scenario(): number | undefined {
    const index = Atomics.load(this.flags, SCENARIO);
    return index === NO_SCENARIO ? undefined : index;
  }

  async call(request: Request, signal?: AbortSignal): Promise<unknown> {
    clearTimeout(this.idleTimer);
    this.flags[STOP] = 0;
    this.flags[SCENARIO] = NO_SCENARIO;
    this.input = request.input;
    let deadline: NodeJS.Timeout | undefined;
    const stop = (): void => {
      Atomics.store(this.flags, STOP, 1);
      deadline = setTimeout(() => void this.end(), GRACE_MILLISECONDS);
    };
    signal?.addEventListener('abort', stop);
    const response = await new Promise<Response | ThreadCrash>((resolve) => {
      this.settle = resolve;
      this.worker.postMessage(request);
    });
    signal?.removeEventListener('abort', stop);
    clearTimeout(deadline);
    this.input = this.settle = undefined;
    this.idleTimer = setTimeout(() => void this.end(), IDLE_MILLISECONDS).unref();
    if (response instanceof ThreadCrash) throw response;
    if ('error' in response) throw receiveError(response.error);
    return response.output;
  }

  async end(): Promise<void> {
    this.ended = true;
    await this.worker.terminate();
  }

  private crash(cause: string): void {
    this.ended = true;
    clearTimeout(this.idleTimer);
    this.settle?.(new ThreadCrash(cause, this.scenario));
  }
}

/** At most `size` threads, each with one call at a time. They start when they are first needed. */
export class ThreadPool<Served extends Calls<Served>> {
  /** The thread that was used last, whose caches are warm, is used next. */
  private idle: Thread[] = [];
  private readonly working = new Set<Thread>();
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly entry: URL,
    private readonly settings: ThreadSettings,
    private readonly size: number,
  ) {}

  get busy(): number {
    return this.working.size;
  }

  /** Starts one thread ahead of need. */
  warm(): this {
    this.idle.push(new Thread(this.entry, this.settings));
    return this;
  }

  /** Rejects with a ThreadCrash where the thread ends before it answers. */
  async call<Name extends keyof Served & string>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    while (this.busy >= this.size) await new Promise<void>((wake) => this.waiting.push(wake));
    this.idle = this.idle.filter(({ ended }) => !ended);
    const thread = this.idle.pop() ?? new Thread(this.entry, this.settings);
    this.working.add(thread);
    try {
      signal?.throwIfAborted();
      return (await thread.call({ name, input }, signal)) as Awaited<ReturnType<Served[Name]>>;
    } finally {
      this.working.delete(thread);
      this.idle.push(thread);
      this.waiting.shift()?.();
    }
  }

  /** Whether the call with this input has got as far as a scenario. */
  hasBegun(input: unknown): boolean {
    return [...this.working].some((one) => one.input === input && one.scenario !== undefined);
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle, ...this.working].map((thread) => thread.end()));
  }
}
