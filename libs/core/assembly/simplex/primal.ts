// The primal simplex method, with Harris's devex pricing and ratio test (1973).
import { Ints, ints, Reals, reals } from './arrays';
import { either, larger } from './choices';
import { ENTRY, indexAt, valueAt } from './lists';
import { Ranking } from './ranking';
import { FREE, Outcome, PATIENCE, SMALLEST_PIVOT, Tableau } from './tableau';

const PERTURBATION: f64 = 5e-7;
/** A smaller reduced cost along a ray is put down to roundoff. */
const NEGLIGIBLE: f64 = 1e-9;

@unmanaged
export class PrimalSimplex {
  /** After `Unbounded`, the ray moves this variable by `sign`, and the basic ones by −sign · α. */
  entering: i32 = 0;
  sign: f64 = 0;
  private readonly weights: Reals;
  private readonly gains: Ranking;
  /** The positions that the first pass of the ratio test could not rule out. */
  private readonly blocking: Ints;
  private degenerate: i32 = 0;

  constructor(private readonly tableau: Tableau) {
    this.weights = reals(tableau.size);
    this.blocking = ints(tableau.rows);
    this.gains = new Ranking(tableau.size);
  }

  /** From a primal feasible basis. */
  begin(): void {
    this.degenerate = 0;
    this.weights.fill(1, this.tableau.size);
    this.rankAll();
  }

  step(): Outcome {
    const tableau = this.tableau;
    const entering = this.gains.best();
    if (entering < 0) return Outcome.Optimal;
    if (tableau.factor.isDue) return this.refactorise();
    tableau.computeColumn(entering);
    if (this.reweigh(entering) && this.gains.best() != entering) return Outcome.Running;
    return this.enter(entering);
  }

  /** One pivot on a gain that is under the tolerance. Gives false where it leads along a ray. */
  force(entering: i32): bool {
    this.weights.fill(1, this.tableau.size);
    this.tableau.computeColumn(entering);
    const isRay = this.isRay(entering);
    if (!isRay) this.enter(entering);
    return !isRay;
  }

  private isRay(entering: i32): bool {
    this.setEntering(entering);
    const range = this.tableau.upper[entering] - this.tableau.lower[entering];
    return range == Infinity && this.chooseRow() < 0;
  }

  private setEntering(entering: i32): void {
    this.entering = entering;
    this.sign = this.tableau.reducedCosts[entering] < 0 ? 1 : -1;
  }

  /** Given the variable's column. */
  private enter(entering: i32): Outcome {
    const tableau = this.tableau;
    this.setEntering(entering);
    const position = this.chooseRow();
    const pivot = position < 0 ? 0 : tableau.column.value[position];
    const step = position < 0 ? Infinity : this.room(position) / abs(pivot);
    const range = tableau.upper[entering] - tableau.lower[entering];
    if (range < Infinity && range <= step) {
      this.moveBasics(this.sign * range);
      tableau.setOnBound(entering, this.sign > 0);
      this.rank(entering);
      return Outcome.Running;
    }
    if (position < 0) return this.withoutPivot(true);
    const norm = tableau.computeRho(position);
    if (!tableau.isAccurate(position, entering)) return this.withoutPivot(false);
    const leaving = tableau.head[position];
    const leavesUp = this.sign * pivot < 0;
    // A variable that is just past its bound takes the bound along, so no step goes backwards.
    if (step == 0) {
      const isFixed = tableau.lower[leaving] == tableau.upper[leaving];
      if (leavesUp || isFixed) tableau.upper[leaving] = tableau.basic[position];
      if (!leavesUp || isFixed) tableau.lower[leaving] = tableau.basic[position];
    }
    const dualStep = tableau.reducedCosts[entering] / pivot;
    tableau.computeRow();
    tableau.weight[position] = max(1, norm / (pivot * pivot));
    this.moveBasics(this.sign * step);
    this.moveDual(dualStep, pivot, leaving);
    tableau.exchange(position, entering, leavesUp, this.sign * step, dualStep);
    this.rank(entering);
    this.rank(leaving);
    this.degenerate = step > 1e-12 ? 0 : this.degenerate + 1;
    if (this.degenerate == PATIENCE) this.perturb();
    return Outcome.Running;
  }

  /** The column gives its edge's true length. Gives whether the weight was far below that. */
  private reweigh(j: i32): bool {
    const weight = 1 + this.tableau.column.squaredNorm();
    const wasLow = weight > 2 * this.weights[j];
    this.weights[j] = weight;
    if (wasLow) this.rank(j);
    return wasLow;
  }

  private withoutPivot(isRay: bool): Outcome {
    const tableau = this.tableau;
    if (tableau.factor.updates > 0) return this.refactorise();
    const gain = abs(tableau.reducedCosts[this.entering]);
    if (gain < NEGLIGIBLE) tableau.dualTolerance = max(tableau.dualTolerance, 2 * gain);
    else if (isRay) return Outcome.Unbounded;
    this.gains.set(this.entering, 0);
    return Outcome.Running;
  }

  private refactorise(): Outcome {
    const tableau = this.tableau;
    if (!tableau.factorise()) return Outcome.Optimal;
    tableau.computePrimal();
    tableau.computeDual(true);
    this.rankAll();
    return Outcome.Running;
  }

  private perturb(): void {
    const tableau = this.tableau;
    for (let p = 0; p < tableau.positions; p++) {
      const j = tableau.head[p];
      if (j < 0) continue;
      const amount = PERTURBATION * (1 + abs(tableau.basic[p])) * tableau.random();
      tableau.lower[j] = tableau.basicLower[p] -= amount;
      tableau.upper[j] = tableau.basicUpper[p] += amount;
    }
    this.degenerate = 0;
  }

  @inline
  private rank(j: i32): void {
    const way = this.tableau.direction[j];
    const d = this.tableau.reducedCosts[j];
    const gain = way == FREE ? abs(d) : -(way as f64) * d;
    this.gains.set(j, gain > this.tableau.dualTolerance ? (d * d) / this.weights[j] : 0);
  }

  private rankAll(): void {
    for (let j = 0; j < this.tableau.size; j++) this.rank(j);
  }

  /** How far the basic variable at a position may go in the direction that it moves. */
  @inline
  private room(position: i32): f64 {
    const tableau = this.tableau;
    const value = tableau.basic[position];
    const rises = this.sign * tableau.column.value[position] < 0;
    const above = tableau.basicUpper[position] - value;
    return larger(0, either(rises, above, value - tableau.basicLower[position]));
  }

  private chooseRow(): i32 {
    const column = this.tableau.column;
    const index = column.index;
    const value = column.value;
    const blocking = this.blocking;
    const slack = this.tableau.slack;
    let longest = f64.MAX_VALUE;
    let found = 0;
    for (let k = 0, count = column.count; k < count; k++) {
      const p = index[k];
      const size = abs(value[p]);
      const room = this.room(p);
      if (room > longest * size || room == Infinity || size <= SMALLEST_PIVOT) continue;
      blocking[found++] = p;
      longest = min(longest, (room + slack) / size);
    }
    let best = -1;
    for (let k = 0, largest: f64 = 0; k < found; k++) {
      const size = abs(value[blocking[k]]);
      if (size <= largest || this.room(blocking[k]) / size > longest) continue;
      best = blocking[k];
      largest = size;
    }
    return best;
  }

  private moveBasics(step: f64): void {
    const basic = this.tableau.basic;
    const column = this.tableau.column;
    for (let k = 0; k < column.count; k++) {
      basic[column.index[k]] -= step * column.value[column.index[k]];
    }
  }

  /** Updates the reduced costs and their weights. */
  private moveDual(step: f64, pivot: f64, leaving: i32): void {
    const tableau = this.tableau;
    const weights = this.weights;
    const d = tableau.reducedCosts;
    const direction = tableau.direction;
    const tolerance = tableau.dualTolerance;
    const scale = weights[this.entering] / (pivot * pivot);
    for (let e = tableau.row, end = tableau.rowEnd; e < end; e += ENTRY) {
      const j = indexAt(e);
      const way = direction[j] as f64;
      const before = d[j];
      const after = before - step * valueAt(e);
      d[j] = after;
      weights[j] = larger(weights[j], scale * valueAt(e) * valueAt(e));
      // Near an optimum few variables gain, before or after.
      if (way * before < -tolerance || way * after < -tolerance || way == FREE) this.rank(j);
    }
    weights[leaving] = max(1, scale);
  }
}
