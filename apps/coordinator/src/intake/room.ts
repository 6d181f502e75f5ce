// Whether Redis can hold a batch. The estimate is low on purpose: a refusal should be sure.
import type { Redis } from 'ioredis';
import { readRoom } from '#cluster/store/inspect.js';
import type { Problem } from '#cluster/wire/submission.js';
import type { Model } from '#core/model/model.js';
import type { SolveOptions } from '#core/model/options.js';
import type { Kind } from './application.js';

/** Compressed, a result with its verdict alone, and one of its numbers with the name. */
const RESULT_BYTES = 15;
const NUMBER_BYTES = 3;

/** A result has a price for each row, and about as many variables that are not zero. */
export function bytesOfResults(model: Model, { summary }: SolveOptions, total: number): number {
  const rows = model.constraints.length;
  const numbers = summary ? 0 : rows + Math.min(rows, model.variables.length);
  return total * (RESULT_BYTES + NUMBER_BYTES * numbers);
}

export async function lacksRoom(
  redis: Redis,
  kind: Kind,
  bytes: number,
): Promise<Problem | undefined> {
  const { possible } = await readRoom(redis);
  if (bytes <= possible) return undefined;
  if (possible <= 0) return noRoom(kind);
  const megabytes = (count: number): string => `${Number((count / 1e6).toPrecision(3))} MB`;
  return noRoom(kind, `it needs at least ${megabytes(bytes)}, and ${megabytes(possible)} are free`);
}

/** Not a 503, since sending it again would not help. */
export function noRoom(kind: Kind, cause = 'Redis is full'): Problem {
  const smaller = kind === 'batch' ? ', ask for --summary' : '';
  const remedy = `Delete a batch${smaller}, raise maxmemory, or start the cluster with --storage`;
  return { statusCode: 507, message: `Redis has no room for the ${kind}: ${cause}. ${remedy}` };
}
