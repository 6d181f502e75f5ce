import type { Form, Iterate } from './form.js';
import { bestStep } from './line-search.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);
/** The least curvature of a column, as a share of the norm's typical one. */
const PROXIMAL = E('PROX', 1e-6);
/** The weight of a column at its bound, which keeps the factor regular, as a share of the rest's. */
const LEAST_GIVE = E('GIVE', 1e-9);
const MOST_GIVE = E('MGIVE', 1e-2);
const UP = E('UP', 1),
  DOWN = E('DOWN', 1e-2),
  PD = E('PD', 1),
  V = E('V', 0);
const EXACT = 1e-11;

/**
 * Newton's method on the prices, for at most one norm, from a point near the optimum.
 *
 * With τ = ‖σx‖ / weight, the optimum also minimises τ c·x + ½‖σx‖². A small proximal term
 * ½ρ(x − x̂)² gives every column curvature, and then pricing at λ = τπ has a closed form:
 * x = clip(v), v = (Aᵀλ − τc + ρx̂) / (σ² + ρ). While the same columns are off their bounds, x is
 * linear in λ and τ, so one step solves A x = b and the equation for τ together, and exactly.
 */
export class Semismooth {
  readonly iterate: Iterate;
  private readonly v: Float64Array;
  private readonly curvature: Float64Array;
  private readonly inverse: Float64Array;
  private readonly anchor: Float64Array;
  /** Those of the present factor, which is kept for as long as they stay the same. */
  private readonly weights: Float64Array;
  private readonly free: Uint8Array;
  private readonly lambda: Float64Array;
  private readonly miss: Float64Array;
  /** The moves of λ and v that mend A x = b, and those that go with a unit rise of τ. */
  private readonly mendPrices: Float64Array;
  private readonly mend: Float64Array;
  private readonly risePrices: Float64Array;
  private readonly rise: Float64Array;
  private tau = 1;
  private typical = 0;
  private give = LEAST_GIVE;
  private factored = -1;
  private steps = 0;

  constructor(private readonly form: Form) {
    const { arena, columns, rows, system } = form;
    this.iterate = form.newIterate();
    [this.v, this.curvature, this.inverse, this.anchor, this.mend, this.rise] = Array.from(
      { length: 6 },
      () => arena.reals(columns),
    );
    [this.lambda, this.miss, this.mendPrices, this.risePrices] = Array.from({ length: 4 }, () =>
      arena.reals(rows),
    );
    this.weights = arena.reals(system.columns);
    this.free = new Uint8Array(columns);
  }

  static serves(form: Form): boolean {
    return form.blocks.length <= 1;
  }

  /**
   * Starts from `iterate`, taking the columns that are strictly inside their bounds to stay so.
   * Returns false where the norm vanishes there, since τ is then zero.
   */
  start(): boolean {
    const { form, v, curvature, inverse, anchor, lambda, free } = this;
    const { arena, cost, lower, upper, sigma } = form;
    const { x, prices, u } = this.iterate;
    let [squares, amounts, duals] = [0, 0, 0];
    for (let c = form.blocks.at(0)?.first ?? x.length; c < x.length; c++) {
      squares += (sigma[c] * x[c]) ** 2;
      amounts += x[c] * x[c];
      duals += u[c] * u[c];
    }
    const tau = (this.tau = form.blocks.length > 0 ? Math.sqrt(squares / duals) : 1);
    if (!(tau > 1e-9 && tau < Infinity)) return false;
    // A power of 4, so that neighbours agree on it and share a factor.
    this.typical = 4 ** Math.round(Math.log2(squares / amounts || 1) / 2);
    const least = PROXIMAL * this.typical;
    arena.clear(lambda);
    arena.addScaled(lambda, prices, tau);
    form.system.transposedProduct(lambda, v);
    for (let c = 0; c < x.length; c++) {
      const own = sigma[c] * sigma[c];
      curvature[c] = Math.max(own, least);
      inverse[c] = 1 / curvature[c];
      free[c] = Number(x[c] > lower[c] && x[c] < upper[c]);
      anchor[c] = Math.min(upper[c], Math.max(lower[c], x[c]));
      v[c] = (v[c] - tau * cost[c] + (curvature[c] - own) * anchor[c]) * inverse[c];
      x[c] = free[c] ? v[c] : anchor[c];
    }
    this.findMiss();
    this.give = LEAST_GIVE;
    this.steps = 0;
    return true;
  }

  /** Returns whether `iterate` is now optimal, as far as can be told in the form's units. */
  step(): boolean {
    const { form, v, lambda, mend, mendPrices, rise, risePrices } = this;
    const { arena } = form;
    this.factor();
    this.findMoves();
    const change = this.changeOfTau();
    let step = 1;
    if (this.steps++ >= PD) step = this.search(change);
    else arena.addScaled(v, rise, change);
    arena.addScaled(v, mend, step);
    arena.addScaled(lambda, risePrices, change);
    arena.addScaled(lambda, mendPrices, step);
    this.tau += change;
    // Short steps mean that the columns at their bounds matter more than the factor assumed.
    if (step < 0.5) this.give = Math.min(MOST_GIVE, (UP * this.give) / Math.max(step, 1e-9));
    else this.give = Math.max(LEAST_GIVE, DOWN * this.give);
    const error = this.settle(step > 0.5);
    if (V)
      console.log(
        '  ssn',
        this.steps,
        step.toExponential(1),
        this.give.toExponential(1),
        error.toExponential(1),
        (change / this.tau).toExponential(1),
        this.free.reduce((a, b) => a + b),
      );
    if (!(error <= EXACT)) return false;
    this.publish();
    return true;
  }

  private factor(): void {
    const { weights, inverse, free } = this;
    const { system } = this.form;
    const held = this.give / this.typical;
    let changed = this.factored !== system.version;
    for (let c = 0; c < free.length; c++) {
      const weight = free[c] ? inverse[c] : held;
      if (weight !== weights[c]) changed = true;
      weights[c] = weight;
    }
    if (changed) system.factor(weights, 0);
    this.factored = system.version;
  }

  private findMoves(): void {
    const { mend, mendPrices, rise, risePrices, inverse, weights } = this;
    const { arena, system, cost } = this.form;
    arena.copy(mendPrices, this.miss);
    system.cholesky.solve(mendPrices);
    system.transposedProduct(mendPrices, mend);
    // Relative to λ/τ, whose reduced costs are small: the factor's errors then weigh little.
    const { v, curvature, anchor, free, tau } = this;
    const { sigma } = this.form;
    for (let c = 0; c < rise.length; c++) {
      mend[c] *= inverse[c];
      rise[c] = free[c] ? weights[c] * cost[c] : 0;
    }
    arena.clear(risePrices);
    arena.addScaled(risePrices, this.lambda, 1 / tau);
    for (let c = 0; c < rise.length; c++) {
      rise[c] = free[c] ? (anchor[c] * (1 - (sigma[c] * sigma[c]) / curvature[c]) - v[c]) / tau : 0;
    }
    const { prices } = this.iterate;
    arena.clear(prices);
    system.addProduct(rise, prices);
    system.cholesky.solve(prices);
    arena.addScaled(risePrices, prices, 1);
    system.transposedProduct(risePrices, rise);
    for (let c = 0; c < rise.length; c++) rise[c] = (rise[c] - cost[c]) * inverse[c];
  }

  /** Solves ‖σ(x + mend + δ · rise)‖ = weight · (τ + δ) over the free columns, for δ. */
  private changeOfTau(): number {
    const { form, mend, rise, free, tau } = this;
    const block = form.blocks.at(0);
    if (!block) return 0;
    const { sigma } = form;
    const { x } = this.iterate;
    const squaredWeight = form.weightOf(block) ** 2;
    let [a, b, c] = [-squaredWeight, -squaredWeight * tau, -squaredWeight * tau * tau];
    for (let j = block.first; j < block.last; j++) {
      const y = sigma[j] * (free[j] ? x[j] + mend[j] : x[j]);
      const slope = free[j] ? sigma[j] * rise[j] : 0;
      a += slope * slope;
      b += slope * y;
      c += y * y;
    }
    const divisor = Math.sqrt(b * b - a * c) - b;
    const change = divisor > 0 ? c / divisor : Math.sign(c) * tau;
    return Math.min(tau, Math.max(-tau / 2, change));
  }

  /** Moves v with τ, and then finds how far to go along `mend`. */
  private search(change: number): number {
    const { form, v, mend, rise, curvature } = this;
    const { lower, upper } = form;
    const { x } = this.iterate;
    let slope = form.arena.dot(this.mendPrices, this.miss);
    for (let c = 0; c < v.length; c++) {
      const moved = (v[c] += change * rise[c]);
      const clipped = moved < lower[c] ? lower[c] : moved > upper[c] ? upper[c] : moved;
      slope -= curvature[c] * mend[c] * (clipped - x[c]);
    }
    return bestStep(form, v, mend, curvature, slope);
  }

  /** Prices every column at the new v. Returns the largest error that is left. */
  private settle(reanchor: boolean): number {
    const { form, v, anchor, curvature, inverse, free, tau } = this;
    const { lower, upper, sigma } = form;
    const { x } = this.iterate;
    let squares = 0;
    let drag = 0;
    for (let c = 0; c < v.length; c++) {
      const proximal = curvature[c] - sigma[c] * sigma[c];
      let amount = v[c] < lower[c] ? lower[c] : v[c] > upper[c] ? upper[c] : v[c];
      if (proximal > 0) drag = Math.max(drag, proximal * Math.abs(amount - anchor[c]));
      x[c] = amount;
      free[c] = amount > lower[c] && amount < upper[c] ? 1 : 0;
      squares += (sigma[c] * amount) ** 2;
    }
    const block = form.blocks.at(0);
    const unmatched = block ? Math.abs(Math.sqrt(squares) / (form.weightOf(block) * tau) - 1) : 0;
    const missed = this.findMiss();
    const error = Math.max(missed, unmatched, drag / tau);
    if (error <= EXACT || !reanchor || missed * E('RA', 1) > drag / tau) return error;
    for (let c = 0; c < v.length; c++) {
      const share = 1 - sigma[c] * sigma[c] * inverse[c];
      if (share < 1e-9) continue;
      v[c] += share * (x[c] - anchor[c]);
      anchor[c] = x[c];
      if (free[c]) x[c] = v[c];
    }
    this.findMiss();
    this.steps = 0;
    return error;
  }

  private findMiss(): number {
    const { form, miss } = this;
    form.arena.clear(miss);
    form.system.addProduct(this.iterate.x, miss);
    let worst = 0;
    for (let i = 0; i < miss.length; i++) {
      miss[i] = form.rhs[i] - miss[i];
      worst = Math.max(worst, Math.abs(miss[i]) / (1 + Math.abs(form.rhs[i])));
    }
    return worst;
  }

  private publish(): void {
    const { arena, sigma } = this.form;
    const { x, prices, u } = this.iterate;
    const perTau = 1 / this.tau;
    arena.clear(prices);
    arena.addScaled(prices, this.lambda, perTau);
    for (let c = 0; c < x.length; c++) u[c] = sigma[c] * x[c] * perTau;
  }
}
