// Dantzig's self-dual parametric method (1963), with the complementary pivots of Lemke (1965). Each basic
// variable is taken as value + s · cover, which is within its bounds at s = 1, and s is brought down to 0.
import { Bytes, bytes, Ints, ints, Reals, reals } from '../simplex/arrays';
import { BASIC } from '../simplex/program';
import { Basis } from './basis';

/** No smaller entry of a column is a pivot, nor one under this share of its largest. */
const SMALLEST_PIVOT: f64 = 1e-9;
const LEAST_SHARE: f64 = 1e-10;
/** A principal pivot under this share of its column's largest entry is first tried as 0. */
const FLAT: f64 = 1e-6;
/** How far Harris's test lets a value pass its bound for the sake of a larger pivot. */
const SLACK: f64 = 1e-10;
/** Long steps leave this much roundoff in the values, until they are computed again. */
const ROUGH: f64 = 1e-8;
/** A small reduced cost is roundoff under this share of its parts, and above it spoils a proof. */
const FELT: f64 = 5e-13;
/** At this tolerance or a finer one, such costs are looked for down to the faintest size. */
const FINE: f64 = 1e-11;
const FAINTEST: f64 = 1e-15;
const INWARD: f64 = 1e-4;
/** A pivot over this share of its column's largest entry is no roundoff. */
const SOUND: f64 = 1e-5;

export enum Step {
  Taken,
  Arrived,
  /** Nothing ends a ray, so the problem may have no optimum. */
  Unblocked,
  /** No step was taken, as the updates have decayed. */
  Inaccurate,
  /** Half a step was taken, so the path must begin again. */
  Broken,
}

@unmanaged
export class Path {
  pivots: i32 = 0;
  /** The last variable to enter, and which way it went. */
  entering: i32 = 0;
  sign: f64 = 0;
  private tolerance: f64 = 0;
  private s: f64 = 0;
  private readonly remembered: Reals;
  private readonly cover: Reals;
  /** The variables that may be out of their bounds at s = 0. */
  private readonly suspects: Ints;
  private readonly isSuspect: Bytes;
  private count: i32 = 0;
  /** Of the column in hand: its largest entry, how far it may go, and the positions that may block it. */
  private largest: f64 = 0;
  private reach: f64 = 0;
  private readonly candidates: Ints;
  private seed: u32 = 1;

  constructor(private readonly basis: Basis) {
    this.remembered = reals(2 * basis.pairs);
    this.cover = reals(2 * basis.pairs);
    this.suspects = ints(2 * basis.pairs + 1);
    this.candidates = ints(basis.pairs);
    this.isSuspect = bytes(2 * basis.pairs);
  }

  /** The next path runs from the present values. */
  remember(): void {
    this.remembered.copy(this.basis.value, 2 * this.basis.pairs);
  }

  /** Gives false where the basic values are within this tolerance of their bounds as they are. */
  begin(tolerance: f64): bool {
    const basis = this.basis;
    const end = basis.factor.triangles.size;
    for (let n = 0; n < this.count; n++) this.isSuspect[this.suspects[n]] = 0;
    this.count = 0;
    this.tolerance = tolerance;
    for (let p = 0; p < end; p++) {
      const v = basis.head[p];
      if (v >= 0 && this.violationOf(v) > FAINTEST && this.matters(v)) this.suspect(v);
    }
    if (this.count == 0) return false;
    let worst: f64 = 0;
    for (let n = 0; n < this.count; n++) worst = max(worst, this.violationOf(this.suspects[n]));
    this.tolerance = max(tolerance, min(ROUGH, 1e-3 * worst));
    this.s = 1;
    for (let p = 0; p < end; p++) {
      if (basis.head[p] >= 0) this.cover[basis.head[p]] = this.coverOf(basis.head[p]);
    }
    return true;
  }

  /**
   * The first variable to meet a bound leaves, and its complement enters. Where there is no curvature
   * that way, the complement moves until it is blocked, and so a second pair changes sides too.
   */
  step(): Step {
    const basis = this.basis;
    const leaving = this.firstToLeave();
    if (leaving < 0) return Step.Arrived;
    const sign: f64 = basis.value[leaving] < basis.lower[leaving] ? 1 : -1;
    const bound = sign > 0 ? basis.lower[leaving] : basis.upper[leaving];
    const entering = basis.complementOf(leaving);
    this.entering = entering;
    this.sign = sign;
    basis.computeColumn(entering);
    const far = sign > 0 ? basis.upper[entering] : basis.lower[entering];
    const room = entering < basis.pairs ? abs(far - basis.value[entering]) : Infinity;
    while (true) {
      const own = this.survey(leaving);
      const curvature = own < 0 ? 0 : -basis.column.value[own];
      let position = own;
      if (curvature <= FLAT * this.largest) {
        const blocking = this.ratioTest(entering, sign, room);
        const isNear = this.reach * curvature <= 1e-2 * this.violationOf(leaving);
        if (curvature <= 0 || isNear) position = blocking;
        if (position < 0) return this.flip(entering, sign * room, far, bound);
      }
      if (this.confirms(position, entering)) {
        if (position != own) return this.pivotTwice(position, entering, sign, bound);
        this.pivot(position, entering, bound);
        return Step.Taken;
      }
      if (basis.factor.updates > 0) return Step.Inaccurate;
      basis.column.value[position] = 0;
    }
  }

  private confirms(position: i32, entering: i32): bool {
    const isSound = abs(this.basis.column.value[position]) > SOUND * max(1, this.largest);
    return this.basis.confirms(position, entering, !isSound);
  }

  /** The entering variable goes to its other bound, if it has one. */
  private flip(entering: i32, step: f64, far: f64, bound: f64): Step {
    const basis = this.basis;
    const leaving = basis.complementOf(entering);
    if (abs(step) < Infinity) {
      this.move(step, 0);
      basis.fix(entering, far);
    } else if (this.violationOf(leaving) < ROUGH) basis.value[leaving] = bound;
    else return basis.factor.updates > 0 ? Step.Inaccurate : Step.Unblocked;
    return Step.Taken;
  }

  private pivotTwice(blocking: i32, entering: i32, sign: f64, bound: f64): Step {
    const basis = this.basis;
    const blocker = basis.head[blocking];
    const falls = sign * basis.column.value[blocking] > 0;
    this.pivot(blocking, entering, falls ? basis.lower[blocker] : basis.upper[blocker]);
    const second = basis.complementOf(blocker);
    basis.computeColumn(second);
    const position = this.survey(basis.complementOf(entering));
    if (position < 0 || !this.confirms(position, second)) return Step.Broken;
    this.pivot(position, second, bound);
    return Step.Taken;
  }

  /** Lowers s to where a variable meets its bound, and gives that variable; or −1 at s = 0. */
  private firstToLeave(): i32 {
    const basis = this.basis;
    let first = -1;
    let highest: f64 = 0;
    let kept = 0;
    for (let n = 0, count = this.count; n < count; n++) {
      const v = this.suspects[n];
      if (basis.status[v] != BASIC || !this.matters(v)) {
        this.isSuspect[v] = 0;
        continue;
      }
      this.suspects[kept++] = v;
      const value = basis.value[v];
      const at =
        ((value < basis.lower[v] ? basis.lower[v] : basis.upper[v]) - value) / this.cover[v];
      const s = at > 0 ? at : Infinity;
      if (s > highest) {
        highest = s;
        first = v;
      }
    }
    basis.factor.work += (2 * this.count) as f64;
    this.count = kept;
    this.s = min(this.s, highest);
    return first;
  }

  /**
   * Harris's two passes. Gives the blocking position, or −1 where `room` ends first, and sets `reach`.
   * With no curvature, primal variables move only primal ones, and dual only dual.
   */
  private ratioTest(entering: i32, sign: f64, room: f64): i32 {
    const basis = this.basis;
    const column = basis.column;
    const head = basis.head;
    const isPrimal = basis.isPrimal(entering);
    const least = max(SMALLEST_PIVOT, LEAST_SHARE * this.largest);
    const candidates = this.candidates;
    let found = 0;
    let longest = room;
    for (let n = 0, count = column.count; n < count; n++) {
      const p = column.index[n];
      const rate = sign * column.value[p];
      const ahead = this.distance(head[p], rate);
      if (!(ahead < longest * abs(rate)) || abs(rate) <= least) continue;
      if (basis.isPrimal(head[p]) != isPrimal) continue;
      candidates[found++] = p;
      longest = min(longest, (ahead + SLACK) / abs(rate));
    }
    basis.factor.work += (2 * column.count) as f64;
    this.reach = longest;
    let best = -1;
    for (let n = 0, largest: f64 = 0; n < found && longest < room; n++) {
      const p = candidates[n];
      const rate = sign * column.value[p];
      if (abs(rate) <= largest || this.distance(head[p], rate) > longest * abs(rate)) continue;
      largest = abs(rate);
      best = p;
    }
    return best;
  }

  /** At the present s, to the bound that a variable which falls at this rate is heading for. */
  @inline
  private distance(v: i32, rate: f64): f64 {
    const now = this.basis.value[v] + this.s * this.cover[v];
    const ahead = select(now - this.basis.lower[v], this.basis.upper[v] - now, rate > 0);
    return select<f64>(ahead, 0, ahead > 0);
  }

  private pivot(position: i32, entering: i32, bound: f64): void {
    const basis = this.basis;
    const leaving = basis.head[position];
    const step = (basis.value[leaving] - bound) / basis.column.value[position];
    const coverStep = this.cover[leaving] / basis.column.value[position];
    this.move(step, coverStep);
    basis.exchange(position, entering, bound);
    basis.value[entering] += step;
    this.cover[entering] = coverStep;
    this.suspect(entering);
    this.pivots++;
  }

  private move(step: f64, coverStep: f64): void {
    const basis = this.basis;
    const column = basis.column;
    const head = basis.head;
    const cover = this.cover;
    for (let n = 0, count = column.count; n < count; n++) {
      const p = column.index[n];
      const v = head[p];
      basis.value[v] -= step * column.value[p];
      cover[v] -= coverStep * column.value[p];
      this.watch(v);
    }
    basis.factor.work += (2 * column.count) as f64;
  }

  /** Sets `largest`, and gives a variable's position in the column: −1 where its entry is roundoff. */
  private survey(variable: i32): i32 {
    const column = this.basis.column;
    const head = this.basis.head;
    let position = -1;
    let largest: f64 = 0;
    for (let n = 0, count = column.count; n < count; n++) {
      const p = column.index[n];
      if (head[p] == variable) position = p;
      if (abs(column.value[p]) > largest) largest = abs(column.value[p]);
    }
    this.largest = largest;
    return position >= 0 && abs(column.value[position]) > 1e-13 * max(1, largest) ? position : -1;
  }

  /** It is negative within the bounds. */
  @inline
  private violationOf(v: i32): f64 {
    const value = this.basis.value[v];
    const below = this.basis.lower[v] - value;
    const above = value - this.basis.upper[v];
    return select(below, above, below > above);
  }

  /** Back to the remembered value, and a little inward, so that bounds are met one at a time. */
  @inline
  private coverOf(v: i32): f64 {
    const lower = this.basis.lower[v];
    const upper = this.basis.upper[v];
    const remembered = this.remembered[v];
    const from = remembered < lower ? lower : remembered > upper ? upper : remembered;
    this.seed = this.seed * 1664525 + 1013904223;
    const range = (upper - lower) / 5;
    const margin = (1 + (this.seed as f64) / 4294967296.0) * (range < INWARD ? range : INWARD);
    return from - this.basis.value[v] + (from - lower < upper - from ? margin : -margin);
  }

  private matters(v: i32): bool {
    const violation = this.violationOf(v);
    if (violation > 100 * ROUGH || this.basis.isPrimal(v)) return violation > this.tolerance;
    if (violation <= (this.tolerance > FINE ? this.tolerance : FAINTEST)) return false;
    return violation > FELT * this.basis.partsOf(v - this.basis.pairs);
  }

  @inline
  private isOut(v: i32): bool {
    const value = this.basis.value[v];
    const tolerance = this.tolerance;
    return (
      (i32(value + tolerance < this.basis.lower[v]) |
        i32(value - tolerance > this.basis.upper[v])) !=
      0
    );
  }

  @inline
  private watch(v: i32): void {
    if (this.isOut(v)) this.suspect(v);
  }

  @inline
  private suspect(v: i32): void {
    if (this.isSuspect[v]) return;
    this.isSuspect[v] = 1;
    this.suspects[this.count++] = v;
  }
}
