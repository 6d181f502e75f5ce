// Presolve (Andersen and Andersen, 1995): which reductions apply. What looks infeasible or unbounded
// is left as it is, for the simplex method to prove.
import { Bytes, bytes } from '../arrays';
import { ENTRY, indexAt, List, valueAt } from '../lists';
import { Program } from '../program';
import { Activities } from './activities';
import { Reduced, sum } from './reduced';
import { Steps } from './steps';

const MOST_PASSES = 30;
/** A pass that takes out a smaller share of the lines is the last. */
const PROGRESS: f64 = 0.005;
/** A column is eliminated only by an entry of at least this share of its row's largest. */
const THRESHOLD: f64 = 0.01;
/** The entries that an elimination may add. */
const MOST_FILL = 8;
/** A longer row is measured only once in a pass, and eliminates only a column that no other holds. */
const LONG = 64;

@unmanaged
export class Presolve {
  private readonly lp: Reduced;
  private readonly steps: Steps;
  private readonly activities: Activities;
  /** By row: it was measured after it was last examined. */
  private readonly isPending: Bytes;

  constructor(program: Program) {
    const lp = new Reduced(program);
    this.lp = lp;
    this.steps = new Steps(lp, program.status);
    this.activities = new Activities(lp);
    this.isPending = bytes(lp.size);
  }

  /** Gives the share of the rows or of the columns that is left, whichever is less. */
  reduce(): f64 {
    const lp = this.lp;
    let columns = lp.columns;
    let rows = lp.size - columns;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = rows + columns;
      for (let row = lp.columns; row < lp.size; row++) if (!lp.isGone[row]) this.examineRow(row);
      for (let j = 0; j < lp.columns; j++) if (!lp.isGone[j]) this.examineColumn(j);
      rows = this.countLeft(lp.columns, lp.size);
      columns = this.countLeft(0, lp.columns);
      if (((before - rows - columns) as f64) <= PROGRESS * (rows as f64)) break;
    }
    return min((rows as f64) / ((lp.size - lp.columns) as f64), (columns as f64) / lp.columns);
  }

  toProgram(): Program {
    return this.lp.toProgram();
  }

  undo(solved: Program): void {
    this.steps.undo(solved);
  }

  private countLeft(from: i32, to: i32): i32 {
    let left = 0;
    for (let k = from; k < to; k++) left += 1 - this.lp.isGone[k];
    return left;
  }

  private measure(row: i32): void {
    if (!this.lp.isChanged[row]) return;
    this.activities.measure(row);
    this.lp.isChanged[row] = 0;
    this.isPending[row] = 1;
  }

  private examineRow(row: i32): void {
    const lp = this.lp;
    this.measure(row);
    if (!this.isPending[row]) return;
    this.isPending[row] = 0;
    const least = this.activities.extreme(row, false, 0);
    const most = this.activities.extreme(row, true, 0);
    if (least >= lp.lower[row] && most <= lp.upper[row]) lp.remove(row);
    else if (lp.count[row] == 1) this.takeSingleton(row);
    else if (sum(least, -lp.upper[row]) == 0) this.steps.force(row, true);
    else if (sum(most, -lp.lower[row]) == 0) this.steps.force(row, false);
    else if (lp.count[row] == 2 && lp.lower[row] == lp.upper[row]) this.takeDoubleton(row);
  }

  private takeSingleton(row: i32): void {
    const lp = this.lp;
    const only = lp.line(row).first;
    const j = indexAt(only);
    const entry = valueAt(only);
    let lower = max(lp.lower[j], (entry > 0 ? lp.lower : lp.upper)[row] / entry);
    let upper = min(lp.upper[j], (entry > 0 ? lp.upper : lp.lower)[row] / entry);
    if (sum(upper, -lower) == 0) lower = upper = upper == lp.upper[j] ? upper : lower;
    if (!(lower <= upper)) return;
    this.steps.bound(row, j, entry, lower, upper);
    if (lower == upper) this.steps.fix(j, false);
  }

  /** The shorter column goes, unless its entry is too small. */
  private takeDoubleton(row: i32): void {
    const lp = this.lp;
    const first = lp.line(row).first;
    const second = first + ENTRY;
    const ratio = abs(valueAt(first) / valueAt(second));
    const isShorter = lp.count[indexAt(first)] <= lp.count[indexAt(second)];
    const gone = (isShorter ? ratio >= THRESHOLD : ratio * THRESHOLD > 1) ? first : second;
    this.steps.substitute(row, indexAt(gone), valueAt(gone));
    this.takeSingleton(row);
  }

  private examineColumn(j: i32): void {
    const lp = this.lp;
    if (lp.lower[j] == lp.upper[j]) {
      this.steps.fix(j, false);
      return;
    }
    const list = lp.line(j);
    let mayFall = lp.cost[j] >= 0 && lp.lower[j] > -Infinity;
    let mayRise = lp.cost[j] <= 0 && lp.upper[j] < Infinity;
    for (let e = list.first; e < list.end && (mayFall || mayRise); e += ENTRY) {
      const hasMin = lp.lower[indexAt(e)] > -Infinity;
      const hasMax = lp.upper[indexAt(e)] < Infinity;
      if (valueAt(e) > 0 ? hasMin : hasMax) mayFall = false;
      if (valueAt(e) > 0 ? hasMax : hasMin) mayRise = false;
    }
    // A column that no row holds back goes to the bound where it costs least.
    if (mayFall || mayRise) this.steps.fix(j, !mayFall);
    else this.eliminate(j, list);
  }

  /** By an equation, where the column's bounds are implied, or where it is that row's slack. */
  private eliminate(j: i32, list: List): void {
    const lp = this.lp;
    const others = lp.count[j] - 1;
    let pivot: usize = 0;
    for (let e = list.first, shortest = others == 0 ? lp.size : LONG; e < list.end; e += ENTRY) {
      const row = indexAt(e);
      const length = lp.count[row];
      if (lp.lower[row] != lp.upper[row] || length >= shortest) continue;
      if (others * (length - 1) - others - length > MOST_FILL) continue;
      if (length < LONG && abs(valueAt(e)) < THRESHOLD * lp.line(row).largest) continue;
      shortest = length;
      pivot = e;
    }
    if (!pivot) return;
    const row = indexAt(pivot);
    const isFree = this.isImplied(j, list, false) && this.isImplied(j, list, true);
    if (!isFree && others > 0) return;
    this.steps.substitute(row, j, valueAt(pivot));
    if (isFree) lp.remove(row);
  }

  private isImplied(j: i32, list: List, isUp: bool): bool {
    const lp = this.lp;
    if (!isFinite((isUp ? lp.upper : lp.lower)[j])) return true;
    for (let e = list.first; e < list.end; e += ENTRY) {
      const row = indexAt(e);
      if (lp.count[row] < LONG) this.measure(row);
      if (!lp.isChanged[row] && this.activities.implies(row, j, valueAt(e), isUp)) return true;
    }
    return false;
  }
}
