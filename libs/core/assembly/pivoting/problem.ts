import { Ints, ints, Reals, reals } from '../simplex/arrays';

/**
 * The least κ c·x + ½ Σ hⱼxⱼ² with A x = b and x within its bounds, for the κ at which
 * Σ hⱼxⱼ² = (κ · radius)². Its prices y are κ times those of the problem with a norm.
 */
@unmanaged
export class Problem {
  readonly start: Ints;
  readonly index: Ints;
  readonly value: Reals;
  /** h */
  readonly curvature: Reals;
  readonly cost: Reals;
  readonly rhs: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  /** x and then y: a start, and later the answer. */
  readonly point: Reals;

  constructor(
    readonly rows: i32,
    readonly columns: i32,
    entries: i32,
  ) {
    this.start = ints(columns + 1);
    this.index = ints(entries);
    this.value = reals(entries);
    this.curvature = reals(columns);
    this.cost = reals(columns);
    this.rhs = reals(rows);
    this.lower = reals(columns);
    this.upper = reals(columns);
    this.point = reals(columns + rows);
  }
}
