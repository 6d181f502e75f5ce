import { largestMagnitude } from '../linalg/vector.js';
import type { Barrier, Direction } from './barrier.js';
import { Bounds } from './bounds.js';
import { Cone } from './cone.js';
import type { Form, Iterate } from './form.js';
import { StepEquations } from './step-equations.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);
const FREE = E('FREE', 1e-2),
  REG = E('REG', 1e-14),
  DAMP = E('DAMP', 0),
  CORR = E('CORR', -1),
  TO = E('TO', 0.9),
  ACC = E('ACC', 1e-2),
  ACF = E('ACF', 1e-12);

/** How far an iterate is from optimal, in the form's units. */
export interface Standing {
  readonly value: number;
  readonly dualValue: number;
  /** Σ slack · dual over every barrier. */
  readonly gap: number;
  readonly primalMiss: number;
  readonly dualMiss: number;
}

/** A primal-dual interior method: Mehrotra's predictor and corrector, then Gondzio's correctors. */
export class Interior {
  readonly iterate: Iterate;
  readonly bounds: Bounds;
  readonly cones: readonly Cone[];
  readonly equations: StepEquations;
  readonly degree: number;
  /** c + σu − Aᵀπ, less the bounds' duals. */
  readonly dualResidual: Float64Array;
  readonly primalResidual: Float64Array;
  direction: Direction;
  /** Free for other uses between steps. */
  spare: Direction;
  readonly spareRows: Float64Array;
  private readonly barriers: readonly Barrier[];
  private readonly correctors: number;
  private gap = 0;
  steps = [0, 0, 0];

  constructor(readonly form: Form) {
    const { arena, columns, rows, system } = form;
    this.iterate = form.newIterate();
    this.bounds = new Bounds(form, this.iterate.x);
    const [w, lambda, q, rankOne] = Array.from({ length: 4 }, () => arena.reals(columns));
    this.cones = form.blocks.map(
      (_, k) => new Cone(form, this.iterate, { w, lambda, q, rankOne }, k),
    );
    this.barriers = [this.bounds, ...this.cones];
    this.degree = this.barriers.reduce((sum, { degree }) => sum + degree, 0);
    this.equations = new StepEquations(form, this.cones, rankOne);
    this.dualResidual = arena.reals(columns);
    this.primalResidual = arena.reals(rows);
    this.spareRows = arena.reals(rows);
    this.direction = this.newDirection();
    this.spare = this.newDirection();
    // A corrector saves about a tenth of the steps, so it pays only where factoring is the cost.
    const solveWork = system.cholesky.solveWork + 3 * system.productWork + 12 * columns;
    this.correctors =
      CORR >= 0 ? CORR : Math.min(4, Math.floor(Math.log2(1 + system.factorWork / solveWork)));
  }

  /** Must come before each step. */
  measure(): Standing {
    const { form, dualResidual, primalResidual, bounds, equations } = this;
    const { arena, cost, rhs } = form;
    const { x, prices } = this.iterate;
    equations.findMiss(x, rhs, primalResidual);
    form.system.transposedProduct(prices, dualResidual);
    for (let c = 0; c < x.length; c++) dualResidual[c] = cost[c] - dualResidual[c];
    arena.clear(equations.weights);
    this.gap = 0;
    for (const barrier of this.barriers)
      this.gap += barrier.linearise(dualResidual, equations.weights);
    return {
      value: this.cones.reduce((sum, cone) => sum + cone.weight * cone.length, arena.dot(cost, x)),
      dualValue: arena.dot(rhs, prices) + bounds.dualValue,
      gap: this.gap,
      primalMiss: Math.max(largestMagnitude(primalResidual), bounds.infeasibility),
      dualMiss: Math.sqrt(arena.dot(dualResidual, dualResidual)),
    };
  }

  step(): void {
    const { arena } = this.form;
    const mu = this.gap / Math.max(1, this.degree);
    this.factor(mu);
    for (const barrier of this.barriers) barrier.aim(0);
    const predicted = this.solve(this.spare, Infinity);
    const ratio = this.gapAfter(predicted) / this.gap || 0;
    const target = mu * Math.min(1, Math.max(1e-6, ratio ** 3));
    for (const barrier of this.barriers) barrier.aim(target, predicted);
    const miss = Math.sqrt(arena.dot(this.primalResidual, this.primalResidual));
    const accuracy = Math.max(ACC * miss, Math.min(1e-6, ACC * mu), ACF);
    this.solve(this.direction, accuracy);
    this.correct(target, accuracy);
    this.advance(Math.max(TO, Math.min(0.9999, 1 - ratio)));
  }

  private factor(mu: number): void {
    const { weights } = this.equations;
    const { x } = this.iterate;
    const plain = this.cones.length > 0 ? this.cones[0].block.first : x.length;
    for (let c = 0; c < plain; c++) {
      // A free column gets the curvature that a bound at some distance would give it.
      const curvature = weights[c] || (FREE * mu) / (1 + x[c] * x[c]);
      weights[c] = 1 / (curvature + REG);
    }
    for (const cone of this.cones) cone.invert(weights);
    this.equations.factor(DAMP);
  }

  private solve(direction: Direction, accuracy: number): Direction {
    const { arena } = this.form;
    arena.clear(direction.x);
    arena.addScaled(direction.x, this.dualResidual, -1);
    for (const barrier of this.barriers) barrier.pull(direction.x);
    this.steps[2] = this.equations.solve(
      direction.x,
      direction.prices,
      this.primalResidual,
      accuracy,
    );
    direction.primalReach = direction.dualReach = 2;
    direction.byPrimal = direction.byDual = direction.byBoth = 0;
    for (const barrier of this.barriers) barrier.follow(direction);
    return direction;
  }

  private correct(target: number, accuracy: number): void {
    const reach = ({ primalReach, dualReach }: Direction): number =>
      Math.min(1, primalReach) + Math.min(1, dualReach);
    const longer = (step: number): number => Math.min(1, 1.3 * step + 0.2);
    const shortest = Math.min(this.direction.primalReach, this.direction.dualReach);
    const most = this.correctors + (shortest < E('SH', 0.3) ? 1 : 0);
    for (let round = 0; round < most && reach(this.direction) < 1.8; round++) {
      const old = this.direction;
      this.bounds.recentre(target, old, longer(old.primalReach), longer(old.dualReach));
      if (!(reach(this.solve(this.spare, accuracy)) > 1.01 * reach(old))) return;
      this.direction = this.spare;
      this.spare = old;
    }
  }

  private gapAfter({ primalReach, dualReach, byPrimal, byDual, byBoth }: Direction): number {
    const primal = Math.min(1, primalReach);
    const dual = Math.min(1, dualReach);
    return Math.max(0, this.gap + primal * byPrimal + dual * byDual + primal * dual * byBoth);
  }

  private advance(share: number): void {
    const { direction, iterate } = this;
    const { arena } = this.form;
    const primal = Math.min(1, share * direction.primalReach);
    const dual = Math.min(1, share * direction.dualReach);
    this.steps[0] = primal;
    this.steps[1] = dual;
    arena.addScaled(iterate.x, direction.x, primal);
    arena.addScaled(iterate.prices, direction.prices, dual);
    arena.addScaled(iterate.u, direction.u, dual);
    for (const barrier of this.barriers) barrier.advance(direction, primal, dual);
  }

  private newDirection(): Direction {
    const { arena } = this.form;
    return {
      ...this.form.newIterate(),
      slack: arena.reals(this.bounds.degree),
      dual: arena.reals(this.bounds.degree),
      height: new Float64Array(this.cones.length),
      primalReach: 0.5,
      dualReach: 0.5,
      byPrimal: 0.5,
      byDual: 0.5,
      byBoth: 0.5,
    };
  }
}
