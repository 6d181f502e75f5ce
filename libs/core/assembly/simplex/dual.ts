// The dual simplex method, with steepest edge pricing (Forrest and Goldfarb, 1992).
import { positionsFor } from './factor';
import { ENTRY, indexAt } from './lists';
import { Ranking } from './ranking';
import { RatioTest } from './ratio-test';
import { SparseVector } from './sparse-vector';
import { FREE, Outcome, PATIENCE, Tableau } from './tableau';

const PERTURBATION: f64 = 5e-7;
/** A smaller violation that no pivot can mend is put down to roundoff. */
const NEGLIGIBLE: f64 = 1e-9;

@unmanaged
export class DualSimplex {
  /** After `Infeasible`, ρ times this is a ray of the dual. */
  raySign: f64 = 0;
  private readonly ratioTest: RatioTest;
  private readonly violations: Ranking;
  private readonly flips: SparseVector;
  private degenerate: i32 = 0;

  constructor(private readonly tableau: Tableau) {
    this.ratioTest = new RatioTest(tableau);
    this.violations = new Ranking(positionsFor(tableau.rows));
    this.flips = new SparseVector(positionsFor(tableau.rows));
  }

  /** Shifts costs until the basis is dual feasible. The primal method later undoes the harm. */
  begin(isPerturbed: bool): void {
    this.degenerate = 0;
    this.ratioTest.slack = this.tableau.slack;
    this.shiftToFeasible();
    if (isPerturbed) this.perturb();
    this.rankAll();
  }

  /** Minimises the dual violations, as the same LP in a box round 0 (Koberstein, 2005, §4.3). */
  beginPhaseOne(): void {
    const tableau = this.tableau;
    for (let j = 0; j < tableau.size; j++) {
      const width: f64 = tableau.direction[j] == FREE ? 1000 : 1;
      tableau.lower[j] = tableau.lower[j] == -Infinity ? -width : 0;
      tableau.upper[j] = tableau.upper[j] == Infinity ? width : 0;
    }
    tableau.placeNonbasics(true);
    tableau.computePrimal();
    this.begin(true);
  }

  step(): Outcome {
    const tableau = this.tableau;
    const position = this.violations.best();
    if (position < 0) return Outcome.Optimal;
    if (tableau.factor.isDue) return this.refactorise();
    const norm = tableau.computeRho(position);
    if (norm > 4 * tableau.weight[position]) {
      // It was chosen by a weight that had gone stale.
      tableau.weight[position] = norm;
      this.rank(position);
      if (this.violations.best() != position) return Outcome.Running;
    }
    return this.leave(position, norm);
  }

  /** One pivot on a violation that is under the tolerance. */
  force(position: i32): void {
    this.ratioTest.slack = this.tableau.slack;
    this.leave(position, this.tableau.computeRho(position));
  }

  /** Given ρ for the position, and its squared norm. */
  private leave(position: i32, norm: f64): Outcome {
    const tableau = this.tableau;
    const ratioTest = this.ratioTest;
    const leavesUp = tableau.basic[position] > tableau.basicUpper[position];
    this.raySign = leavesUp ? 1 : -1;
    tableau.computeRow();
    const entering = ratioTest.choose(tableau.violation(position), -this.raySign);
    if (entering >= 0) tableau.computeColumn(entering);
    if (entering < 0 || !tableau.isAccurate(position, entering)) {
      return this.withoutPivot(position, entering < 0);
    }
    // Harris's test may choose a reduced cost just past zero, and the step must not go backwards.
    const room = ratioTest.room(entering);
    if (room <= 0) this.shift(entering, -tableau.reducedCosts[entering]);
    const pivot = tableau.column.value[position];
    const dualStep = tableau.reducedCosts[entering] / pivot;
    tableau.moveDual(dualStep);
    tableau.updateWeights(position, norm);
    if (ratioTest.flipsEnd > ratioTest.candidates) this.flipBounds();
    const bound = leavesUp ? tableau.basicUpper[position] : tableau.basicLower[position];
    const primalStep = (tableau.basic[position] - bound) / pivot;
    this.moveBasics(tableau.column, primalStep);
    this.violations.set(position, 0);
    this.rank(tableau.exchange(position, entering, leavesUp, primalStep, dualStep));
    this.degenerate = room > 1e-12 ? 0 : this.degenerate + 1;
    if (this.degenerate == PATIENCE) this.perturb();
    return Outcome.Running;
  }

  private withoutPivot(position: i32, isRay: bool): Outcome {
    const tableau = this.tableau;
    if (tableau.factor.updates > 0) return this.refactorise();
    const violation = tableau.violation(position) / (1 + abs(tableau.basic[position]));
    if (violation < NEGLIGIBLE) {
      tableau.primalTolerance = max(tableau.primalTolerance, 2 * violation);
    } else if (isRay) return Outcome.Infeasible;
    this.violations.set(position, 0);
    return Outcome.Running;
  }

  private refactorise(): Outcome {
    const tableau = this.tableau;
    if (!tableau.factorise()) return Outcome.Optimal;
    tableau.computePrimal();
    tableau.computeDual(false);
    this.shiftToFeasible();
    this.rankAll();
    return Outcome.Running;
  }

  private shiftToFeasible(): void {
    const tableau = this.tableau;
    for (let j = 0; j < tableau.size; j++) {
      const way = tableau.direction[j] as f64;
      const d = tableau.reducedCosts[j];
      if (way == FREE) this.shift(j, -d);
      else if (way * d < -tableau.dualTolerance)
        this.shift(j, way * PERTURBATION * tableau.random() - d);
    }
  }

  private perturb(): void {
    const tableau = this.tableau;
    for (let j = 0; j < tableau.size; j++) {
      const way = tableau.direction[j] as f64;
      if (way == 0 || way == FREE) continue;
      this.shift(j, way * PERTURBATION * (1 + abs(tableau.cost[j])) * tableau.random());
    }
    this.degenerate = 0;
    this.ratioTest.slack = 1e-7;
  }

  @inline
  private shift(j: i32, amount: f64): void {
    this.tableau.cost[j] += amount;
    this.tableau.reducedCosts[j] += amount;
  }

  @inline
  private rank(position: i32): void {
    const violation = this.tableau.violation(position);
    this.violations.set(position, (violation * violation) / this.tableau.weight[position]);
  }

  private rankAll(): void {
    this.violations.clear();
    for (let p = 0, end = this.tableau.positions; p < end; p++) this.rank(p);
  }

  private moveBasics(along: SparseVector, step: f64): void {
    const basic = this.tableau.basic;
    for (let k = 0, count = along.count; k < count; k++) {
      const p = along.index[k];
      basic[p] -= step * along.value[p];
      this.rank(p);
    }
  }

  private flipBounds(): void {
    const tableau = this.tableau;
    this.flips.clear();
    for (let e = this.ratioTest.candidates; e < this.ratioTest.flipsEnd; e += ENTRY) {
      const j = indexAt(e);
      const before = tableau.x[j];
      tableau.setOnBound(j, tableau.direction[j] > 0);
      tableau.addColumn(j, tableau.x[j] - before, this.flips);
    }
    tableau.factor.solve(this.flips);
    this.moveBasics(this.flips, 1);
  }
}
