import {
  ComplementarityProblem,
  INFEASIBLE,
  OPTIMAL,
  RUNNING,
} from '../../numeric/pivoting/index.js';
import type { SparseMatrix } from '../../numeric/sparse.js';
import type { Iterate } from '../common/standard-form.js';
import type { NewtonSystem } from './newton-system.js';

/** How far τ may move from the one that the matrix was scaled by. */
const DRIFT = 1e3;
/** What an interior step costs on the smallest model, in matrix entries. */
const STEP_OVERHEAD = 2e4;
const NEAR_BOUND = 1e-9;

/**
 * An active-set method for at most one norm. With τ = ‖σx‖ / weight, the optimum also minimises
 * c·x + ½‖σx‖² / τ, whose conditions are linear but for which columns are on their bounds. It keeps their
 * LU from one scenario to the next, and changes one or two columns a pivot. So it is the quickest way
 * where few change, however flat or degenerate the model is.
 */
export class Pivoting {
  readonly iterate: Iterate;
  private readonly problem: ComplementarityProblem;
  /** Aᵀπ */
  private readonly paid: Float64Array;
  /** About as many of its entries as it goes through in the time of an interior step. */
  private readonly stepWork: number;
  private loaded?: SparseMatrix;
  /** That of the start. The compiled method finds κ, the present τ over this one. */
  private tau = NaN;

  constructor(private readonly form: NewtonSystem) {
    this.iterate = form.newIterate();
    this.paid = form.arena.reals(form.columns);
    const { system, columns } = form;
    this.stepWork =
      system.factorWork +
      4 * system.cholesky.solveWork +
      8 * system.productWork +
      30 * columns +
      STEP_OVERHEAD;
    this.problem = new ComplementarityProblem(form.matrix);
  }

  /** Its work so far, in interior steps. */
  get effort(): number {
    return this.problem.entries.work() / this.stepWork;
  }

  release(): void {
    this.problem.release();
  }

  /** Takes its basis from `iterate`. Returns false where the norm vanishes there. */
  start(): boolean {
    const { form, problem } = this;
    const { x, prices, u } = this.iterate;
    this.roundToBounds();
    const curved = form.arena.span(form.firstCurved, form.columns);
    curved.multiply(u, form.sigma, x);
    this.tau = form.blocks.length > 0 ? curved.length(u) / this.weight : 1;
    if (!(this.tau > 1e-9 && this.tau < Infinity)) return false;
    this.loaded = undefined;
    this.load();
    problem.x.set(x);
    problem.y.set(prices);
    problem.entries.startAtPoint();
    return true;
  }

  /** Turns to the form's present numbers, from the last basis. */
  begin(tolerance: number): void {
    this.load();
    const radius = this.form.blocks.length > 0 ? this.weight * Math.sqrt(this.tau) : 0;
    this.problem.entries.begin(radius, tolerance);
  }

  /**
   * Goes on for about this effort. `settled` means that `iterate` is optimal, as far as can be told in
   * the form's units, and `infeasible` that its prices are Farkas multipliers.
   */
  advance(effort: number): 'moving' | 'settled' | 'infeasible' | 'lost' {
    const { form, problem } = this;
    const outcome = problem.advance(effort * this.stepWork);
    if (outcome === RUNNING) return 'moving';
    if (outcome === INFEASIBLE) {
      this.iterate.prices.set(problem.y);
      return 'infeasible';
    }
    const kappa = problem.entries.kappa();
    if (outcome !== OPTIMAL || !(kappa < DRIFT && kappa > 1 / DRIFT)) return 'lost';
    const { x, prices, u } = this.iterate;
    x.set(problem.x);
    prices.set(problem.y);
    form.overRows.scale(prices, 1 / kappa, prices);
    form.overColumns.multiply(u, form.sigma, x);
    form.overColumns.scale(u, 1 / (kappa * this.tau), u);
    return 'settled';
  }

  /** Of a column's distance from a bound and its reduced cost, the smaller is taken for 0. */
  private roundToBounds(): void {
    const { overColumns, system, cost, sigma, lower, upper } = this.form;
    const { x, prices, u } = this.iterate;
    overColumns.multiplyAdd(u, cost, 1, sigma, u);
    system.transposedProduct(prices, this.paid);
    for (let c = 0; c < x.length; c++) {
      const reduced = u[c] - this.paid[c];
      const rounding = NEAR_BOUND * (1 + Math.abs(x[c]));
      if (x[c] - lower[c] < Math.max(rounding, reduced)) x[c] = lower[c];
      else if (upper[c] - x[c] < Math.max(rounding, -reduced)) x[c] = upper[c];
    }
  }

  private get weight(): number {
    return this.form.termOf(this.form.blocks[0]).weight;
  }

  private load(): void {
    const { form, problem } = this;
    problem.cost.set(form.cost);
    problem.rhs.set(form.rhs);
    problem.lower.set(form.lower);
    problem.upper.set(form.upper);
    if (this.loaded === form.matrix) return;
    const { index, value } = (this.loaded = form.matrix);
    const { placeOf } = form.system;
    for (let p = 0; p < index.length; p++) problem.index[p] = placeOf[index[p]];
    problem.value.set(value);
    for (let c = form.firstCurved; c < form.columns; c++)
      problem.curvature[c] = form.sigma[c] ** 2 / this.tau;
    problem.entries.matrixChanged();
  }
}
