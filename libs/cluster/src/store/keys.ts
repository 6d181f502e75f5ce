/** Every Redis key. Only ids and hashes that we make go into them, never a user's text. */

/** The version of this whole layout, job data included. It is stored under `KEYS.format`. */
export const STORE_FORMAT = 'genlp-store/2';

export const QUEUE_PREFIX = 'genlp:queue';

export const KEYS = {
  format: 'genlp:format',
  /** Sorted set: batch ids by the time they came. */
  batches: 'genlp:batches',
  /** Set: the batches that have not ended. */
  open: 'genlp:open',
  /** Sorted set: ended batches and uploads in progress, by the time they are to be removed. */
  expiring: 'genlp:expiring',
  /** Hash: the digest of an Idempotency-Key to its batch. */
  idempotency: 'genlp:idempotency',
  /** Hash: `id`, `resetAt`, `storage` and the `home` in it, and the threads of each role. */
  cluster: 'genlp:cluster',
  /** Sorted set: batches and plans with blocks in the storage, by the time from which those may go. */
  tenants: 'genlp:tenants',
  /** Hash: counters over all batches. */
  totals: 'genlp:totals',
  /** Hash: the live services. */
  members: 'genlp:members',
  /** List: the recent throughput. */
  samples: 'genlp:samples',
} as const;

export const BATCH_PARTS = [
  /** Hash: state, counts, options, times, and what cutting slices goes by. */
  'status',
  /** Hash: the blocks by their names, unless they are in the storage. */
  'blocks',
  /** Sorted set: which results each block holds, by the first of them. */
  'catalogue',
  /** List: ranges of scenarios that are in no slice yet. */
  'backlog',
  /** List: the indexes of runs that have no task yet. */
  'parked',
  /** Hash: each open task to its owner's token and count of writes, or to '' while it has none. */
  'claims',
  /** Hash: `INDEX:head`, `:parts`, `:0`…, `:handover`, `:crashes`, `:cause`, and `TASK:losses`. */
  'checkpoints',
  /** Sorted set: the indexes that have anything in `checkpoints`. */
  'noted',
  /** Hash by index, of scenarios that have a checkpoint and no result. */
  'histories',
  /** Hashes by index, as `genlp-store/1` wrote them. They are still read. */
  'scenarios',
  'results',
] as const;

export const batchKey = (id: string, part: (typeof BATCH_PARTS)[number]): string =>
  `genlp:batch:${id}:${part}`;

/** A model's source, by the hash of its content. */
export const modelKey = (hash: string): string => `genlp:model:${hash}`;

/** Set: the batches that use a model. */
export const modelUsersKey = (hash: string): string => `genlp:model:${hash}:users`;

export const PLANS_KEYS = {
  /** Sorted set: plan ids by the time they came. */
  plans: 'genlp:plans',
  /** Hash: each plan that has not ended to the number of its scenarios. */
  open: 'genlp:plans:open',
  /** Sorted set: ended plans, by the time they are to be removed. */
  expiring: 'genlp:plans:expiring',
  /** Hash: the digest of an Idempotency-Key to its plan. */
  idempotency: 'genlp:plans:idempotency',
  /** Hash: counters over all plans. */
  totals: 'genlp:plans:totals',
} as const;

export const PLAN_PARTS = [
  /** Hash: facts, state, times, the owner's token, progress, history and the result. */
  'status',
  /** List: the format and the scenarios' rule, the model's source, and pages of those that are listed. */
  'input',
  /** Hash: `saves`, `head`, `parts`, and each part by its number. */
  'checkpoint',
] as const;

export const planKey = (id: string, part: (typeof PLAN_PARTS)[number]): string =>
  `genlp:plan:${id}:${part}`;

/** The channel on which one thread hears the answers to its jobs. */
export const answersChannel = (thread: string): string => `genlp:answers:${thread}`;
