// What the dual and the primal method share: a basis, its values, and the steps that change them.
import { arenaTop, freeFrom } from './arena';
import { Bytes, bytes, Ints, Reals, reals } from './arrays';
import { either, larger } from './choices';
import { Factor, positionsFor } from './factor';
import { entries, ENTRY, indexAt, Lists, setEntry, valueAt } from './lists';
import { GROUP, packAll, packList } from './packing';
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Program } from './program';
import { Scaling } from './scaling';
import { SparseVector } from './sparse-vector';

/** The direction of a nonbasic variable that may move either way. */
export const FREE: i8 = 2;
/** No smaller entry of the tableau is a pivot. */
export const SMALLEST_PIVOT: f64 = 1e-9;
/** A method perturbs the problem after this many degenerate pivots in a row. */
export const PATIENCE = 50;
/** Residuals are magnified by this, so that the solves do not drop them as roundoff. */
const MAGNIFIER: f64 = 1073741824;
const LEAST_WEIGHT: f64 = 1e-4;
/** Where ρ is so many times as long as α, τ would cost a long solve for the sake of few weights. */
const LOPSIDED = 8;

/** How a step or a solve ended. A method's `Optimal` only means that all is to be checked. */
export enum Outcome {
  Running,
  Optimal,
  Infeasible,
  Unbounded,
  Stalled,
}

@unmanaged
export class Tableau {
  readonly rows: i32;
  readonly columns: i32;
  readonly size: i32;
  /** [A −I], scaled. */
  readonly byColumn: Lists;
  readonly byRow: Lists;
  readonly factor: Factor;
  readonly head: Ints;

  // By variable. A method may change the costs and bounds, until they are loaded again.
  readonly cost: Reals;
  readonly lower: Reals;
  readonly upper: Reals;
  readonly status: Bytes;
  /** +1 or −1 where a variable may rise or fall, FREE, or 0 where it is basic or fixed. */
  readonly direction: Bytes;
  /** 0 where it is basic. */
  readonly x: Reals;
  readonly reducedCosts: Reals;
  private readonly keptWeight: Reals;

  // By position.
  readonly basic: Reals;
  readonly basicLower: Reals;
  readonly basicUpper: Reals;
  /** An estimate of the squared norm of each row of B⁻¹. */
  readonly weight: Reals;
  /** ρ, the pivot's row of B⁻¹; α = B⁻¹a for the entering column; and τ = B⁻¹ρ. */
  readonly rho: SparseVector;
  readonly column: SparseVector;
  private readonly tau: SparseVector;
  private readonly whole: SparseVector;

  /** The entries of ρᵀ[A −I] for the variables that can move. */
  readonly row: usize;
  rowEnd: usize = 0;
  private readonly sums: Reals;

  primalTolerance: f64 = 0;
  dualTolerance: f64 = 0;
  /** How far Harris's tests let a value pass its limit for the sake of a larger pivot. */
  slack: f64 = 0;
  pivots: i32 = 0;
  private seed: u32 = 1;
  private readonly matrixRoom: usize;

  constructor(
    readonly program: Program,
    readonly scaling: Scaling,
  ) {
    const rows = program.rows;
    const size = program.columns + rows;
    const positions = positionsFor(rows);
    const count = program.start[program.columns] + rows;
    const byColumn = Lists.of(size);
    const factor = new Factor(byColumn, rows, program.columns, count);
    this.rows = rows;
    this.columns = program.columns;
    this.size = size;
    this.byColumn = byColumn;
    this.byRow = Lists.of(rows);
    this.factor = factor;
    this.head = factor.triangles.head;
    this.cost = reals(size);
    this.lower = reals(size);
    this.upper = reals(size);
    this.status = program.status;
    this.direction = bytes(size + GROUP);
    this.x = reals(size);
    this.reducedCosts = reals(size);
    this.keptWeight = reals(size).fill(1, size);
    this.basic = reals(positions);
    this.basicLower = reals(positions);
    this.basicUpper = reals(positions);
    this.weight = reals(positions);
    this.rho = new SparseVector(positions);
    this.column = new SparseVector(positions);
    this.tau = new SparseVector(positions);
    this.whole = new SparseVector(positions);
    this.row = entries(size + 1);
    this.sums = reals(size + GROUP);
    this.matrixRoom = entries(2 * count + 4);
  }

  get positions(): i32 {
    return this.factor.triangles.size;
  }

  /** Between 1 and 2, and the same in every run. */
  random(): f64 {
    this.seed = this.seed * 1664525 + 1013904223;
    return 1 + (this.seed as f64) / 4294967296.0;
  }

  loadMatrix(): void {
    const program = this.program;
    const unit = this.scaling.unit;
    const columns = this.columns;
    const top = arenaTop();
    let next = this.matrixRoom;
    for (let j = 0; j < this.size; j++) {
      this.byColumn[j].first = next;
      if (j >= columns) {
        setEntry(next, j - columns, -1);
        next += ENTRY;
      } else {
        for (let p = program.start[j], end = program.start[j + 1]; p < end; p++) {
          const i = program.index[p];
          if (program.value[p] == 0) continue;
          setEntry(next, i, (program.value[p] * unit[j]) / unit[columns + i]);
          next += ENTRY;
        }
      }
      this.byColumn[j].end = next;
    }
    this.byRow.empty(this.rows);
    freeFrom(next);
    this.byRow.transpose(this.rows, this.byColumn, this.size);
    freeFrom(top);
  }

  /** Gives whether any cost changed. */
  loadCosts(): bool {
    const cost = this.cost;
    const given = this.program.cost;
    const unit = this.scaling.unit;
    const scale = 1 / this.scaling.costUnit;
    let changed = 0;
    for (let j = 0, columns = this.columns, size = this.size; j < size; j++) {
      const own = j < columns ? given[j] * unit[j] * scale : 0;
      changed |= i32(own != cost[j]);
      cost[j] = own;
    }
    return changed != 0;
  }

  /** Gives false where bounds cross. */
  loadBounds(): bool {
    const program = this.program;
    const unit = this.scaling.unit;
    for (let j = 0, size = this.size; j < size; j++) {
      const lower = program.lower[j] / unit[j];
      const upper = program.upper[j] / unit[j];
      if (!(upper - lower >= 0)) return false;
      this.lower[j] = lower;
      this.upper[j] = upper;
    }
    return true;
  }

  forgetWeights(): void {
    this.keptWeight.fill(1, this.size);
    this.weight.fill(1, this.positions);
  }

  /** It voids the basic values. Gives false if the basis needed repair, which voids all others. */
  factorise(): bool {
    const head = this.head;
    for (let p = 0, end = this.positions; p < end; p++) {
      if (head[p] >= 0) this.keptWeight[head[p]] = this.weight[p];
    }
    const isRegular = this.factor.factorise(this.status);
    for (let p = 0; p < this.rows; p++) this.weight[p] = this.keptWeight[head[p]];
    return isRegular;
  }

  /**
   * Puts each nonbasic variable on a bound, and if it `flips`, a boxed one on that which its reduced
   * cost wants. Gives the largest dual violation that is left.
   */
  placeNonbasics(flips: bool): f64 {
    const status = this.status;
    const tolerance = flips ? this.dualTolerance : Infinity;
    let worst: f64 = 0;
    for (let j = 0, size = this.size; j < size; j++) {
      const d = this.reducedCosts[j];
      if (status[j] == BASIC) {
        this.x[j] = 0;
        this.direction[j] = 0;
      } else if (this.upper[j] < Infinity) {
        const isBoxed = this.lower[j] > -Infinity;
        this.setOnBound(j, !isBoxed || (status[j] == AT_UPPER ? d <= tolerance : d < -tolerance));
        const gain = -(this.direction[j] as f64) * d;
        if (gain > worst) worst = gain;
      } else if (this.lower[j] > -Infinity) {
        this.setOnBound(j, false);
        if (-d > worst) worst = -d;
      } else {
        status[j] = AT_ZERO;
        this.direction[j] = FREE;
        this.x[j] = 0;
        if (abs(d) > worst) worst = abs(d);
      }
    }
    return worst;
  }

  @inline
  setOnBound(j: i32, isUp: bool): void {
    this.x[j] = isUp ? this.upper[j] : this.lower[j];
    this.status[j] = isUp ? AT_UPPER : AT_LOWER;
    this.direction[j] = this.lower[j] == this.upper[j] ? 0 : isUp ? -1 : 1;
  }

  computePrimal(): void {
    const head = this.head;
    for (let p = 0, end = this.positions; p < end; p++) {
      this.basic[p] = 0;
      this.basicLower[p] = head[p] < 0 ? -Infinity : this.lower[head[p]];
      this.basicUpper[p] = head[p] < 0 ? Infinity : this.upper[head[p]];
    }
    this.correctPrimal(1);
  }

  refinePrimal(): void {
    this.correctPrimal(MAGNIFIER);
  }

  /** How far a basic variable is from its bounds, or 0 within the tolerance. */
  @inline
  violation(position: i32): f64 {
    const value = this.basic[position];
    const below = this.basicLower[position] - value;
    const above = value - this.basicUpper[position];
    const excess = larger(below, above);
    return either(excess > this.primalTolerance * (1 + abs(value)), excess, 0);
  }

  isPrimalFeasible(): bool {
    for (let p = 0, end = this.positions; p < end; p++) if (this.violation(p) > 0) return false;
    return true;
  }

  /** Computes the prices and reduced costs, and refines them where a basic variable's is not zero. */
  computeDual(isRefined: bool): void {
    const head = this.head;
    const d = this.reducedCosts.copy(this.cost, this.size);
    const end = this.positions;
    this.correctDual(1);
    let isRough = false;
    for (let p = 0; p < end && isRefined && !isRough; p++) {
      isRough = head[p] >= 0 && abs(d[head[p]]) > 1e-15 * abs(this.cost[head[p]]);
    }
    if (isRough) this.correctDual(MAGNIFIER);
    for (let p = 0; p < end; p++) if (head[p] >= 0) d[head[p]] = 0;
  }

  /** Computes ρ, and gives its squared norm. */
  computeRho(position: i32): f64 {
    const rho = this.rho;
    rho.clear();
    rho.add(position, 1);
    this.factor.solveTransposed(rho);
    return rho.squaredNorm();
  }

  /** PRICE: computes `row` from ρ. */
  computeRow(): void {
    const rho = this.rho;
    const rowAt = this.factor.triangles.rowAt;
    const sums = this.sums;
    const direction = this.direction;
    let work: usize = 0;
    for (let k = 0; k < rho.count; k++) {
      const p = rho.index[k];
      work += SparseVector.addScaled(this.byRow[rowAt[p]], rho.value[p], sums);
    }
    let out = this.row;
    if (work * 4 > (this.size as usize) * ENTRY) out = packAll(out, this.size, sums, direction);
    else {
      for (let k = 0; k < rho.count; k++) {
        out = packList(out, this.byRow[rowAt[rho.index[k]]], sums, direction);
      }
    }
    this.rowEnd = out;
    this.factor.work += ((work + 3 * (out - this.row)) / ENTRY) as f64;
  }

  computeColumn(j: i32): void {
    this.column.clear();
    this.addColumn(j, 1, this.column);
    this.factor.solve(this.column);
  }

  addColumn(j: i32, amount: f64, into: SparseVector): void {
    const positionOf = this.factor.triangles.positionOf;
    for (let e = this.byColumn[j].first, end = this.byColumn[j].end; e < end; e += ENTRY) {
      into.add(positionOf[indexAt(e)], amount * valueAt(e));
    }
  }

  /** ρ and α each give the pivot, and they differ once the updates have decayed. */
  isAccurate(position: i32, entering: i32): bool {
    const positionOf = this.factor.triangles.positionOf;
    const list = this.byColumn[entering];
    let byRow: f64 = 0;
    for (let e = list.first; e < list.end; e += ENTRY) {
      byRow += valueAt(e) * this.rho.value[positionOf[indexAt(e)]];
    }
    const pivot = this.column.value[position];
    return abs(pivot - byRow) < (this.factor.updates > 0 ? 1e-8 : 1e-3) * abs(pivot);
  }

  /** wᵢ ← wᵢ − 2κτᵢ + κ²wᵣ, where κ = αᵢ / αᵣ (Forrest and Goldfarb, 1992). */
  updateWeights(position: i32, norm: f64): void {
    const rho = this.rho;
    const tau = this.tau;
    const column = this.column;
    const weight = this.weight;
    const inverse = 1 / column.value[position];
    const isExact = column.count > 1 && rho.count < LOPSIDED * column.count;
    if (isExact) {
      tau.clear();
      for (let k = 0; k < rho.count; k++) tau.add(rho.index[k], rho.value[rho.index[k]]);
      this.factor.solve(tau);
    }
    for (let k = 0, count = column.count; k < count; k++) {
      const p = column.index[k];
      const kappa = column.value[p] * inverse;
      const updated = isExact
        ? weight[p] + kappa * (kappa * norm - 2 * tau.value[p])
        : larger(weight[p], kappa * kappa * norm);
      weight[p] = larger(LEAST_WEIGHT, updated);
    }
    weight[position] = max(LEAST_WEIGHT, norm * inverse * inverse);
  }

  /** d ← d − step · row */
  moveDual(step: f64): void {
    if (step == 0) return;
    const d = this.reducedCosts;
    for (let e = this.row, end = this.rowEnd; e < end; e += ENTRY)
      d[indexAt(e)] -= step * valueAt(e);
  }

  /** Ends a pivot whose steps have been taken. Gives the entering variable's position. */
  exchange(position: i32, entering: i32, leavesUp: bool, primalStep: f64, dualStep: f64): i32 {
    const leaving = this.head[position];
    const fresh = this.factor.update(position, entering, this.column, this.rho);
    this.basic[fresh] = this.x[entering] + primalStep;
    this.basicLower[fresh] = this.lower[entering];
    this.basicUpper[fresh] = this.upper[entering];
    this.weight[fresh] = this.weight[position];
    this.basicLower[position] = -Infinity;
    this.basicUpper[position] = Infinity;
    this.setOnBound(leaving, leavesUp);
    this.reducedCosts[leaving] = -dualStep;
    this.status[entering] = BASIC;
    this.direction[entering] = 0;
    this.x[entering] = this.reducedCosts[entering] = 0;
    this.pivots++;
    return fresh;
  }

  /** Corrects the basic variables by the residual of A x − s = 0. */
  private correctPrimal(magnifier: f64): void {
    const whole = this.whole;
    const head = this.head;
    const x = this.x;
    const residual = this.sums;
    const positionOf = this.factor.triangles.positionOf;
    for (let j = 0, size = this.size; j < size; j++) {
      if (x[j] != 0) SparseVector.addScaled(this.byColumn[j], x[j], residual);
    }
    for (let p = 0, end = this.positions; p < end; p++) {
      if (this.basic[p] != 0 && head[p] >= 0)
        SparseVector.addScaled(this.byColumn[head[p]], this.basic[p], residual);
    }
    whole.clear();
    for (let i = 0; i < this.rows; i++) {
      if (residual[i] != 0) whole.add(positionOf[i], magnifier * residual[i]);
      residual[i] = 0;
    }
    this.factor.solve(whole);
    const scale = 1 / magnifier;
    for (let k = 0; k < whole.count; k++) {
      this.basic[whole.index[k]] -= scale * whole.value[whole.index[k]];
    }
  }

  /** Corrects the prices by the basic variables' reduced costs. */
  private correctDual(magnifier: f64): void {
    const whole = this.whole;
    const head = this.head;
    const d = this.reducedCosts;
    const rowAt = this.factor.triangles.rowAt;
    whole.clear();
    for (let p = 0, end = this.positions; p < end; p++) {
      if (head[p] >= 0 && d[head[p]] != 0) whole.add(p, magnifier * d[head[p]]);
    }
    this.factor.solveTransposed(whole);
    const scale = -1 / magnifier;
    for (let k = 0; k < whole.count; k++) {
      const p = whole.index[k];
      SparseVector.addScaled(this.byRow[rowAt[p]], scale * whole.value[p], d);
    }
  }
}
