import type { DefaultJobOptions } from 'bullmq';
import type { Group } from '#core/plan/subproblems.js';

export const QUEUES = {
  start: 'start',
  runs: 'runs',
  pricing: 'pricing',
  plans: 'plans',
  groups: 'groups',
} as const;

/** Some of one cycle's subproblems. */
export interface PricingJob {
  /** The model under this batch's scenario. */
  readonly batch: string;
  readonly index: number;
  /** Stored `PricingRequest`s, in base64, since job data is JSON. */
  readonly requests: string;
}

export interface PricingAnswer {
  readonly answers: string;
  readonly seconds: number[];
}

/** A reminder that a plan needs a master. */
export interface PlanJob {
  readonly plan: string;
}

/** Some groups of a plan's scenarios, at one trial. */
export interface GroupsJob extends PlanJob {
  /** A stored `Trial`, in base64. */
  readonly trial: string;
  readonly groups: readonly Group[];
  /** The plan's, which no single job may stand still for. */
  readonly timeLimit?: number;
}

export interface GroupsAnswer {
  /** Stored `Answer`s, in base64. */
  readonly answers: string;
  readonly seconds: number;
}

/** A job's data, with where its reply is to be published. */
export type Asked<Question> = Question & { readonly channel: string };

export type Reply<Answer> = Answer | { readonly error: string };

export const QUEUE_OPTIONS = {
  // Results are in the store, so an ended job holds nothing of use.
  defaultJobOptions: { removeOnComplete: true, removeOnFail: true } satisfies DefaultJobOptions,
  streams: { events: { maxLen: 200 } },
};
