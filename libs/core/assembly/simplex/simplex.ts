// A solve is a few rounds. Each computes all values from the caller's own numbers, and runs the
// dual method if they violate a bound, or else the primal method if they are not optimal.
import { arenaTop, freeFrom } from './arena';
import { ROUNDOFF, writeConflict, writeOptimum, writeRay } from './answer';
import { DualSimplex } from './dual';
import { FAINTEST, FaintViolations } from './faint';
import { PrimalSimplex } from './primal';
import { Program } from './program';
import { Scaling } from './scaling';
import { Outcome, Tableau } from './tableau';

/** How far a value or a reduced cost may pass its limit. */
const TOLERANCE: f64 = 1e-11;
const LEAST_TOLERANCE: f64 = 1e-16;
const HARRIS: f64 = 1e-9;
const POLISHING_HARRIS: f64 = 1e-15;
const POLISHING_STEPS = 3000;
const MOST_FAINT_PIVOTS = 100;
/** Meeting rows to their last digits can undo the reduced costs, so only the first few try it. */
const STRICT_PIVOTS = 8;
/** Each round after these asks for less than the tolerance, until the method gives up. */
const STRICT_ROUNDS = 6;
const MOST_ROUNDS = 14;
/** Smaller dual violations are shifted away without a phase one. */
const SLIGHT: f64 = 1e-6;
const STEPS_PER_VARIABLE: i64 = 20;

enum Phase {
  Check,
  One,
  Dual,
  Primal,
}

@unmanaged
export class Simplex {
  readonly tableau: Tableau;
  private readonly dual: DualSimplex;
  private readonly primal: PrimalSimplex;
  private readonly faint: FaintViolations;
  private phase: Phase = Phase.Check;
  private round: i32 = 0;
  private stepsLeft: i64 = 0;
  private isFactorised: bool = false;
  private hasDual: bool = false;
  /** How many more it may make, or −1 where it is not polishing. */
  private faintPivots: i32 = -1;
  private isCold: bool = false;
  private isFromOptimum: bool = false;

  constructor(
    program: Program,
    private readonly isScaled: bool,
  ) {
    const scaling = new Scaling(program);
    const top = arenaTop();
    if (isScaled) scaling.fit(program);
    freeFrom(top);
    const tableau = new Tableau(program, scaling);
    this.tableau = tableau;
    this.dual = new DualSimplex(tableau);
    this.primal = new PrimalSimplex(tableau);
    this.faint = new FaintViolations(tableau);
    tableau.loadMatrix();
  }

  matrixChanged(): void {
    this.tableau.loadMatrix();
    this.isFactorised = this.hasDual = false;
  }

  basisChanged(): void {
    this.tableau.forgetWeights();
    this.isFactorised = this.hasDual = false;
  }

  factorise(): void {
    if (!this.tableau.factorise()) this.hasDual = false;
    this.isFactorised = true;
  }

  /** A cold basis is far from the optimum, so it is worth a phase one and perturbed costs. */
  begin(isCold: bool): void {
    const tableau = this.tableau;
    this.isCold = isCold;
    this.isFromOptimum = this.hasDual;
    this.phase = Phase.Check;
    this.round = 0;
    this.stepsLeft = 1000 + STEPS_PER_VARIABLE * tableau.size;
    tableau.primalTolerance = tableau.dualTolerance = TOLERANCE;
    tableau.slack = HARRIS;
    this.faintPivots = -1;
  }

  /** After an optimum: goes on until no faint violation is left either. */
  beginPolish(): void {
    this.begin(false);
    this.tableau.slack = POLISHING_HARRIS;
    this.faintPivots = MOST_FAINT_PIVOTS;
    this.stepsLeft = POLISHING_STEPS;
  }

  /** Goes on for about so much work. */
  advance(work: f64): Outcome {
    const factor = this.tableau.factor;
    for (const until = factor.work + work; factor.work < until;) {
      if (--this.stepsLeft < 0) return Outcome.Stalled;
      const outcome = this.step();
      if (outcome != Outcome.Running) return outcome;
    }
    return Outcome.Running;
  }

  private step(): Outcome {
    if (this.phase == Phase.Check) return this.check();
    const outcome = this.phase == Phase.Primal ? this.primal.step() : this.dual.step();
    if (outcome == Outcome.Running) return outcome;
    if (outcome == Outcome.Optimal || this.phase == Phase.One) {
      this.phase = Phase.Check;
      return Outcome.Running;
    }
    if (outcome == Outcome.Infeasible) writeConflict(this.tableau, this.dual.raySign);
    else writeRay(this.tableau, this.primal.entering, this.primal.sign);
    return outcome;
  }

  private conclude(): Outcome {
    const tableau = this.tableau;
    // A caller that scales for itself has shifted the limits too, and a tiny one is roundoff.
    let position = this.isScaled ? this.faint.ofLimit() : -1;
    if (this.faintPivots < 0) {
      if (position < 0) return writeOptimum(tableau, ROUNDOFF);
      this.beginPolish();
    }
    const isStrict = this.faintPivots > MOST_FAINT_PIVOTS - STRICT_PIVOTS;
    if (position < 0) position = this.faint.primal(isStrict);
    const entering = position < 0 ? this.faint.dual() : -1;
    if (this.faintPivots-- == 0 || max(position, entering) < 0)
      return writeOptimum(tableau, FAINTEST);
    // Or else the steps that follow could lead straight back.
    const gain = position < 0 ? abs(tableau.reducedCosts[entering]) : 0;
    if (!isStrict && gain > LEAST_TOLERANCE)
      tableau.dualTolerance = min(tableau.dualTolerance, gain / 2);
    if (position >= 0) this.dual.force(position);
    else if (!this.primal.force(entering)) {
      writeRay(tableau, entering, this.primal.sign);
      return Outcome.Unbounded;
    }
    this.hasDual = false;
    this.round = 1;
    return Outcome.Running;
  }

  /** Gives whether the reduced costs had to be computed again. */
  private loadCosts(): bool {
    const isStale = this.tableau.loadCosts() || !this.hasDual;
    if (isStale) this.tableau.computeDual(true);
    this.hasDual = true;
    return isStale;
  }

  private check(): Outcome {
    const tableau = this.tableau;
    const round = this.round++;
    if (round == MOST_ROUNDS) return Outcome.Stalled;
    if (round >= STRICT_ROUNDS) {
      tableau.primalTolerance *= 3;
      tableau.dualTolerance *= 3;
    }
    if (!tableau.loadBounds()) {
      tableau.program.prices.fill(0, tableau.rows);
      return Outcome.Infeasible;
    }
    if (!this.isFactorised || tableau.factor.isDue || round > 2) this.factorise();
    // The last optimum's costs serve while the limits are met, as the basis is dual feasible for them.
    const keepsCosts = round == 0 && this.hasDual;
    if (!keepsCosts) this.loadCosts();
    // After a change of costs, the primal method takes far fewer steps than flips would cost.
    const dualViolation = tableau.placeNonbasics(round == 0 || !this.isFromOptimum);
    tableau.computePrimal();
    let isFeasible = tableau.isPrimalFeasible();
    if (isFeasible && keepsCosts && this.loadCosts()) return Outcome.Running;
    const isDualFeasible = dualViolation <= tableau.dualTolerance;
    // Only an answer needs its last digits, and a violation that is left after a round.
    if (isFeasible ? isDualFeasible : round > 0) {
      tableau.refinePrimal();
      isFeasible = tableau.isPrimalFeasible();
    }
    if (isFeasible && isDualFeasible) return this.conclude();

    this.hasDual = false;
    if (isFeasible) {
      this.phase = Phase.Primal;
      this.primal.begin();
    } else if (this.isCold && round == 0 && dualViolation > SLIGHT) {
      this.phase = Phase.One;
      this.dual.beginPhaseOne();
    } else {
      this.phase = Phase.Dual;
      this.dual.begin(this.isCold);
      this.isCold = false;
    }
    return Outcome.Running;
  }
}
