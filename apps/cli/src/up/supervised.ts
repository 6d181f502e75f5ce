import type { ChildProcess } from 'node:child_process';
import { messageOf } from '#core/model/errors.js';
import { note } from '../text/terminal.js';

const RESTART_MILLISECONDS = 1000;
const STOP_MILLISECONDS = 20_000;

/** A child process ended before it was ready. It has told why itself. */
export class StartError extends Error {
  constructor(
    name: string,
    readonly exitCode: number | null,
  ) {
    super(`${name} did not start`);
  }
}

/** A child process that, once it has been ready, is started again whenever it ends. */
export class Supervised {
  private child?: ChildProcess;
  private ended: Promise<number | null> = Promise.resolve(null);
  private timer?: NodeJS.Timeout;
  private stopping = false;

  constructor(
    private readonly name: string,
    private readonly launch: () => ChildProcess,
  ) {}

  async start<Sign>(readiness: (child: ChildProcess) => Promise<Sign>): Promise<Sign> {
    const ready = readiness(this.spawn()).then((sign) => ({ sign }));
    const first = await Promise.race([ready, this.ended]);
    if (typeof first !== 'object' || first === null) throw new StartError(this.name, first);
    this.watch();
    return first.sign;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    clearTimeout(this.timer);
    this.child?.kill('SIGTERM');
    const deadline = setTimeout(() => this.child?.kill('SIGKILL'), STOP_MILLISECONDS);
    await this.ended;
    clearTimeout(deadline);
  }

  private spawn(): ChildProcess {
    const child = (this.child = this.launch());
    this.ended = new Promise((resolve) => {
      child.on('exit', resolve).on('error', (error) => {
        note(`${this.name}: ${messageOf(error)}`);
        resolve(null);
      });
    });
    return child;
  }

  private watch(): void {
    void this.ended.then(() => {
      if (this.stopping) return;
      note(`${this.name} ended; starting it again`);
      this.timer = setTimeout(() => {
        this.spawn();
        this.watch();
      }, RESTART_MILLISECONDS);
    });
  }
}
