// A primal-dual interior-point method: Mehrotra's predictor and corrector (1992) with Gondzio's
// correctors (1996), and the scaling of Nesterov and Todd (1997) for norms. It ends with a crossover
// to exact zeros, by semismooth Newton steps, by rounding, or by complementary pivots.
//
// x: the columns of the standard form. π: the prices. u: the terms' duals. μ: the mean product of a
// slack and its dual. σ: a block's scale, so that its term is f(weight · σx).
import type { Candidate } from '../../model/candidate.js';
import type { Certificate } from '../../proof/certificate.js';
import { certifyInPlace } from '../../proof/judge.js';
import { FEASIBILITY } from '../../model/tolerances.js';
import { polished } from '../common/polish.js';
import type { Iterate } from '../common/standard-form.js';
import { NewtonSystem } from './newton-system.js';
import { PredictorCorrector, type Residuals } from './predictor-corrector.js';
import type { Monitor } from './monitor.js';
import type { Model } from '../../model/model.js';
import { restoreDuals, restoreEquations, roundToBounds } from './crossover.js';
import { Pivoting } from './pivoting.js';
import { type Allowance, Semismooth } from './semismooth.js';
import { startCold, startNear } from './starting-point.js';

const MOST_STEPS = 250;
/** A warm start that needs more is no better than a cold one. */
const MOST_WARM_STEPS = 18;
/** Steps without halving the error, after which the model is likely infeasible or unbounded. */
const IDLE_STEPS = 20;
/** The same, once the gap is below `LATE_GAP`, where rounding rules. */
const LATE_IDLE_STEPS = 4;
const LATE_GAP = 1e-6;
/** Prices that put every feasible point this many times as far out as the iterate point to a conflict. */
const DIVERGED = 1e4;
/** Steps spent on exact zeros, once the iterate itself is proven. */
const TIDYING_STEPS = 2;

/** Where most columns are in a norm, the bounds that hold are often known at this gap already. */
const EARLY_GAP = 1e-2;
/** After a failed try at semismooth steps, the gap must shrink by this much before the next. */
const RETRY_FACTOR = 30;
/** Beside an interior step. */
const SEMISMOOTH_EFFORT = 0.5;
const FROM_INTERIOR: Allowance = { steps: 8, shortSteps: 0, residual: 1 };
/** Short steps show a neighbour to be too far, except that columns without σ always cause some. */
const FROM_CURVED_NEIGHBOUR: Allowance = { steps: 16, shortSteps: 2, residual: Infinity };
const FROM_FLAT_NEIGHBOUR: Allowance = { steps: 16, shortSteps: 16, residual: Infinity };

/** The second is for where the judge refuses what the first left. */
const PIVOTING_TOLERANCES = [1e-11, 1e-14];
/** In interior steps: between two looks at the clock, in a whole crossover, and from a neighbour. */
const PIVOTING_TURN = 1;
const CROSSOVER_EFFORT = 15;
const MOST_PIVOTING_EFFORT = 60;
/** A basis that is this many scenarios old is made anew, from the last optimum. */
const STALE = 8;

type Found = Certificate | undefined;

/** The interior steps, the semismooth steps and the pivots on one standard form, with the judge to end each. */
export class InteriorPoint {
  private readonly form: NewtonSystem;
  private interiorMethod?: PredictorCorrector;
  private semismoothMethod?: Semismooth;
  private pivotingMethod?: Pivoting;
  /** The scenarios since pivoting last ended well. */
  private basisAge = Infinity;
  private roundedIterate?: Iterate;

  private constructor(model: Model) {
    this.form = new NewtonSystem(model);
  }

  /** The old engine where the model has its pattern, or else a new one in its place. */
  static for(model: Model, old?: InteriorPoint): InteriorPoint {
    if (old?.form.adopt(model)) {
      old.basisAge++;
      return old;
    }
    old?.release();
    return new InteriorPoint(model);
  }

  release(): void {
    this.form.arena.release();
    this.pivotingMethod?.release();
  }

  /** Semismooth steps from a point with nearly the right variables on their bounds. */
  async solveSemismooth(monitor: Monitor, near: Candidate): Promise<Found> {
    if (!Semismooth.serves(this.form)) return undefined;
    this.form.fromCandidate(near, this.semismooth.iterate);
    return this.runSemismooth(monitor, this.curved ? FROM_CURVED_NEIGHBOUR : FROM_FLAT_NEIGHBOUR);
  }

  get canPivot(): boolean {
    return Semismooth.serves(this.form);
  }

  get isDense(): boolean {
    return this.form.system.isDense;
  }

  /** Whether pivoting would go on from a recent optimum's basis, and need not make one. */
  get hasBasis(): boolean {
    return this.basisAge < STALE;
  }

  /** Pivots from the last basis, or else from one that is made at the point. */
  async solvePivoting(monitor: Monitor, near: Candidate): Promise<Found> {
    if (!this.hasBasis) {
      this.form.fromCandidate(near, this.pivoting.iterate);
      if (!this.pivoting.start()) return undefined;
    }
    return this.runPivoting(monitor, MOST_PIVOTING_EFFORT);
  }

  /** Interior steps from near another scenario's optimum. */
  async solveWarm(monitor: Monitor, near: Candidate): Promise<Found> {
    this.form.fromCandidate(near, this.interior.iterate);
    startNear(this.interior);
    const found = await this.runInterior(monitor, MOST_WARM_STEPS);
    return found?.optimal ? found : undefined;
  }

  /** This and `solveCold` return the best that they saw, optimal or not. */
  resume(monitor: Monitor, near: Candidate, gap: number): Promise<Found> {
    this.form.fromCandidate(near, this.interior.iterate);
    startNear(this.interior, gap / this.form.units.objectiveScale);
    return this.runInterior(monitor, MOST_STEPS);
  }

  solveCold(monitor: Monitor): Promise<Found> {
    startCold(this.interior);
    return this.runInterior(monitor, MOST_STEPS);
  }

  private get interior(): PredictorCorrector {
    return (this.interiorMethod ??= new PredictorCorrector(this.form));
  }

  private get semismooth(): Semismooth {
    return (this.semismoothMethod ??= new Semismooth(this.form));
  }

  private get pivoting(): Pivoting {
    return (this.pivotingMethod ??= new Pivoting(this.form));
  }

  private get curved(): boolean {
    return this.form.firstCurved < 0.4 * this.form.columns;
  }

  private async runPivoting(monitor: Monitor, effort: number): Promise<Found> {
    const { pivoting, form } = this;
    const end = pivoting.effort + effort;
    for (const tolerance of PIVOTING_TOLERANCES) {
      this.basisAge = Infinity;
      pivoting.begin(tolerance);
      let state: ReturnType<Pivoting['advance']> = 'moving';
      while (state === 'moving' && pivoting.effort < end && (await monitor.step(0))) {
        const before = pivoting.effort;
        state = pivoting.advance(PIVOTING_TURN);
        monitor.effort += pivoting.effort - before;
      }
      if (state === 'infeasible') {
        monitor.noteRay(form.toCandidate(pivoting.iterate).prices, form.units);
        if (monitor.conflict) this.basisAge = 0;
      }
      if (state !== 'settled') return undefined;
      const certificate = this.certify(monitor, pivoting.iterate);
      this.basisAge = 0;
      if (certificate.optimal) return certificate;
    }
    return undefined;
  }

  /** The crossover for a degenerate optimum, where neither semismooth steps nor rounding will do. */
  private async pivotToVertex(monitor: Monitor): Promise<Found> {
    if (!this.canPivot || this.isDense) return undefined;
    roundToBounds(this.interior, this.pivoting.iterate);
    this.basisAge = Infinity;
    return this.pivoting.start() ? this.runPivoting(monitor, CROSSOVER_EFFORT) : undefined;
  }

  private async runSemismooth(monitor: Monitor, allowance: Allowance): Promise<Found> {
    const { semismooth } = this;
    if (!semismooth.start(allowance)) return undefined;
    for (let refusals = 0; refusals < 2 && (await monitor.step(SEMISMOOTH_EFFORT));) {
      const state = semismooth.step();
      if (state === 'lost') return undefined;
      if (state === 'moving') continue;
      this.form.clearSlackPrices(semismooth.iterate);
      if (refusals === 0) this.form.clearResidues(semismooth.iterate);
      const certificate = this.certify(monitor, semismooth.iterate);
      if (certificate.optimal) return certificate;
      refusals++;
    }
    return undefined;
  }

  private async runInterior(monitor: Monitor, steps: number): Promise<Found> {
    const { interior, form } = this;
    const convergence = new Convergence();
    let crossover = this.curved ? EARLY_GAP : LATE_GAP;
    let best: Found;
    for (let step = 0, tidying = 0, refusals = 0; convergence.see(interior.measure()); step++) {
      if (step > 0 && convergence.gap < crossover && convergence.primalResidual < EARLY_GAP) {
        crossover = convergence.gap / RETRY_FACTOR;
        const settled = await this.crossOver(monitor);
        if (settled) return settled;
      }
      if (step > 0 && convergence.gap < monitor.tolerance) {
        const rounded = this.certifyRounded(monitor);
        if (rounded.optimal) return rounded;
        const vertex = ++refusals % 3 === 1 && (await this.pivotToVertex(monitor));
        if (vertex) return vertex;
        if (best?.optimal && ++tidying >= TIDYING_STEPS) return best;
        best = better(best, this.certify(monitor, interior.iterate));
      }
      // Other terms may be costly to judge, and their steps cannot go on from a checkpoint.
      if (interior.cones.length === interior.terms.length) {
        const near = (): Candidate => form.toCandidate(interior.iterate);
        monitor.observe(near);
        await monitor.keep(() => ({ near: near(), gap: interior.gap * form.units.objectiveScale }));
      }
      if (
        step > 0 &&
        interior.cones.length === interior.terms.length &&
        interior.divergence > DIVERGED
      ) {
        monitor.noteDivergence(form.toCandidate(interior.iterate).prices);
        return better(best, this.certify(monitor, interior.iterate));
      }
      if (step >= steps || convergence.stuck || !(await monitor.step(1))) {
        return better(best, this.certify(monitor, interior.iterate));
      }
      interior.step();
    }
    return best;
  }

  private async crossOver(monitor: Monitor): Promise<Found> {
    if (!Semismooth.serves(this.form)) return undefined;
    roundToBounds(this.interior, this.semismooth.iterate);
    return this.runSemismooth(monitor, FROM_INTERIOR);
  }

  private certifyRounded(monitor: Monitor): Certificate {
    const rounded = (this.roundedIterate ??= this.form.newIterate());
    roundToBounds(this.interior, rounded);
    if (this.form.rowBlocks.length > 0) return this.certifyWithRowCones(monitor, rounded);
    restoreEquations(this.interior, rounded);
    this.form.clearSlackPrices(rounded);
    const clean = this.certify(monitor, rounded);
    if (clean.optimal || !clean.feasible) return clean;
    this.form.overRows.copy(rounded.prices, this.interior.iterate.prices);
    return this.certify(monitor, rounded);
  }

  /** A price that is small but not 0 is part of the proof here, so none is cleared. */
  private certifyWithRowCones(monitor: Monitor, rounded: Iterate): Certificate {
    const { interior, form } = this;
    restoreDuals(interior, rounded);
    if (interior.bounds.degree > 0) restoreEquations(interior, rounded);
    const clean = this.certify(monitor, rounded);
    if (clean.optimal || clean.error === Infinity || interior.bounds.degree === 0) return clean;
    form.overColumns.copy(rounded.x, interior.iterate.x);
    return this.certify(monitor, rounded);
  }

  private certify(monitor: Monitor, iterate: Iterate): Certificate {
    const { form } = this;
    const found = certifyInPlace(form.model, form.toCandidate(iterate), monitor.tolerance);
    return polished(form.model, found, monitor.tolerance);
  }
}

/** Whether the interior method is still getting anywhere. */
class Convergence {
  /** Relative to the objective. */
  gap = NaN;
  primalResidual = NaN;
  private record = Infinity;
  private idle = 0;

  get stuck(): boolean {
    return this.idle > (this.gap < LATE_GAP ? LATE_IDLE_STEPS : IDLE_STEPS);
  }

  /** Returns false where the arithmetic has broken down. */
  see({ value, gap, primalResidual, dualResidual }: Residuals): boolean {
    this.gap = gap / (Math.abs(value) + 1e-4);
    this.primalResidual = primalResidual;
    const error = gap / (1 + Math.abs(value)) + primalResidual + dualResidual;
    this.idle = error < this.record / 2 ? 0 : this.idle + 1;
    if (this.idle === 0) this.record = error;
    return gap >= 0 && error < Infinity;
  }
}

function better(old: Found, fresh: Certificate): Certificate {
  const error = ({ violation, gap }: Certificate): number =>
    Math.min(1e-3, Math.max(0, violation - FEASIBILITY)) + Math.min(gap, 1e-3);
  if (!old || fresh.optimal) return fresh;
  return old.optimal || !(error(fresh) <= error(old)) ? old : fresh;
}
