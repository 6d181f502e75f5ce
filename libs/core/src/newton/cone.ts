import type { Barrier, Direction } from './barrier.js';
import type { Form, Iterate } from './form.js';
import type { Block } from './layout.js';

/** Vectors by column that the cones share, each using its own block's run. */
export interface ConeSpace {
  /** The tails of the scaling point w, the scaled iterate λ and the step's right side q. */
  readonly w: Float64Array;
  readonly lambda: Float64Array;
  readonly q: Float64Array;
  /** p, in the Hessian's inverse D⁻¹ + γ p pᵀ. */
  readonly rankOne: Float64Array;
}

/**
 * One norm, as s = (t, σx) and z = (weight, −u) inside the second-order cone, under the scaling W
 * of Nesterov and Todd, W⁻² = θ (2 Jw wᵀJ − J). The head of z never moves, so t can be eliminated,
 * which leaves a diagonal minus one rank-one piece: θ σ(I − κ w wᵀ)σ, with κ = 2 / (1 + 2‖w‖²).
 * Unlike the norm's own Hessian, that stays finite where the norm vanishes.
 */
export class Cone implements Barrier {
  readonly degree: number;
  /** t */
  height = 0;
  /** ‖σx‖, as of `linearise`. */
  length = 0;
  gamma = 0;
  private readonly first: number;
  private readonly last: number;
  private primalDeterminant = 0;
  private dualDeterminant = 0;
  private theta = 0;
  private kappa = 0;
  private w0 = 0;
  private lambda0 = 0;
  private q0 = 0;

  constructor(
    private readonly form: Form,
    private readonly iterate: Iterate,
    private readonly space: ConeSpace,
    private readonly place: number,
  ) {
    ({ first: this.first, last: this.last } = this.block);
    // As one among many thousand bounds, a cone would be held closer to its edge than doubles tell.
    this.degree = (this.last - this.first) ** Number(process.env.DEG ?? 0.5);
  }

  get block(): Block {
    return this.form.blocks[this.place];
  }

  get weight(): number {
    return this.form.weightOf(this.block);
  }

  /** Puts t and u on the central path for the present x. */
  centre(mu: number): void {
    const { first, last, weight } = this;
    const { x, u } = this.iterate;
    const { sigma } = this.form;
    let squares = 0;
    for (let c = first; c < last; c++) squares += (sigma[c] * x[c]) ** 2;
    const half = (this.degree * mu) / (2 * weight);
    this.height = half + Math.sqrt(half * half + squares * (1 + 1e-12));
    for (let c = first; c < last; c++) u[c] = (weight * sigma[c] * x[c]) / this.height;
  }

  /** Scales u to the weight, which a scenario may have changed, unless the norm vanishes. */
  align(): void {
    const { length, dualLength } = this.lengths();
    const tight = length > 1e-9 && dualLength > 0;
    if (tight || dualLength > this.weight) this.scaleDual(this.weight / dualLength);
  }

  /** Lifts t, and shortens u, until the cone's own gap is about its share at μ. */
  moveInside(mu: number): void {
    const { weight } = this;
    const { length, dualLength } = this.lengths();
    const gap = this.degree * mu;
    this.height = length * (1 + 1e-12) + gap / (weight + dualLength);
    const longest = weight * (1 - 1e-12) - Math.min(weight / 2, gap / (this.height + length));
    if (dualLength > longest) this.scaleDual(longest / dualLength);
  }

  private lengths(): { length: number; dualLength: number } {
    const { x, u } = this.iterate;
    const { sigma } = this.form;
    let yy = 0;
    let uu = 0;
    for (let c = this.first; c < this.last; c++) {
      yy += (sigma[c] * x[c]) ** 2;
      uu += u[c] * u[c];
    }
    return { length: Math.sqrt(yy), dualLength: Math.sqrt(uu) };
  }

  private scaleDual(factor: number): void {
    const { u } = this.iterate;
    for (let c = this.first; c < this.last; c++) u[c] *= factor;
  }

  linearise(residual: Float64Array): number {
    const { first, last, weight, height } = this;
    const { x, u } = this.iterate;
    const { sigma } = this.form;
    let yy = 0;
    let uu = 0;
    let yu = 0;
    for (let c = first; c < last; c++) {
      const y = sigma[c] * x[c];
      yy += y * y;
      uu += u[c] * u[c];
      yu += y * u[c];
      residual[c] += sigma[c] * u[c];
    }
    this.length = Math.sqrt(yy);
    this.primalDeterminant = height * height - yy;
    this.dualDeterminant = weight * weight - uu;
    const gap = height * weight - yu;
    const sSize = Math.sqrt(this.primalDeterminant);
    const zSize = Math.sqrt(this.dualDeterminant);
    this.theta = zSize / sSize;
    this.lambda0 = Math.sqrt((1 + gap / (sSize * zSize)) / 2);
    return gap;
  }

  /** Finds the scaling. `diagonal` holds the bounds' part of D, and gets D⁻¹. */
  invert(diagonal: Float64Array): void {
    const { first, last, theta, lambda0 } = this;
    const { x, u } = this.iterate;
    const { sigma } = this.form;
    const { w, lambda, rankOne } = this.space;
    const perS = 1 / Math.sqrt(this.primalDeterminant);
    const perZ = 1 / Math.sqrt(this.dualDeterminant);
    const s0 = this.height * perS;
    const z0 = this.weight * perZ;
    const half = 1 / (2 * lambda0);
    const ofS = (lambda0 + z0) / (s0 + z0 + 2 * lambda0);
    const ofZ = (lambda0 + s0) / (s0 + z0 + 2 * lambda0);
    let ww = 0;
    let held = 0;
    for (let c = first; c < last; c++) {
      const s = sigma[c] * x[c] * perS;
      const z = -u[c] * perZ;
      const entry = (s - z) * half;
      const inverse = 1 / (diagonal[c] + theta * sigma[c] * sigma[c]);
      w[c] = entry;
      lambda[c] = ofS * s + ofZ * z;
      rankOne[c] = inverse * sigma[c] * entry;
      ww += entry * entry;
      held += entry * entry * diagonal[c] * inverse;
      diagonal[c] = inverse;
    }
    this.w0 = Math.sqrt(1 + ww);
    this.kappa = 2 / (1 + 2 * ww);
    // Sherman–Morrison's denominator, arranged as a sum of positive parts.
    this.gamma = theta / (0.5 + held);
  }

  /** q = μ s⁻¹ − z − W⁻¹ (λ \ (W⁻¹ds ∘ W dz)) */
  aim(mu: number, predicted?: Direction): void {
    const { first, last } = this;
    const { x, u } = this.iterate;
    const { sigma } = this.form;
    const { q } = this.space;
    const scale = (this.degree * mu) / this.primalDeterminant;
    this.q0 = scale * this.height - this.weight;
    for (let c = first; c < last; c++) q[c] = u[c] - scale * sigma[c] * x[c];
    if (predicted) this.correct(predicted);
  }

  /** Each vector on the way is a mix of σdx, du, w and λ, so dot products give its coefficients. */
  private correct({ x: dx, u: du, height }: Direction): void {
    const { first, last, w0, lambda0 } = this;
    const { sigma } = this.form;
    const { w, lambda, q } = this.space;
    const dt = height[this.place];
    let wy = 0;
    let wz = 0;
    for (let c = first; c < last; c++) {
      wy += w[c] * sigma[c] * dx[c];
      wz -= w[c] * du[c];
    }
    // a = W⁻¹ds and b = W dz, without their scalar factors, which cancel.
    const a0 = w0 * dt - wy;
    const aOfW = wy / (1 + w0) - dt;
    const bOfW = wz / (1 + w0);
    let product0 = a0 * wz;
    let lambdaProduct = 0;
    let wProduct = 0;
    let wLambda = 0;
    for (let c = first; c < last; c++) {
      const a = sigma[c] * dx[c] + aOfW * w[c];
      const b = bOfW * w[c] - du[c];
      const product = a0 * b + wz * a;
      product0 += a * b;
      lambdaProduct += lambda[c] * product;
      wProduct += w[c] * product;
      wLambda += w[c] * lambda[c];
    }
    const r0 = lambda0 * product0 - lambdaProduct;
    const wr = (wProduct - r0 * wLambda) / lambda0;
    const scale = 1 / Math.sqrt(this.primalDeterminant);
    const ofProduct = scale / lambda0;
    const ofLambda = -r0 * ofProduct;
    const ofW = scale * (wr / (1 + w0) - r0) + ofProduct * (a0 * bOfW + wz * aOfW);
    const ofX = ofProduct * wz;
    const ofU = -ofProduct * a0;
    this.q0 -= scale * (w0 * r0 - wr);
    for (let c = first; c < last; c++) {
      q[c] -= ofX * sigma[c] * dx[c] + ofU * du[c] + ofLambda * lambda[c] + ofW * w[c];
    }
  }

  pull(rhs: Float64Array): void {
    const { sigma } = this.form;
    const { w, q } = this.space;
    const ofW = this.kappa * this.w0 * this.q0;
    for (let c = this.first; c < this.last; c++) rhs[c] += sigma[c] * (q[c] + ofW * w[c]);
  }

  follow(direction: Direction): void {
    const { first, last, theta, kappa, w0, q0, height, weight } = this;
    const { x, u } = this.iterate;
    const { x: dx, u: du } = direction;
    const { sigma } = this.form;
    const { w, q } = this.space;
    let wy = 0;
    for (let c = first; c < last; c++) wy += w[c] * sigma[c] * dx[c];
    const dt = kappa * (q0 / (2 * theta) + w0 * wy);
    const ofW = kappa * (w0 * q0 + theta * wy);
    let [yMove, ySquare, uMove, uSquare, byPrimal, byDual, byBoth] = [0, 0, 0, 0, 0, 0, 0];
    for (let c = first; c < last; c++) {
      const y = sigma[c] * x[c];
      const dy = sigma[c] * dx[c];
      const move = theta * dy - q[c] - ofW * w[c];
      du[c] = move;
      yMove += y * dy;
      ySquare += dy * dy;
      uMove += u[c] * move;
      uSquare += move * move;
      byPrimal += dy * u[c];
      byDual += y * move;
      byBoth += dy * move;
    }
    direction.height[this.place] = dt;
    direction.byPrimal += dt * weight - byPrimal;
    direction.byDual -= byDual;
    direction.byBoth -= byBoth;
    const primal = firstRoot(dt * dt - ySquare, height * dt - yMove, this.primalDeterminant);
    const dual = firstRoot(-uSquare, -uMove, this.dualDeterminant);
    direction.primalReach = Math.min(direction.primalReach, primal);
    direction.dualReach = Math.min(direction.dualReach, dual);
  }

  advance(direction: Direction, primalStep: number): void {
    this.height += primalStep * direction.height[this.place];
  }
}

/** Where a α² + 2b α + c, positive at 0, first reaches zero. A line in the cone always has roots. */
function firstRoot(a: number, b: number, c: number): number {
  const divisor = Math.sqrt(Math.max(0, b * b - a * c)) - b;
  return divisor > 0 ? c / divisor : Infinity;
}
