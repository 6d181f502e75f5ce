import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';

const LOOK_MILLISECONDS = 250;
/** A comment now and then keeps proxies from closing a quiet stream. */
const QUIET_MILLISECONDS = 15_000;

export interface EventSource<Value> {
  read(): Promise<Value>;
  isLast?(value: Value): boolean;
  readonly milliseconds?: number;
}

/**
 * Sends a value as a server-sent event whenever it changes. It is read from the store, which is
 * the truth, so any coordinator can serve it and a client that reconnects has missed nothing.
 */
export async function sendEvents<Value>(
  reply: FastifyReply,
  source: EventSource<Value>,
): Promise<void> {
  // A failure of the first read still gets its own status code.
  const first = await source.read();
  const gone = (): boolean => reply.raw.destroyed;
  await reply
    .type('text/event-stream')
    .headers({ 'cache-control': 'no-store', 'x-accel-buffering': 'no' })
    .send(Readable.from(changes(first, source, gone), { objectMode: false }));
}

async function* changes<Value>(
  first: Value,
  source: EventSource<Value>,
  gone: () => boolean,
): AsyncGenerator<string> {
  let sent = '';
  let sentAt = 0;
  yield 'retry: 1000\n\n';
  for (let value: Value | undefined = first; value !== undefined && !gone();) {
    const json = JSON.stringify(value);
    if (json !== sent || performance.now() - sentAt > QUIET_MILLISECONDS) {
      yield json === sent ? ':\n\n' : `data: ${json}\n\n`;
      sent = json;
      sentAt = performance.now();
    }
    if (source.isLast?.(value)) return;
    await sleep(source.milliseconds ?? LOOK_MILLISECONDS);
    // The stream just ends, and the client learns the cause when it connects again.
    value = await source.read().catch(() => undefined);
  }
}
