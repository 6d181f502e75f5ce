import type { PlanResult } from '#core/model/plan.js';
import type { Result } from '#core/model/result.js';
import type { Frontier } from '#core/solve/frontier.js';

/** One member for each status, in which the fields that `Sure` names for it are always there. */
type Cases<R extends { status: string }, Sure> = {
  [S in R['status']]: R & { status: S } & Required<Pick<R, keyof R & Sure[S & keyof Sure]>>;
}[R['status']];

interface OfSolve<Summary extends boolean> {
  optimal:
    | ('objective' | 'bound' | 'gap' | 'linear' | 'terms')
    | (true extends Summary ? never : 'variables' | 'prices');
  infeasible: 'conflict';
  unbounded: 'ray';
  invalid: 'message';
}

interface OfPlan {
  optimal: 'objective' | 'bound' | 'gap' | 'expected' | 'variables';
  infeasible: 'conflict';
  unbounded: 'ray';
}

/**
 * A `Result`, `ScenarioResult`, `PlanResult` or `Frontier` that narrows on its `status`: once that
 * is `optimal`, `objective` is a number. Those four stay interfaces, which programs may extend.
 * With `Summary`, the variables and prices may have been left out.
 */
export type ByStatus<
  R extends Result | PlanResult | Frontier,
  Summary extends boolean = false,
> = R extends Result
  ? Cases<R, OfSolve<Summary>>
  : Cases<R, R extends PlanResult ? OfPlan : { infeasible: 'conflict' }>;
