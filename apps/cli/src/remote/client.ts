import { setTimeout as sleep } from 'node:timers/promises';
import { PLAN_ID } from '#cluster/wire/plan.js';
import type { Problem } from '#cluster/wire/submission.js';
import { InputError, messageOf } from '#core/model/errors.js';
import { note } from '../text/terminal.js';

const RETRY_MILLISECONDS = 500;
const NEWLINE = 10;
/** How long a coordinator that has answered before may stay away. */
const PATIENCE_MINUTES = 10;
const BAD_INPUT = [400, 401, 403, 404, 413];

export interface ServerFlags {
  readonly server: string;
  readonly token?: string;
}

/** The coordinator or its Redis is away. Trying again may help. */
export class Unavailable extends Error {
  override readonly name = 'Unavailable';
}

/** Speaks to a coordinator. */
export class Client {
  /** Where word of an outage goes. */
  tell = note;
  private readonly base: URL;
  private readonly headers: Record<string, string>;
  private reached = false;

  constructor({ server, token }: ServerFlags) {
    const base = URL.parse(server.replace(/\/*$/, '/'));
    if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
      throw new InputError('must be a URL such as http://127.0.0.1:7070', { path: '--server' });
    }
    if (/[^!-~]/.test(token ?? '')) {
      throw new InputError('must be printable ASCII without spaces', { path: '--token' });
    }
    this.base = base;
    this.headers = token ? { authorization: `Bearer ${token}` } : {};
  }

  async json<Body>(path: string, init?: Parameters<Client['request']>[1]): Promise<Body> {
    const response = await this.request(path, init);
    const text = await response.text().catch((error: unknown) => this.lose(error));
    try {
      return JSON.parse(text) as Body;
    } catch {
      throw new Error(`${this.base.origin} does not answer as a coordinator does`);
    }
  }

  async *bytes(path: string): AsyncGenerator<Uint8Array> {
    const { body } = await this.request(path);
    try {
      if (body) yield* body;
    } catch (error) {
      this.lose(error);
    }
  }

  /** JSON Lines in index order, in whole lines. Where the stream breaks, it goes on after the last. */
  async *pages(path: string): AsyncGenerator<Buffer> {
    const outage = new Outage(this.tell);
    let last: Buffer | undefined;
    for (;;) {
      try {
        let rest: Uint8Array[] = [];
        for await (const bytes of this.bytes(`${path}?from=${last ? indexAfter(last) : 0}`)) {
          const end = bytes.lastIndexOf(NEWLINE) + 1;
          if (end > 0) {
            yield (last = Buffer.concat([...rest, bytes.subarray(0, end)]));
            rest = [];
          }
          rest.push(bytes.subarray(end));
          outage.end();
        }
        return;
      } catch (error) {
        await outage.wait(error);
      }
    }
  }

  /** Rides out a restart. A coordinator that never took a connection is an error at once. */
  async patiently<Value>(attempt: () => Promise<Value>): Promise<Value> {
    const outage = new Outage(this.tell);
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!this.reached) throw error;
        await outage.wait(error);
      }
    }
  }

  async request(
    path: string,
    init: { method?: string; body?: string; headers?: Record<string, string> } = {},
  ): Promise<Response> {
    const headers = { ...this.headers, ...init.headers };
    const response = await fetch(new URL(path, this.base), { ...init, headers }).catch(
      (error: unknown) => this.lose(error),
    );
    this.reached = true;
    if (response.ok) return response;
    const { status, statusText } = response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const message = problem.message ?? `the server answered ${status} ${statusText}`;
    if (status === 401)
      throw new InputError('the server needs its token: use --token or GENLP_TOKEN');
    if (BAD_INPUT.includes(status)) throw new InputError(problem.reason ?? message, problem.place);
    throw status >= 502 && status <= 504 ? new Unavailable(message) : new Error(message);
  }

  private lose(error: unknown): never {
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    // A connection that was cut shows that something was there.
    this.reached ||= ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'].includes(cause.code ?? '');
    const hint = this.reached ? '' : '; start one with `genlp up`, or name it with --server';
    const reason = cause.code ?? messageOf(cause);
    throw new Unavailable(`no coordinator answers at ${this.base.origin} (${reason})${hint}`);
  }
}

export async function* linesOf(pages: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const page of pages) yield* page.toString('utf8', 0, page.length - 1).split('\n');
}

export function countLines(page: Buffer): number {
  let count = 0;
  for (let end = 0; (end = page.indexOf(NEWLINE, end) + 1);) count++;
  return count;
}

function indexAfter(page: Buffer): number {
  const line = page.toString('utf8', page.lastIndexOf(NEWLINE, -2) + 1);
  return (JSON.parse(line) as { index: number }).index + 1;
}

export function isPlan(id: string): boolean {
  return PLAN_ID.test(id);
}

/** The path of a batch or a plan. */
export function pathOf(id: string): string {
  if (!/^\w+$/.test(id)) throw new InputError(`"${id}" is not the id of a batch or a plan`);
  return `v1/${isPlan(id) ? 'plans' : 'batches'}/${id}`;
}

class Outage {
  private since?: number;

  constructor(private readonly tell: (line: string) => void) {}

  /** Throws the error on where it is no outage, or the outage has lasted too long. */
  async wait(error: unknown): Promise<void> {
    if (!(error instanceof Unavailable)) throw error;
    if (this.since === undefined) this.tell(`${error.message}; trying again`);
    this.since ??= performance.now();
    if (performance.now() - this.since > 60_000 * PATIENCE_MINUTES) throw error;
    await sleep(RETRY_MILLISECONDS);
  }

  end(): void {
    this.since = undefined;
  }
}
