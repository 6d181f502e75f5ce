// The reductions, each with what undoes it. Only the basis and the prices are carried back: the whole
// LP is then solved from that basis, so its point, conflict or ray owes nothing to presolve.
import { take } from '../arena';
import { Bytes, Reals, reals } from '../arrays';
import { ENTRY, indexAt, List, valueAt } from '../lists';
import { AT_LOWER, AT_UPPER, BASIC, Program } from '../program';
import { Reduced, sum } from './reduced';

enum Kind {
  Fix,
  Bound,
  Force,
  Substitute,
}

@unmanaged
class Step {
  earlier: usize;
  kind: Kind;
  row: i32;
  column: i32;
  /** Fix and Force: the side is the upper one. Bound: the row gave the upper bound. */
  isUp: bool;
  /** Bound: the row gave the lower bound. */
  isDown: bool;
  /** Bound: it left the column fixed. Substitute: it left the row an equation. */
  isFixed: bool;
  entry: f64;
}

@unmanaged
export class Steps {
  private last: usize = 0;
  /** By variable, while steps are undone. A row's reduced cost is its price. */
  private readonly reducedCosts: Reals;

  /** `status` is the whole LP's. Rows that are simply dropped stay basic there. */
  constructor(
    private readonly lp: Reduced,
    private readonly status: Bytes,
  ) {
    this.reducedCosts = reals(lp.size);
  }

  /** Takes out a column at one of its bounds. */
  fix(column: i32, isUp: bool): void {
    const lp = this.lp;
    const amount = isUp ? lp.upper[column] : lp.lower[column];
    lp.remove(column);
    const list = lp.lines[column];
    for (let e = list.first; e < list.end && amount != 0; e += ENTRY) {
      lp.shift(indexAt(e), valueAt(e) * amount);
    }
    this.add(Kind.Fix, 0, column, 0).isUp = isUp;
  }

  /** Puts bounds on a column in place of a row that holds no other. */
  bound(row: i32, column: i32, entry: f64, lower: f64, upper: f64): void {
    const lp = this.lp;
    const step = this.add(Kind.Bound, row, column, entry);
    step.isDown = lower > lp.lower[column];
    step.isUp = upper < lp.upper[column];
    step.isFixed = lower == upper;
    lp.lower[column] = lower;
    lp.upper[column] = upper;
    lp.remove(row);
    if (!step.isDown && !step.isUp) return;
    const list = lp.line(column);
    for (let e = list.first; e < list.end; e += ENTRY) lp.isChanged[indexAt(e)] = 1;
  }

  /** Takes out a row that reaches one of its limits only with every column at a bound. */
  force(row: i32, isUp: bool): void {
    const lp = this.lp;
    lp.remove(row);
    this.add(Kind.Force, row, 0, 0).isUp = isUp;
    const list = lp.lines[row];
    for (let e = list.first; e < list.end; e += ENTRY) this.fix(indexAt(e), valueAt(e) > 0 != isUp);
  }

  /** Eliminates a column by an equation, which stays as the row that holds the column's bounds. */
  substitute(row: i32, column: i32, entry: f64): void {
    const lp = this.lp;
    const limit = lp.lower[row];
    lp.remove(column);
    const byColumn = lp.lines[column];
    const byRow = lp.line(row);
    for (let c = byColumn.first; c < byColumn.end; c += ENTRY) {
      if (indexAt(c) == row) continue;
      const multiple = valueAt(c) / entry;
      lp.shift(indexAt(c), multiple * limit);
      for (let r = byRow.first; r < byRow.end; r += ENTRY) {
        lp.addToEntry(indexAt(c), indexAt(r), -multiple * valueAt(r));
      }
    }
    const price = lp.cost[column] / entry;
    for (let r = byRow.first; r < byRow.end && price != 0; r += ENTRY) {
      lp.cost[indexAt(r)] = sum(lp.cost[indexAt(r)], -price * valueAt(r));
    }
    lp.lower[row] = sum(limit, -entry * (entry > 0 ? lp.upper[column] : lp.lower[column]));
    lp.upper[row] = sum(limit, -entry * (entry > 0 ? lp.lower[column] : lp.upper[column]));
    this.add(Kind.Substitute, row, column, entry).isFixed = lp.lower[row] == lp.upper[row];
  }

  /** Postsolve: writes a basis of the whole LP, from the basis and prices of what was left. */
  undo(solved: Program): void {
    const lp = this.lp;
    for (let k = 0, next = 0; k < lp.size; k++) {
      if (lp.isGone[k]) continue;
      this.status[k] = solved.status[next];
      if (k >= lp.columns) this.reducedCosts[k] = solved.prices[next - solved.columns];
      next++;
    }
    for (let j = 0; j < lp.columns; j++) {
      if (!lp.isGone[j] && this.status[j] != BASIC) this.reducedCosts[j] = this.priced(j);
    }
    for (let step = changetype<Step>(this.last); step; step = changetype<Step>(step.earlier)) {
      if (step.kind == Kind.Fix) {
        this.status[step.column] = step.isUp ? AT_UPPER : AT_LOWER;
        this.reducedCosts[step.column] = this.priced(step.column);
      } else if (step.kind == Kind.Bound) this.undoBound(step);
      else if (step.kind == Kind.Force) this.undoForce(step, lp.lines[step.row]);
      else this.undoSubstitute(step);
    }
  }

  /** A column on a bound that came from the row is basic, and the row takes its reduced cost. */
  private undoBound(step: Step): void {
    const status = this.status;
    if (status[step.column] != AT_LOWER && status[step.column] != AT_UPPER) return;
    const isUp = this.isUp(step.column, step.isFixed);
    status[step.column] = isUp ? AT_UPPER : AT_LOWER;
    if (isUp ? !step.isUp : !step.isDown) return;
    status[step.column] = BASIC;
    status[step.row] = isUp == step.entry > 0 ? AT_UPPER : AT_LOWER;
    this.reducedCosts[step.row] = this.reducedCosts[step.column] / step.entry;
    this.reducedCosts[step.column] = 0;
  }

  /** The row gets the least price at which all its columns are content with their bounds. */
  private undoForce(step: Step, list: List): void {
    const d = this.reducedCosts;
    let price: f64 = 0;
    let entering = -1;
    for (let e = list.first; e < list.end; e += ENTRY) {
      const wanted = d[indexAt(e)] / valueAt(e);
      if (step.isUp ? wanted >= price : wanted <= price) continue;
      price = wanted;
      entering = indexAt(e);
    }
    if (entering < 0) return;
    for (let e = list.first; e < list.end; e += ENTRY) d[indexAt(e)] -= price * valueAt(e);
    d[entering] = 0;
    d[step.row] = price;
    this.status[entering] = BASIC;
    this.status[step.row] = step.isUp ? AT_UPPER : AT_LOWER;
  }

  private undoSubstitute(step: Step): void {
    const d = this.reducedCosts;
    const status = this.status;
    const isUp = this.isUp(step.row, step.isFixed) != step.entry > 0;
    status[step.column] = status[step.row] == BASIC ? BASIC : isUp ? AT_UPPER : AT_LOWER;
    d[step.column] = -step.entry * d[step.row];
    d[step.row] += (this.priced(step.column) - d[step.column]) / step.entry;
    status[step.row] = d[step.row] < 0 ? AT_UPPER : AT_LOWER;
  }

  /** A fixed variable is on the side that its reduced cost presses against. */
  private isUp(k: i32, isFixed: bool): bool {
    return isFixed ? this.reducedCosts[k] < 0 : this.status[k] == AT_UPPER;
  }

  /** cⱼ − aⱼ·y, by the column as it was when it was last there. */
  private priced(column: i32): f64 {
    const list = this.lp.lines[column];
    let d = this.lp.cost[column];
    for (let e = list.first; e < list.end; e += ENTRY) {
      d = sum(d, -valueAt(e) * this.reducedCosts[indexAt(e)]);
    }
    return d;
  }

  private add(kind: Kind, row: i32, column: i32, entry: f64): Step {
    const step = changetype<Step>(take(offsetof<Step>()));
    step.earlier = this.last;
    step.kind = kind;
    step.row = row;
    step.column = column;
    step.entry = entry;
    this.last = changetype<usize>(step);
    return step;
  }
}
