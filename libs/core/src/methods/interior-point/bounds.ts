import type { Span } from '../../numeric/kernels/span.js';
import { type Barrier, type Direction, limitStep } from './barrier.js';
import type { NewtonSystem } from './newton-system.js';

/** The range, in units of μ, that a corrector brings each product of slack and dual back into. */
const LEAST_PRODUCT = 0.1;
const MOST_PRODUCT = 10;

/**
 * Every finite bound, as sign · x − limit = slack > 0, with slack · dual driven to μ. The slack is
 * a variable of its own, so x may start outside its bounds.
 */
export class Bounds implements Barrier {
  readonly degree: number;
  readonly column: Int32Array;
  readonly sign: Float64Array;
  readonly limit: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  private readonly span: Span;
  private readonly residual: Float64Array;
  private readonly perSlack: Float64Array;
  private readonly perDual: Float64Array;
  /** The wanted change of each product. */
  private readonly target: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly form: NewtonSystem,
    private readonly x: Float64Array,
  ) {
    const { arena, lower, upper } = form;
    let count = 0;
    for (let c = 0; c < x.length; c++)
      count += Number(lower[c] > -Infinity) + Number(upper[c] < Infinity);
    this.degree = count;
    this.span = arena.span(0, count);
    this.column = arena.integers(count);
    [this.sign, this.limit, this.slack, this.dual, this.residual] = arena.vectors(5, count);
    [this.perSlack, this.perDual, this.target, this.work] = arena.vectors(4, count);
  }

  /** The length of the slacks' residuals, each beside its slack where that is large. */
  get infeasibility(): number {
    const { span, work } = this;
    span.fill(work, 1);
    span.addScaled(work, 1, this.slack);
    span.invert(work, work);
    span.multiply(work, work, this.residual);
    return span.length(work);
  }

  /** The bounds' part of the dual objective. */
  get dualValue(): number {
    return this.span.dot(this.limit, this.dual);
  }

  /** Reads the form's bounds, which a scenario may have moved. */
  load(): void {
    const { column, sign, limit } = this;
    const { lower, upper } = this.form;
    for (let c = 0, b = 0; c < lower.length; c++) {
      if (lower[c] > -Infinity) {
        column[b] = c;
        sign[b] = 1;
        limit[b++] = lower[c];
      }
      if (upper[c] < Infinity) {
        column[b] = c;
        sign[b] = -1;
        limit[b++] = -upper[c];
      }
    }
  }

  linearise(dualResidual: Float64Array, diagonal: Float64Array): number {
    const { span, column, sign, slack, dual, residual, perSlack } = this;
    span.combine(residual, -1, this.limit, -1, slack);
    span.gatherAdd(residual, residual, sign, this.x, column);
    span.invert(perSlack, slack);
    span.invert(this.perDual, dual);
    span.scatterAdd(dualResidual, column, -1, sign, dual);
    span.scatterAdd(diagonal, column, 1, perSlack, dual);
    return span.dot(slack, dual);
  }

  /** into += each bound's part of a column's dual equation */
  addDuals(into: Float64Array, duals: Float64Array): void {
    this.span.scatterAdd(into, this.column, 1, this.sign, duals);
  }

  setTarget(mu: number, predicted?: Direction): void {
    const { span, target } = this;
    span.fill(target, mu);
    span.multiplyAdd(target, target, -1, this.slack, this.dual);
    if (predicted) span.multiplyAdd(target, target, -1, predicted.slack, predicted.dual);
  }

  /** Gondzio's corrector: also mend the products that would be outliers after the given steps. */
  recentre(mu: number, direction: Direction, primalStep: number, dualStep: number): void {
    const { slack, dual, target } = this;
    const { slack: ds, dual: dz } = direction;
    const low = LEAST_PRODUCT * mu;
    const high = MOST_PRODUCT * mu;
    for (let b = 0; b < target.length; b++) {
      const product = (slack[b] + primalStep * ds[b]) * (dual[b] + dualStep * dz[b]);
      if (product < low) target[b] += low - product;
      else if (product > high) target[b] += Math.max(high - product, -high);
    }
  }

  addToRhs(rhs: Float64Array): void {
    const { span, work } = this;
    span.multiplyAdd(work, this.target, -1, this.dual, this.residual);
    span.multiply(work, work, this.perSlack);
    span.scatterAdd(rhs, this.column, 1, this.sign, work);
  }

  complete(direction: Direction): void {
    const { span, slack, dual, perSlack } = this;
    const { slack: ds, dual: dz } = direction;
    span.gatherAdd(ds, this.residual, this.sign, direction.x, this.column);
    span.multiplyAdd(dz, this.target, -1, dual, ds);
    span.multiply(dz, dz, perSlack);
    limitStep(
      direction,
      1 / Math.abs(span.leastProduct(ds, perSlack)),
      1 / Math.abs(span.leastProduct(dz, this.perDual)),
    );
    direction.byPrimal += span.dot(ds, dual);
    direction.byDual += span.dot(slack, dz);
    direction.byBoth += span.dot(ds, dz);
  }

  advance(direction: Direction, primalStep: number, dualStep: number): void {
    this.span.addScaled(this.slack, primalStep, direction.slack);
    this.span.addScaled(this.dual, dualStep, direction.dual);
  }
}
