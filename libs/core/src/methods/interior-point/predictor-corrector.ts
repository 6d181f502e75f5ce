import type { Barrier, Direction, TermBarrier } from './barrier.js';
import { Bounds } from './bounds.js';
import { Cone, coneSpace } from './cone.js';
import type { Iterate } from '../common/standard-form.js';
import type { NewtonSystem } from './newton-system.js';
import { RowCones } from './row-cones.js';
import { SmoothTerm } from './smooth-term.js';
import { StepEquations } from './step-equations.js';

/** The curvature of a free column, as a share of what a bound at its own distance would regularisation. */
const FREE_CURVATURE = 1e-2;
const LEAST_CURVATURE = 1e-14;
/** As shares of the factor's diagonal. */
const LEAST_DAMPING = 1e-15;
/** A height's negative weight leaves more rounding in the factor. */
const LEAST_WITH_ROW_CONES = 5e-14;
const MOST_DAMPING = 1e-9;
const DAMPING_FACTOR = 30;
/** The share of the way to the boundary that a step goes: more, the better the predictor did. */
const LEAST_SHARE = 0.99;
const MOST_SHARE = 0.9999;
/** A step shorter than this is worth a corrector, however cheap the factor. */
const SHORT_STEP = 0.5;

/** How far an iterate is from optimal, in the form's units. */
export interface Residuals {
  readonly value: number;
  readonly gap: number;
  readonly primalResidual: number;
  readonly dualResidual: number;
}

/** A primal-dual interior method: Mehrotra's predictor and corrector, then Gondzio's correctors. */
export class PredictorCorrector {
  readonly iterate: Iterate;
  readonly bounds: Bounds;
  readonly terms: readonly TermBarrier[];
  /** Those of the terms that are norms. */
  readonly cones: Cone[] = [];
  readonly rowCones?: RowCones;
  readonly equations: StepEquations;
  /** The gap on the central path, in units of μ. */
  readonly degree: number;
  /** c + σu − Aᵀπ, less the bounds' duals. */
  readonly dualResidual: Float64Array;
  readonly primalResidual: Float64Array;
  /** Σ slack · dual over every barrier. */
  gap = NaN;
  /** That of the last step. */
  direction: Direction;
  /** Free for other uses between steps. */
  spare: Direction;
  private readonly barriers: readonly Barrier[];
  private readonly correctors: number;
  private damping = LEAST_DAMPING;

  constructor(readonly form: NewtonSystem) {
    const { arena, columns, rows, system } = form;
    const space = coneSpace(form);
    this.iterate = form.newIterate();
    this.bounds = new Bounds(form, this.iterate.x);
    this.terms = form.blocks.map((block, k) => {
      if (!form.termOf(block).outer.cone)
        return new SmoothTerm(form, this.iterate, space.rankOne, block);
      return this.cones[this.cones.push(new Cone(form, this.iterate, space, k)) - 1];
    });
    this.dualResidual = arena.reals(columns);
    if (form.rowBlocks.length > 0)
      this.rowCones = new RowCones(form, this.iterate, space, this.bounds, this.dualResidual);
    this.barriers = [this.bounds, ...this.terms, ...(this.rowCones ? [this.rowCones] : [])];
    this.degree = Math.max(
      1,
      this.barriers.reduce((sum, { degree }) => sum + degree, 0),
    );
    this.equations = new StepEquations(form, this.terms, space.rankOne, this.rowCones);
    this.primalResidual = arena.reals(rows);
    this.direction = this.newDirection();
    this.spare = this.newDirection();
    // A corrector saves about a tenth of the steps, so it pays only where factoring is the cost.
    const solveWork = system.cholesky.solveWork + 3 * system.productWork + 12 * columns;
    this.correctors = Math.min(4, Math.floor(Math.log2(1 + system.factorWork / solveWork)));
  }

  /** Must come before each step. */
  measure(): Residuals {
    const { form, dualResidual, primalResidual } = this;
    const { overColumns, overRows, cost } = form;
    const { diagonal } = this.equations;
    const { x, prices } = this.iterate;
    form.findResidual(x, form.rhs, primalResidual);
    form.system.transposedProduct(prices, dualResidual);
    overColumns.combine(dualResidual, 1, cost, -1, dualResidual);
    overColumns.fill(diagonal, 0);
    this.gap = 0;
    for (const barrier of this.barriers) this.gap += barrier.linearise(dualResidual, diagonal);
    const risk = this.terms.reduce((sum, term) => sum + term.value, 0);
    return {
      value: overColumns.dot(cost, x) + risk,
      gap: this.gap,
      primalResidual: overRows.length(primalResidual) + this.bounds.infeasibility,
      dualResidual: overColumns.length(dualResidual),
    };
  }

  /**
   * A feasible x has bᵀπ + Σ limit · dual ≤ ‖Aᵀπ + duals‖ ‖x‖. This is how many times longer than the
   * iterate that makes any such x: it grows without end where there is none. After `measure`.
   */
  get divergence(): number {
    const { form, bounds, iterate } = this;
    const dualValue = form.overRows.dot(form.rhs, iterate.prices) + bounds.dualValue;
    if (this.rowCones || !(dualValue > 0)) return 0;
    const { x: sum } = this.spare;
    form.overColumns.combine(sum, 1, form.cost, -1, this.dualResidual);
    form.overColumns.multiplyAdd(sum, sum, 1, form.sigma, iterate.u);
    return dualValue / (form.overColumns.length(sum) * (1 + form.overColumns.length(iterate.x)));
  }

  step(): void {
    const mu = this.gap / this.degree;
    const residual = this.form.overRows.length(this.primalResidual);
    // A step need only be right beside the error that it sets out to remove.
    const accuracy = Math.max(residual / 100, Math.min(1e-6, mu / 100), 1e-12);
    this.weigh(mu);
    const predicted = this.predict(100 * accuracy);
    const ratio = this.gapAfter(predicted) / this.gap || 0;
    const target = mu * Math.min(1, Math.max(1e-6, ratio ** 3));
    for (const barrier of this.barriers) barrier.setTarget?.(target, predicted);
    this.solve(this.direction, accuracy);
    this.correct(target, accuracy);
    this.advance(Math.max(LEAST_SHARE, Math.min(MOST_SHARE, 1 - ratio)));
  }

  private weigh(mu: number): void {
    const { diagonal, weights } = this.equations;
    const { x } = this.iterate;
    const regularise = (first: number, last: number): void => {
      for (let c = first; c < last; c++) {
        diagonal[c] = (diagonal[c] || (FREE_CURVATURE * mu) / (1 + x[c] * x[c])) + LEAST_CURVATURE;
        weights[c] = 1 / diagonal[c];
      }
    };
    regularise(0, this.form.firstCurved);
    for (const term of this.terms) {
      // A homogeneous term has no curvature along x, where a cone's barrier has.
      if (term.degree === 0) regularise(term.block.first, term.block.last);
      term.invert(diagonal, weights);
    }
    this.rowCones?.invert(diagonal, weights);
  }

  /**
   * Near the end, rounding can leave a pivot so small that the factor is useless. Damping mends
   * that but slows the last digits, so it rises only for as long as it helps.
   */
  private predict(accuracy: number): Direction {
    for (const barrier of this.barriers) barrier.setTarget?.(0);
    this.damping = Math.max(this.rowCones ? LEAST_WITH_ROW_CONES : LEAST_DAMPING, this.damping / 3);
    for (let before = Infinity; ; this.damping *= DAMPING_FACTOR) {
      this.equations.factor(this.damping);
      const residual = this.solve(this.spare, accuracy);
      if (residual <= 100 * accuracy || this.damping > MOST_DAMPING) return this.spare;
      if (residual > before / 2 && residual < 1e-3) {
        this.damping /= DAMPING_FACTOR ** 2;
        return this.spare;
      }
      before = residual;
    }
  }

  /** Returns the direction's residual in the equations. */
  private solve(direction: Direction, accuracy: number): number {
    this.form.overColumns.scale(direction.x, -1, this.dualResidual);
    for (const barrier of this.barriers) barrier.addToRhs(direction.x);
    const residual = this.equations.solve(
      direction.x,
      direction.prices,
      this.primalResidual,
      accuracy,
    );
    direction.primalStep = direction.dualStep = Infinity;
    direction.byPrimal = direction.byDual = direction.byBoth = 0;
    for (const barrier of this.barriers) barrier.complete(direction);
    return residual;
  }

  private correct(target: number, accuracy: number): void {
    const length = ({ primalStep, dualStep }: Direction): number =>
      Math.min(1, primalStep) + Math.min(1, dualStep);
    const longer = (step: number): number => Math.min(1, 1.3 * step + 0.2);
    const shortest = Math.min(this.direction.primalStep, this.direction.dualStep);
    const most = this.correctors + (shortest < SHORT_STEP ? 1 : 0);
    for (
      let round = 0;
      round < most && this.bounds.degree > 0 && length(this.direction) < 1.8;
      round++
    ) {
      const old = this.direction;
      this.bounds.recentre(target, old, longer(old.primalStep), longer(old.dualStep));
      this.solve(this.spare, accuracy);
      if (!(length(this.spare) > 1.01 * length(old))) return;
      this.direction = this.spare;
      this.spare = old;
    }
  }

  private gapAfter({ primalStep, dualStep, byPrimal, byDual, byBoth }: Direction): number {
    const primal = Math.min(1, primalStep);
    const dual = Math.min(1, dualStep);
    return Math.max(0, this.gap + primal * byPrimal + dual * byDual + primal * dual * byBoth);
  }

  private advance(share: number): void {
    const { direction, iterate, form } = this;
    const primal = Math.min(1, share * direction.primalStep);
    const dual = Math.min(1, share * direction.dualStep);
    form.overColumns.addScaled(iterate.x, primal, direction.x);
    form.overRows.addScaled(iterate.prices, dual, direction.prices);
    for (const barrier of this.barriers) barrier.advance(direction, primal, dual);
  }

  private newDirection(): Direction {
    const { arena, columns, rows } = this.form;
    const [x, y, u] = arena.vectors(3, columns);
    const [slack, dual] = arena.vectors(2, this.bounds.degree);
    const vectors = {
      x,
      y,
      u,
      slack,
      dual,
      prices: arena.reals(rows),
      height: arena.reals(this.terms.length),
    };
    return {
      ...vectors,
      primalStep: NaN,
      dualStep: NaN,
      byPrimal: NaN,
      byDual: NaN,
      byBoth: NaN,
    };
  }
}
