// The optimality conditions as M z − w + q = 0, with z = (x, y), M = [H −Aᵀ; A 0] and q = (κc, −b).
// So w is the reduced costs and then the rows' residuals. Variable k is zₖ, and variable pairs + k is wₖ.
// A basis has one of each pair.
import { Bytes, bytes, Ints, Reals, reals } from '../simplex/arrays';
import { Factor, positionsFor } from '../simplex/factor';
import { entries, ENTRY, indexAt, Lists, valueAt } from '../simplex/lists';
import { AT_LOWER, BASIC } from '../simplex/program';
import { SparseVector } from '../simplex/sparse-vector';
import { Problem } from './problem';

/** Residuals are magnified by this, so that the solves do not drop them as roundoff. */
const MAGNIFIER: f64 = 1048576;
const MOST_REPAIRS = 6;

@unmanaged
export class Basis {
  readonly pairs: i32;
  readonly factor: Factor;
  readonly head: Ints;
  /** By variable. A z that is not basic is on a bound, or else held where it is, with its w at 0. */
  readonly status: Bytes;
  readonly value: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  /** α = B⁻¹a for the entering variable. */
  readonly column: SparseVector;
  /** The solution of a right side that may be full. */
  readonly whole: SparseVector;
  kappa: f64 = 1;
  private readonly rho: SparseVector;
  private readonly matrix: Lists;
  private readonly matrixRoom: usize;
  private readonly residual: Reals;
  private readonly wanted: Bytes;

  constructor(readonly problem: Problem) {
    const pairs = problem.rows + problem.columns;
    const count = 2 * (problem.start[problem.columns] + pairs);
    const matrix = Lists.of(2 * pairs);
    const factor = new Factor(matrix, pairs, pairs, count);
    this.pairs = pairs;
    this.matrix = matrix;
    this.matrixRoom = entries(count);
    this.factor = factor;
    this.head = factor.triangles.head;
    this.status = bytes(2 * pairs);
    this.wanted = bytes(pairs);
    this.value = reals(2 * pairs);
    this.lower = reals(2 * pairs).fill(-Infinity, 2 * pairs);
    this.upper = reals(2 * pairs).fill(Infinity, 2 * pairs);
    this.residual = reals(pairs);
    this.column = new SparseVector(positionsFor(pairs));
    this.whole = new SparseVector(positionsFor(pairs));
    this.rho = new SparseVector(positionsFor(pairs));
  }

  @inline
  complementOf(variable: i32): i32 {
    return variable < this.pairs ? variable + this.pairs : variable - this.pairs;
  }

  /** x and the rows' residuals are primal, and the rest dual. */
  @inline
  isPrimal(variable: i32): bool {
    return ((variable - this.problem.columns) as u32) >= (this.pairs as u32);
  }

  /** Whether the next step, which may take two updates, is better begun with a new LU. */
  get isDue(): bool {
    return this.factor.isDue || this.factor.triangles.size + 2 > positionsFor(this.pairs);
  }

  /** The magnitudes that a column's reduced cost is summed from. */
  partsOf(j: i32): f64 {
    const problem = this.problem;
    let parts = abs(this.kappa * problem.cost[j]) + abs(problem.curvature[j] * this.value[j]);
    for (let p = problem.start[j], end = problem.start[j + 1]; p < end; p++)
      parts += abs(problem.value[p] * this.value[problem.columns + problem.index[p]]);
    return parts;
  }

  /** Lays out the columns of [M −I]. */
  loadMatrix(): void {
    const problem = this.problem;
    const matrix = this.matrix;
    const columns = problem.columns;
    const lengths = this.residual.fill(0, this.pairs);
    for (let j = 0; j < columns; j++) {
      lengths[j] = problem.start[j + 1] - problem.start[j] + 1;
      for (let p = problem.start[j]; p < problem.start[j + 1]; p++)
        lengths[columns + problem.index[p]] += 1;
    }
    for (let v = 0, next = this.matrixRoom; v < 2 * this.pairs; v++) {
      matrix[v].first = matrix[v].end = next;
      next += ENTRY * (v < this.pairs ? (lengths[v] as usize) : 1);
      matrix[v].limit = next;
      if (v >= this.pairs) matrix[v].push(v - this.pairs, -1);
    }
    for (let j = 0; j < columns; j++) {
      if (problem.curvature[j] > 0) matrix[j].push(j, problem.curvature[j]);
      for (let p = problem.start[j]; p < problem.start[j + 1]; p++) {
        if (problem.value[p] == 0) continue;
        matrix[j].push(columns + problem.index[p], problem.value[p]);
        matrix[columns + problem.index[p]].push(j, -problem.value[p]);
      }
    }
  }

  /** Takes the problem's point, with all that is off its bounds as basic. */
  startAtPoint(): void {
    const problem = this.problem;
    this.lower.copy(problem.lower, problem.columns);
    this.upper.copy(problem.upper, problem.columns);
    this.value.fill(0, 2 * this.pairs).copy(problem.point, this.pairs);
    this.kappa = 1;
    for (let k = 0; k < this.pairs; k++) {
      const z = this.value[k];
      if (z > this.lower[k] && z < this.upper[k]) this.status[k] = BASIC;
      else this.fix(k, z > this.lower[k] ? this.upper[k] : this.lower[k]);
    }
  }

  /** A variable on a bound moves with it. */
  loadBounds(): void {
    const problem = this.problem;
    for (let j = 0, columns = problem.columns; j < columns; j++) {
      const lower = problem.lower[j];
      const upper = problem.upper[j];
      if (lower == this.lower[j] && upper == this.upper[j]) continue;
      const x = this.value[j];
      const moved = x == this.lower[j] ? lower : x == this.upper[j] ? upper : x;
      this.lower[j] = lower;
      this.upper[j] = upper;
      if (this.status[j] != BASIC) this.fix(j, min(max(moved, lower), upper));
    }
  }

  /** Makes zₖ nonbasic at a value, which decides the sign that wₖ may have. */
  @inline
  fix(k: i32, z: f64): void {
    this.status[k] = AT_LOWER;
    this.value[k] = z;
    this.lower[this.pairs + k] = z == this.upper[k] ? -Infinity : 0;
    this.upper[this.pairs + k] = z == this.lower[k] ? Infinity : 0;
  }

  /**
   * Holds each z whose column depends on the others. M + Mᵀ is semidefinite, so the same rows depend on
   * the others too, and what is left is regular. Gives the number of repairs, or −1 if they did not end.
   */
  factorise(): i32 {
    const status = this.status;
    const pairs = this.pairs;
    for (let repairs = 0; repairs < MOST_REPAIRS; repairs++) {
      for (let k = 0; k < pairs; k++) {
        status[pairs + k] = status[k] == BASIC ? AT_LOWER : BASIC;
        if (status[k] == BASIC) this.value[pairs + k] = 0;
      }
      this.wanted.copy(status, pairs);
      if (this.factor.factorise(status)) return repairs;
      for (let k = 0; k < pairs; k++) {
        if (this.wanted[k] == BASIC && status[k] != BASIC)
          this.fix(k, min(max(this.value[k], this.lower[k]), this.upper[k]));
      }
    }
    return -1;
  }

  /** Corrects the basic variables by the residual of the conditions. */
  correct(isRefinement: bool): void {
    const problem = this.problem;
    const value = this.value;
    const residual = this.residual;
    const pairs = this.pairs;
    const columns = problem.columns;
    const kappa = this.kappa;
    for (let j = 0; j < columns; j++) residual[j] = kappa * problem.cost[j] - value[pairs + j];
    for (let k = columns; k < pairs; k++)
      residual[k] = -problem.rhs[k - columns] - value[pairs + k];
    for (let k = 0; k < pairs; k++) {
      if (value[k] != 0) SparseVector.addScaled(this.matrix[k], value[k], residual);
    }
    const magnifier = isRefinement ? MAGNIFIER : 1;
    this.solveWhole(residual, pairs, magnifier);
    this.moveAlong(this.whole, 1 / magnifier);
  }

  /** Leaves B⁻¹ (scale · rhs) in `whole`. The right side is 0 from `length` on. */
  solveWhole(rhs: Reals, length: i32, scale: f64): void {
    const whole = this.whole;
    const positionOf = this.factor.triangles.positionOf;
    whole.clear();
    for (let k = 0; k < length; k++) if (rhs[k] != 0) whole.add(positionOf[k], scale * rhs[k]);
    this.factor.solve(whole);
    this.factor.work += (2 * this.pairs) as f64;
  }

  /** The basic variables fall by step · solved. */
  moveAlong(solved: SparseVector, step: f64): void {
    const value = this.value;
    const head = this.head;
    for (let n = 0, count = solved.count; n < count; n++) {
      const p = solved.index[n];
      value[head[p]] -= step * solved.value[p];
    }
  }

  computeColumn(variable: i32): void {
    const positionOf = this.factor.triangles.positionOf;
    const list = this.matrix[variable];
    this.column.clear();
    for (let e = list.first; e < list.end; e += ENTRY)
      this.column.add(positionOf[indexAt(e)], valueAt(e));
    this.factor.solve(this.column);
  }

  /**
   * Computes the pivot again from its row of B⁻¹. The two differ where it is only roundoff. An update
   * needs only that row of U⁻¹, so the way through L is taken only to be `thorough`.
   */
  confirms(position: i32, entering: i32, thorough: bool): bool {
    const rho = this.rho;
    let byRow: f64 = 0;
    rho.clear();
    rho.add(position, 1);
    if (thorough) {
      const positionOf = this.factor.triangles.positionOf;
      const list = this.matrix[entering];
      this.factor.solveTransposed(rho);
      for (let e = list.first; e < list.end; e += ENTRY)
        byRow += valueAt(e) * rho.value[positionOf[indexAt(e)]];
    } else {
      this.factor.solveUpperTransposed(rho);
      for (let e = this.column.halfway, end = this.column.halfwayEnd; e < end; e += ENTRY)
        byRow += valueAt(e) * rho.value[indexAt(e)];
    }
    const pivot = this.column.value[position];
    return abs(pivot - byRow) < (this.factor.updates > 0 ? 1e-7 : 1e-5) * abs(pivot);
  }

  /** After `confirms`. The variable at the position leaves for one of its bounds. */
  exchange(position: i32, entering: i32, bound: f64): void {
    const leaving = this.head[position];
    this.factor.update(position, entering, this.column, this.rho);
    this.status[entering] = BASIC;
    if (leaving < this.pairs) this.fix(leaving, bound);
    else {
      this.status[leaving] = AT_LOWER;
      this.value[leaving] = 0;
    }
  }
}
