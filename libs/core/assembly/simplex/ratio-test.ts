// The dual ratio test, with bound flipping (Fourer, 1994) and Harris's tolerance (1973).
import { entries, ENTRY, indexAt, setEntry, valueAt } from './lists';
import { FREE, SMALLEST_PIVOT, Tableau } from './tableau';

/** A group of breakpoints is given up for the one before if its pivot is this much smaller. */
const WEAK: f64 = 1e-2;

@unmanaged
export class RatioTest {
  /** The variables that can move the leaving one towards its bound, each with its rate. */
  readonly candidates: usize;
  /** After `choose`, the candidates before this one change their bounds. */
  flipsEnd: usize = 0;
  /** How far a reduced cost may pass zero for the sake of a larger pivot. */
  slack: f64 = 0;

  constructor(private readonly tableau: Tableau) {
    this.candidates = entries(tableau.size + 1);
  }

  /** Gives the entering variable, or −1. The leaving one must rise if `sign` is 1, or else fall. */
  choose(violation: f64, sign: f64): i32 {
    const tableau = this.tableau;
    const all = this.collect(violation, sign);
    let slope = violation;
    let entering = -1;
    let enteringSize: f64 = 0;
    let end = all;
    for (let passed = this.candidates, groups = 0; passed < all; groups++) {
      if (passed == end) end = all;
      const longest = this.harrisStep(passed, end);
      // The breakpoints within Harris's step form a group, which is moved to the front.
      const first = passed;
      passed = this.bringForward(passed, end, longest);
      let best = -1;
      let bestSize: f64 = 0;
      for (let e = first; e < passed; e += ENTRY) {
        const j = indexAt(e);
        slope -= valueAt(e) * (tableau.upper[j] - tableau.lower[j]);
        if (valueAt(e) <= bestSize) continue;
        bestSize = valueAt(e);
        best = j;
      }
      if (best < 0) break;
      if (bestSize >= WEAK * min(1, enteringSize)) {
        entering = best;
        enteringSize = bestSize;
        this.flipsEnd = first;
      }
      if (slope <= tableau.primalTolerance) return entering;
      if (groups == 1) end = this.shortlist(passed, all, longest, slope);
    }
    return -1;
  }

  /** Leaves out those that lie beyond a breakpoint which no flip can pass. */
  private collect(violation: f64, sign: f64): usize {
    const tableau = this.tableau;
    const direction = tableau.direction;
    const d = tableau.reducedCosts;
    let longest = f64.MAX_VALUE;
    let out = this.candidates;
    for (let e = tableau.row, end = tableau.rowEnd; e < end; e += ENTRY) {
      const j = indexAt(e);
      const way = direction[j] as f64;
      let rate = -sign * way * valueAt(e);
      let room = way * d[j];
      if (way == FREE) {
        rate = abs(valueAt(e));
        room = 0;
      }
      if (room > longest * rate || rate <= SMALLEST_PIVOT) continue;
      setEntry(out, j, rate);
      out += ENTRY;
      if (rate * (tableau.upper[j] - tableau.lower[j]) < violation) continue;
      longest = min(longest, max(room + this.slack, 0.01 * this.slack) / rate);
    }
    return out;
  }

  /** How far a variable's reduced cost is from changing its sign. */
  @inline
  room(j: i32): f64 {
    const way = this.tableau.direction[j];
    return way == FREE ? 0 : (way as f64) * this.tableau.reducedCosts[j];
  }

  private harrisStep(first: usize, end: usize): f64 {
    const slack = this.slack;
    let longest: f64 = Infinity;
    for (let e = first; e < end; e += ENTRY) {
      const room = this.room(indexAt(e)) + slack;
      if (room < longest * valueAt(e)) longest = max(room, 0.01 * slack) / valueAt(e);
    }
    // Rounding must not shut out the very breakpoint that set the step.
    return longest * (1 + 1e-15);
  }

  /** Moves the breakpoints within a step to the front, and gives their end. */
  private bringForward(first: usize, end: usize, step: f64): usize {
    let out = first;
    for (let e = first; e < end; e += ENTRY) {
      const j = indexAt(e);
      const rate = valueAt(e);
      if (this.room(j) > step * rate) continue;
      setEntry(e, indexAt(out), valueAt(out));
      setEntry(out, j, rate);
      out += ENTRY;
    }
    return out;
  }

  /** Lengthens the step until it passes enough breakpoints, so that the rest need no sorting. */
  private shortlist(first: usize, end: usize, step: f64, slope: f64): usize {
    const tableau = this.tableau;
    while (slope > 0 && first < end && step < Infinity) {
      step = max(4 * step, this.harrisStep(first, end));
      for (const next = this.bringForward(first, end, step); first < next; first += ENTRY) {
        slope -= valueAt(first) * (tableau.upper[indexAt(first)] - tableau.lower[indexAt(first)]);
      }
    }
    return first;
  }
}
