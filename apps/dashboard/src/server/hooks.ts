import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '#core/model/errors.js';
import { insist, pause } from './outage.js';

export interface Remote<T> {
  readonly value?: T;
  /** A refusal. An outage is not one: it is waited out. */
  readonly error?: string;
}

type Source<T> = (signal: AbortSignal, show: (value: T) => void) => Promise<void>;

/** A connection that died without a word is found out within this time. */
const RENEW_MILLISECONDS = 30_000;

/** Runs `source` while the component lasts, and afresh whenever `key` changes. */
export function useRemote<T>(source: Source<T>, key: unknown): Remote<T> {
  const [remote, setRemote] = useState<Remote<T>>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const set = (next: Remote<T>): void => {
      if (!signal.aborted) setRemote(next);
    };
    source(signal, (value) => set({ value })).catch((e: unknown) => set({ error: messageOf(e) }));
    return () => controller.abort();
  }, [key]);
  return remote;
}

/** Fetched once for each `key`. */
export function useFetched<T>(path: string, key: unknown = path): Remote<T> {
  return useRemote<T>(async (signal, show) => show(await insist<T>(path, signal)), key);
}

/**
 * Follows the server's events until `ended`. Each connection begins with a plain request, as only
 * that can tell a restart from a batch that is gone, or from a token that has changed.
 */
export function useLive<T>(path: string, events: string, ended?: (value: T) => boolean): Remote<T> {
  return useRemote<T>(async (signal, show) => {
    while (!signal.aborted) {
      const value = await insist<T>(path, signal);
      show(value);
      if (ended?.(value)) return;
      await listen(events, signal, show);
      await pause(250);
      if (document.hidden) await next('visibilitychange');
    }
  }, path);
}

/** Until the stream ends. A hidden tab lets go of it, since a browser has only six for a server. */
function listen(url: string, signal: AbortSignal, show: (value: never) => void): Promise<void> {
  if (signal.aborted || document.hidden) return Promise.resolve();
  return new Promise((resolve) => {
    const source = new EventSource(url);
    const stop = (): void => {
      source.close();
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      document.removeEventListener('visibilitychange', stop);
      resolve();
    };
    const timer = setTimeout(stop, RENEW_MILLISECONDS);
    signal.addEventListener('abort', stop);
    document.addEventListener('visibilitychange', stop);
    source.onerror = stop;
    source.onmessage = (event: MessageEvent<string>) => show(JSON.parse(event.data) as never);
  });
}

function next(type: string): Promise<unknown> {
  return new Promise((resolve) => document.addEventListener(type, resolve, { once: true }));
}
