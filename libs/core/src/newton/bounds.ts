import type { Barrier, Direction } from './barrier.js';
import type { Form } from './form.js';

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
  /** The largest miss of a slack, and Σ limit · dual, as of `linearise`. */
  infeasibility = 0;
  dualValue = 0;
  private readonly miss: Float64Array;
  private readonly perSlack: Float64Array;
  /** The wanted change of each product. */
  private readonly target: Float64Array;

  constructor(
    private readonly form: Form,
    private readonly x: Float64Array,
  ) {
    const { arena, lower, upper } = form;
    let count = 0;
    for (let c = 0; c < x.length; c++)
      count += Number(lower[c] > -Infinity) + Number(upper[c] < Infinity);
    this.degree = count;
    this.column = arena.integers(count);
    [this.sign, this.limit, this.slack, this.dual, this.miss, this.perSlack, this.target] =
      Array.from({ length: 7 }, () => arena.reals(count));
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

  linearise(residual: Float64Array, diagonal: Float64Array): number {
    const { x, column, sign, limit, slack, dual, miss, perSlack } = this;
    let gap = 0;
    let worst = 0;
    let value = 0;
    for (let b = 0; b < column.length; b++) {
      const c = column[b];
      const inverse = 1 / slack[b];
      const off = sign[b] * x[c] - limit[b] - slack[b];
      perSlack[b] = inverse;
      miss[b] = off;
      if (Math.abs(off) > worst * (1 + slack[b])) worst = Math.abs(off) / (1 + slack[b]);
      residual[c] -= sign[b] * dual[b];
      diagonal[c] += dual[b] * inverse;
      gap += slack[b] * dual[b];
      value += limit[b] * dual[b];
    }
    this.infeasibility = worst;
    this.dualValue = value;
    return gap;
  }

  aim(mu: number, predicted?: Direction): void {
    const { slack, dual, target } = this;
    if (!predicted) {
      for (let b = 0; b < target.length; b++) target[b] = mu - slack[b] * dual[b];
      return;
    }
    const { slack: slackMove, dual: dualMove } = predicted;
    for (let b = 0; b < target.length; b++) {
      target[b] = mu - slack[b] * dual[b] - slackMove[b] * dualMove[b];
    }
  }

  /** Gondzio's corrector: also mend the products that would be outliers after the given steps. */
  recentre(mu: number, direction: Direction, primalStep: number, dualStep: number): void {
    const { slack, dual, target } = this;
    const low = LEAST_PRODUCT * mu;
    const high = MOST_PRODUCT * mu;
    for (let b = 0; b < target.length; b++) {
      const product =
        (slack[b] + primalStep * direction.slack[b]) * (dual[b] + dualStep * direction.dual[b]);
      if (product < low) target[b] += low - product;
      else if (product > high) target[b] += Math.max(high - product, -high);
    }
  }

  pull(rhs: Float64Array): void {
    const { column, sign, dual, miss, perSlack, target } = this;
    for (let b = 0; b < column.length; b++) {
      rhs[column[b]] += sign[b] * (target[b] - dual[b] * miss[b]) * perSlack[b];
    }
  }

  follow(direction: Direction): void {
    const { column, sign, slack, dual, miss, perSlack, target } = this;
    const { x: move, slack: slackMove, dual: dualMove } = direction;
    let { primalReach, dualReach, byPrimal, byDual, byBoth } = direction;
    for (let b = 0; b < column.length; b++) {
      const ds = sign[b] * move[column[b]] + miss[b];
      const dz = (target[b] - dual[b] * ds) * perSlack[b];
      slackMove[b] = ds;
      dualMove[b] = dz;
      if (slack[b] + primalReach * ds < 0) primalReach = -slack[b] / ds;
      if (dual[b] + dualReach * dz < 0) dualReach = -dual[b] / dz;
      byPrimal += ds * dual[b];
      byDual += slack[b] * dz;
      byBoth += ds * dz;
    }
    Object.assign(direction, { primalReach, dualReach, byPrimal, byDual, byBoth });
  }

  advance(direction: Direction, primalStep: number, dualStep: number): void {
    this.form.arena.addScaled(this.slack, direction.slack, primalStep);
    this.form.arena.addScaled(this.dual, direction.dual, dualStep);
  }
}
