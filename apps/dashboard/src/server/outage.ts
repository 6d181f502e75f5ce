import { useEffect, useState } from 'preact/hooks';
import { request, RequestError } from './request.js';

const RETRY_MILLISECONDS = 1000;

/** Why each request that is being tried again last failed. */
const troubles = new Map<AbortSignal, string>();
const changes = new EventTarget();

/** What is wrong, for as long as the coordinator is away. */
export function useOutage(): string | undefined {
  const [outage, setOutage] = useState<string>();
  useEffect(() => {
    const follow = (): void => setOutage([...troubles.values()].at(0));
    changes.addEventListener('change', follow);
    follow();
    return () => changes.removeEventListener('change', follow);
  }, []);
  return outage;
}

/** A GET that rides out a restart. */
export async function insist<T>(path: string, signal: AbortSignal): Promise<T> {
  try {
    for (;;) {
      try {
        return await request<T>(path, { signal });
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof RequestError && error.passing)) throw error;
        const { statusCode, message } = error.problem;
        troubles.set(
          signal,
          statusCode === 503 ? 'The coordinator cannot serve just now.' : message,
        );
        changes.dispatchEvent(new Event('change'));
        await pause(RETRY_MILLISECONDS);
      }
    }
  } finally {
    if (troubles.delete(signal)) changes.dispatchEvent(new Event('change'));
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
