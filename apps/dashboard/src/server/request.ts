import type { Problem } from '#cluster/wire/submission.js';

const UNANSWERED: Problem = { statusCode: 0, message: 'The coordinator is not answering.' };

export class RequestError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }

  /** Whether the coordinator, or its Redis, is away, so that the same request may work later. */
  get passing(): boolean {
    return [0, 502, 503, 504].includes(this.problem.statusCode);
  }
}

interface RequestOptions {
  readonly method?: 'POST' | 'DELETE';
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
  readonly signal?: AbortSignal;
}

/** Sends and reads JSON. Rejects with a RequestError. */
export async function request<T>(path: string, options: RequestOptions = {}): Promise<T> {
  const { method, body, signal } = options;
  const headers = { ...options.headers, ...(body ? { 'content-type': 'application/json' } : {}) };
  const sent = fetch(path, { method, signal, headers, body: JSON.stringify(body) });
  const response = await sent.catch(unanswered);
  const text = await response.text().catch(unanswered);
  if (response.ok) return JSON.parse(text || 'null') as T;
  // Without a valid session, this page's own address answers with the form for the token.
  if (response.status === 401) location.reload();
  throw new RequestError(problemOf(response.status, text));
}

function unanswered(): never {
  throw new RequestError(UNANSWERED);
}

function problemOf(statusCode: number, text: string): Problem {
  try {
    return { ...(JSON.parse(text) as Problem), statusCode };
  } catch {
    // A proxy's page, not the coordinator's own answer.
    return { statusCode, message: `The server answered with status ${statusCode}.` };
  }
}
