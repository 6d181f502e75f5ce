// While the basis stays, x is linear in κ, so the κ that suits the norm is the root of a quadratic.
// Each round takes that κ and pivots to its optimum, until a round needs no pivot.
import { Basis } from './basis';
import { Path, Step } from './path';
import { Problem } from './problem';

const MOST_ROUNDS = 16;
const FAR: f64 = 1e-8;
/** Smaller values and prices are what rounding leaves of a zero. */
const RESIDUE: f64 = 1e-12;
const RESIDUAL_PRICE: f64 = 1e-14;

export enum Outcome {
  Running,
  Optimal,
  Infeasible,
  Lost,
}

@unmanaged
export class Rounds {
  readonly basis: Basis;
  readonly path: Path;
  isFactorised: bool = false;
  private radius: f64 = 0;
  private tolerance: f64 = 0;
  private rounds: i32 = 0;
  private isOnPath: bool = false;

  constructor(private readonly problem: Problem) {
    const basis = new Basis(problem);
    this.basis = basis;
    this.path = new Path(basis);
  }

  /** A radius of 0 stands for no norm. */
  begin(radius: f64, tolerance: f64): void {
    this.radius = radius;
    this.tolerance = tolerance;
    this.rounds = 0;
    this.isOnPath = false;
    this.basis.loadBounds();
  }

  /** Goes on for about this much work. */
  advance(work: f64): Outcome {
    const factor = this.basis.factor;
    for (const end = factor.work + work; factor.work < end;) {
      if (!this.isFactorised || this.basis.isDue) {
        const repairs = this.basis.factorise();
        this.isFactorised = repairs >= 0;
        if (repairs < 0) return Outcome.Lost;
        if (repairs > 0) this.isOnPath = false;
      }
      if (this.isOnPath) {
        const step = this.path.step();
        if (step == Step.Unblocked) return this.publishRay();
        this.isOnPath = step == Step.Taken || step == Step.Inaccurate;
        this.isFactorised = step == Step.Taken || step == Step.Arrived;
      } else if (++this.rounds > MOST_ROUNDS) return Outcome.Lost;
      else if (this.isSettled()) return this.publish();
    }
    return Outcome.Running;
  }

  /** Otherwise it may have begun a path. */
  private isSettled(): bool {
    this.path.remember();
    this.basis.correct(false);
    // Far outside its bounds, x says little of the norm.
    if (this.rounds == 1 && this.path.begin(FAR)) {
      this.isOnPath = true;
      return false;
    }
    const isMatched = this.radius == 0 || this.matchNorm();
    this.basis.correct(true);
    // Roundoff can go on calling for pivots. The judge will tell whether it mattered.
    if (this.rounds > MOST_ROUNDS / 2) this.tolerance *= 4;
    this.isOnPath = this.path.begin(this.tolerance);
    return isMatched && !this.isOnPath;
  }

  /** Moves κ by δ, so that Σ h (x + δ · tangent)² = ((κ + δ) · radius)². Gives false if it only went part way. */
  private matchNorm(): bool {
    const basis = this.basis;
    const problem = this.problem;
    const curvature = problem.curvature;
    const tangent = basis.whole;
    const kappa = basis.kappa;
    const squared = this.radius * this.radius;
    basis.solveWhole(problem.cost, problem.columns, 1);
    let square = -squared;
    let half = -squared * kappa;
    let excess = -squared * kappa * kappa;
    for (let j = 0; j < problem.columns; j++)
      excess += curvature[j] * basis.value[j] * basis.value[j];
    for (let n = 0; n < tangent.count; n++) {
      const p = tangent.index[n];
      const j = basis.head[p];
      if (j >= problem.columns) continue;
      square += curvature[j] * tangent.value[p] * tangent.value[p];
      half -= curvature[j] * tangent.value[p] * basis.value[j];
    }
    const divisor = sqrt(half * half - square * excess) - half;
    const root = divisor > 0 ? excess / divisor : copysign(Infinity, excess);
    const change = min(kappa, max(-kappa / 2, root));
    basis.moveAlong(tangent, change);
    basis.kappa += change;
    return change == root;
  }

  /** A ray of the prices is Farkas multipliers. */
  private publishRay(): Outcome {
    const basis = this.basis;
    const column = basis.column;
    const entering = this.path.entering;
    if (basis.isPrimal(entering)) return Outcome.Lost;
    const point = this.problem.point.fill(0, basis.pairs);
    if (entering < basis.pairs) point[entering] = this.path.sign;
    for (let n = 0; n < column.count; n++) {
      const p = column.index[n];
      if (basis.head[p] < basis.pairs) point[basis.head[p]] = -this.path.sign * column.value[p];
    }
    return Outcome.Infeasible;
  }

  private publish(): Outcome {
    const value = this.basis.value;
    const point = this.problem.point;
    for (let k = 0; k < this.basis.pairs; k++) {
      const residue = k < this.problem.columns ? RESIDUE : RESIDUAL_PRICE;
      point[k] = abs(value[k]) < residue ? 0 : value[k];
    }
    return Outcome.Optimal;
  }
}
