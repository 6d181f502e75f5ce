import type { Redis } from 'ioredis';
import { type Status, STATUSES } from '#core/model/result.js';
import type { Overview } from '../wire/overview.js';
import { stored } from './errors.js';
import { KEYS } from './keys.js';
import { script } from './script.js';

/** The upper ends of the histogram of solve times, in seconds. */
const TIME_BUCKETS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, Infinity];
const SAMPLE_MILLISECONDS = 2000;
const SAMPLES = 150;

/** Over all batches, since this Redis was new. */
export interface Totals {
  readonly pending: number;
  readonly counts: readonly { status: Status; count: number }[];
  /** How many solves took at most so long. */
  readonly times: readonly { seconds: number; count: number }[];
  readonly seconds: number;
}

/** What some results add to the totals, by field. */
export type Tally = { solved: number; seconds: number } & Partial<Record<string, number>>;

const TIME_FIELDS = TIME_BUCKETS.map((end) => `time:${end}`);
const COUNT_FIELDS = Object.fromEntries(STATUSES.map((status) => [status, `count:${status}`]));

export function addToTally(tally: Tally, status: Status, seconds: number): void {
  const time = TIME_FIELDS[TIME_BUCKETS.findIndex((end) => !(seconds > end))];
  const count = COUNT_FIELDS[status];
  tally[time] = (tally[time] ?? 0) + 1;
  tally[count] = (tally[count] ?? 0) + 1;
  tally.solved++;
  tally.seconds += seconds;
}

export async function readTotals(redis: Redis): Promise<Totals> {
  const fields: Partial<Record<string, string>> = await stored(redis.hgetall(KEYS.totals));
  const read = (field: string): number => Number(fields[field] ?? 0);
  let count = 0;
  return {
    pending: read('pending'),
    counts: STATUSES.map((status) => ({ status, count: read(`count:${status}`) })),
    times: TIME_BUCKETS.map((seconds) => ({ seconds, count: (count += read(`time:${seconds}`)) })),
    seconds: read('seconds'),
  };
}

type Sample = [at: number, solved: number, pending: number, waiting: number];

// Every coordinator offers samples, and those that come too soon are dropped. Trimming comes
// first, so that a Redis that is full goes on to show a throughput of 0.
const sample = script<null>(`
local time, last = now(), call('LINDEX', samples, -1)
if last and math.abs(time - cjson.decode(last)[1]) < ${0.9 * SAMPLE_MILLISECONDS} then return end
local solved, pending = unpack(call('HMGET', totals, 'solved', 'pending'))
call('LTRIM', samples, ${-SAMPLES}, -1)
call('RPUSH', samples, string.format('[%.0f,%s,%s,%s]', time, solved or 0, pending or 0, ARGV[1]))`);

export async function offerSample(redis: Redis, waitingJobs: number): Promise<void> {
  await sample(redis, [waitingJobs]);
}

export async function readSamples(redis: Redis): Promise<Overview['history']> {
  const texts = await stored(redis.lrange(KEYS.samples, 0, -1));
  const samples = texts.map((text) => JSON.parse(text) as Sample);
  const oldest = (samples.at(-1)?.[0] ?? 0) - SAMPLES * SAMPLE_MILLISECONDS;
  return samples.slice(1).flatMap(([at, solved, pending, waiting], before) => {
    const throughput = (1000 * (solved - samples[before][1])) / (at - samples[before][0]);
    return at < oldest ? [] : { at: new Date(at).toISOString(), throughput, waiting, pending };
  });
}
