/** What can be stored or queued: JSON, but with infinities and typed arrays. */
export type Stored =
  | null
  | boolean
  | number
  | string
  | Float64Array
  | Int32Array
  | Uint8Array
  | readonly Stored[]
  | { readonly [key: string]: Stored | undefined };

/** Where a solve stands, in the user's sense and units. */
export interface Progress {
  readonly stage: 'newton' | 'cycles';
  /** Newton steps so far. */
  readonly steps: number;
  /** Solves of the master LP so far. */
  readonly cycles: number;
  /** At the best feasible point, once there is one. */
  readonly objective?: number;
  /** The best proven bound, once there is one. */
  readonly bound?: number;
  readonly gap?: number;
  /** Columns and cuts that the master LP holds beyond the model's own. */
  readonly columns?: number;
  readonly seconds: number;
  /** Set on the first event after going on from a checkpoint. */
  readonly resumed?: boolean;
}

export interface Checkpoint {
  readonly progress: Progress;
  /** Replaces the state saved before. */
  readonly state: Stored;
  /** When saving, what is new since the last save. When loading, all of it, oldest first. */
  readonly added: readonly Stored[];
  /** Forget what was added before this save. */
  readonly fresh?: boolean;
}

export interface CheckpointStore {
  load(): Promise<Checkpoint | undefined>;
  /** Rejects where another owner has taken over; the solve then rejects too. */
  save(checkpoint: Checkpoint): Promise<void>;
}

/** One subproblem. Only the core reads `question` and the answer to it. */
export interface PricingRequest {
  /** The term's place in the model. */
  readonly term: number;
  readonly question: Stored;
}

export interface Pricer {
  /** Answers in the requests' order, each as `answerPricing` gives it. */
  price(requests: readonly PricingRequest[]): Promise<Stored[]>;
}

export interface SolveContext {
  /** An AbortSignal will do, or a view of a flag that another thread sets. */
  readonly signal?: { readonly aborted: boolean };
  readonly onProgress?: (progress: Progress) => void;
  /** Newton's events hold bounds once a solve has run for so many seconds (0). They cost time. */
  readonly boundsAfter?: number;
  /** By default, pricing runs in the process. */
  readonly pricer?: Pricer;
  /** The milliseconds that the time limit counts. By default, all that pass. */
  readonly clock?: { now(): number };
  readonly checkpoints?: CheckpointStore;
}
