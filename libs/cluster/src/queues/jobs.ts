import type { DefaultJobOptions } from 'bullmq';
import type { Task } from '../store/task.js';

export const QUEUES = { start: 'start', runs: 'runs', pricing: 'pricing' } as const;

/** Some of one cycle's subproblems. */
export interface PricingJob {
  /** The model under this batch's scenario. */
  readonly batch: string;
  readonly index: number;
  /** Stored `PricingRequest`s, in base64, since job data is JSON. */
  readonly requests: string;
  readonly channel: string;
}

export type PricingAnswer =
  { readonly answers: string; readonly seconds: number[] } | { readonly error: string };

/** What is published on a job's channel. */
export type PricingReply = PricingAnswer & { readonly job: string };

export const QUEUE_OPTIONS = {
  // Results are in the store, so an ended job holds nothing of use.
  defaultJobOptions: { removeOnComplete: true, removeOnFail: true } satisfies DefaultJobOptions,
  streams: { events: { maxLen: 200 } },
};

const LOWEST_PRIORITY = 2 ** 21 - 1;
const TURN_COST = 512;

/**
 * Lower goes first. A task waits for as much of other batches as lies before it in its own, so
 * a small batch passes a huge one, and slow slices fall back with each turn that they take.
 */
export function priorityOf({ from, turn }: Task): number {
  return Math.min(1 + from + TURN_COST * turn, LOWEST_PRIORITY);
}
