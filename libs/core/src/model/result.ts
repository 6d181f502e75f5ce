import type { Method } from './options.js';
import type { NamedDual } from './terms/term.js';

export const RESULT_FORMAT = 'genlp-result/1';

export const STATUSES = [
  'optimal',
  'infeasible',
  'unbounded',
  'limit',
  'failed',
  'invalid',
  'cancelled',
] as const;

export type Status = (typeof STATUSES)[number];

/** What `verify` needs beyond the point and the prices. */
export interface Proof {
  /** The tolerance that the verdict was reached at. */
  tolerance: number;
  /** Each term's dual vector. */
  duals?: Record<string, NamedDual>;
  /** For a conflict: the multiples of its rows that add up to a contradiction. */
  multipliers?: Record<string, number>;
}

/** For each member of a conflict, the change of its limit that would end the conflict by itself. */
export interface Mend {
  /** A fall of the min, or a rise of the max. */
  constraints: Record<string, number>;
  variables: Record<string, number>;
}

/** What a constraint's risk comes to. */
export interface RowRisk {
  /** The term's value: how far the mean must stay from the limit. */
  margin: number;
  /** That the constraint holds, where its coefficients and limit are normal. */
  probability?: number;
}

export interface Result {
  format: typeof RESULT_FORMAT;
  status: Status;
  message?: string;
  objective?: number;
  bound?: number;
  gap?: number;
  /** The Sharpe ratio, where that is the goal. It is then the objective too. */
  sharpe?: number;
  /** c·x + constant: the objective without its terms. */
  linear?: number;
  /** Those that are zero are left out. For `unbounded`, a feasible point. */
  variables?: Record<string, number>;
  prices?: Record<string, number>;
  /** For each variable at a bound: the objective's change for a unit rise of that bound. */
  reducedCosts?: Record<string, number>;
  /** Each constraint's left side, and its distance from the nearer limit. */
  activities?: Record<string, number>;
  slacks?: Record<string, number>;
  terms?: Record<string, number>;
  risks?: Record<string, RowRisk>;
  conflict?: { constraints: string[]; variables: string[] };
  mend?: Mend;
  ray?: Record<string, number>;
  proof?: Proof;
  method: Method;
  cycles: number;
  seconds: number;
}

/** One line of a batch's results. */
export interface ScenarioResult extends Result {
  index: number;
  scenario: string;
}

/** The result of a scenario that no method got to finish. */
export function unsolved(
  status: 'invalid' | 'cancelled' | 'failed' | 'limit',
  method: Method,
  message?: string,
): Result {
  return { format: RESULT_FORMAT, status, message, method, cycles: 0, seconds: 0 };
}
