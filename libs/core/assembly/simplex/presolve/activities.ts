import { Ints, ints, Reals, reals } from '../arrays';
import { ENTRY, indexAt, valueAt } from '../lists';
import { Reduced, sum } from './reduced';

/** The least and the most that each row's columns can add up to within their bounds. */
@unmanaged
export class Activities {
  /** The sums of the finite parts, and how many parts are infinite: two places for each row. */
  private readonly finite: Reals;
  private readonly infinite: Ints;

  constructor(private readonly lp: Reduced) {
    this.finite = reals(2 * (lp.size - lp.columns));
    this.infinite = ints(2 * (lp.size - lp.columns));
  }

  measure(row: i32): void {
    const lp = this.lp;
    const list = lp.line(row);
    let least: f64 = 0;
    let most: f64 = 0;
    let below = 0;
    let above = 0;
    for (let e = list.first, end = list.end; e < end; e += ENTRY) {
      const entry = valueAt(e);
      const low = entry * (entry > 0 ? lp.lower : lp.upper)[indexAt(e)];
      const high = entry * (entry > 0 ? lp.upper : lp.lower)[indexAt(e)];
      if (low == -Infinity) below++;
      else least += low;
      if (high == Infinity) above++;
      else most += high;
    }
    const at = 2 * (row - lp.columns);
    this.finite[at] = least;
    this.finite[at + 1] = most;
    this.infinite[at] = below;
    this.infinite[at + 1] = above;
  }

  /** The most, or else the least, without one part of it, which may be 0. */
  @inline
  extreme(row: i32, isMost: bool, without: f64): f64 {
    const at = 2 * (row - this.lp.columns) + i32(isMost);
    if (this.infinite[at] > i32(!isFinite(without))) return isMost ? Infinity : -Infinity;
    return isFinite(without) ? sum(this.finite[at], -without) : this.finite[at];
  }

  /** Whether the row alone keeps a column within its upper bound, or else its lower one. */
  implies(row: i32, column: i32, entry: f64, isUp: bool): bool {
    const lp = this.lp;
    const own = entry * (isUp ? lp.upper : lp.lower)[column];
    const opposite = entry * (isUp ? lp.lower : lp.upper)[column];
    return isUp == entry > 0
      ? sum(lp.upper[row], -this.extreme(row, false, opposite)) <= own
      : sum(lp.lower[row], -this.extreme(row, true, opposite)) >= own;
  }
}
