import { type Candidate, type Certificate, certify, FEASIBILITY } from '../proof/certify.js';
import { Form, type Iterate } from './form.js';
import { Interior, type Standing } from './interior.js';
import type { Journal } from './journal.js';
import type { ConicModel } from './layout.js';
import { restoreEquations, roundToBounds } from './rounding.js';
import { Semismooth } from './semismooth.js';
import { startCold, startNear } from './starting-point.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);
const V = E('V', 0);
const MOST_STEPS = 250;
/** Steps without halving the error, after which the model is likely infeasible or unbounded. */
const PATIENCE = 20;
/** The same, once the error is down to where rounding rules. */
const LATE_PATIENCE = 4;
/** The relative gap at which the bounds that hold are usually known. */
const CROSSOVER_GAP = E('CG', 1e-3);
const CROSSOVER_STEPS = E('CS', 8);

/** Both Newton methods on one form, with `certify` as the judge of each. */
export class Engine {
  private readonly form: Form;
  private interiorMethod?: Interior;
  private semismoothMethod?: Semismooth;
  private roundedIterate?: Iterate;

  private constructor(model: ConicModel) {
    this.form = new Form(model);
  }

  /** The old engine where the model has its pattern, or else a new one in its place. */
  static for(model: ConicModel, old?: Engine): Engine {
    if (old?.form.adopt(model)) return old;
    old?.release();
    return new Engine(model);
  }

  release(): void {
    this.form.arena.release();
  }

  private get interior(): Interior {
    return (this.interiorMethod ??= new Interior(this.form));
  }

  private get semismooth(): Semismooth {
    return (this.semismoothMethod ??= new Semismooth(this.form));
  }

  /** Semismooth steps from a point that has nearly the right variables on their bounds. */
  async settle(journal: Journal, near: Candidate, steps: number): Promise<Certificate | undefined> {
    const { form } = this;
    if (!Semismooth.serves(form)) return undefined;
    form.fromCandidate(near, this.semismooth.iterate);
    return this.runSemismooth(journal, steps);
  }

  /** Interior steps from near a point, at the given gap or one that suits the point. */
  follow(
    journal: Journal,
    near: Candidate,
    steps = MOST_STEPS,
    gap?: number,
  ): Promise<Certificate | undefined> {
    const { form, interior } = this;
    form.fromCandidate(near, interior.iterate);
    startNear(interior, gap && gap / form.money / Math.max(1, interior.degree));
    return this.runInterior(journal, steps);
  }

  solveCold(journal: Journal): Promise<Certificate | undefined> {
    startCold(this.interior);
    return this.runInterior(journal, MOST_STEPS);
  }

  private async runSemismooth(journal: Journal, steps: number): Promise<Certificate | undefined> {
    const { semismooth, form } = this;
    if (!semismooth.start()) return undefined;
    for (let step = 0; step < steps && (await journal.step()); step++) {
      if (!semismooth.step()) continue;
      form.clearSlackPrices(semismooth.iterate);
      const certificate = this.certify(journal, semismooth.iterate);
      if (V) console.log('  settled', certificate.violation, certificate.gap);
      return certificate.optimal ? certificate : undefined;
    }
    return undefined;
  }

  /** Returns the best that it saw, optimal or not. */
  private async runInterior(journal: Journal, steps: number): Promise<Certificate | undefined> {
    const { interior, form } = this;
    const offset = form.offset / form.money;
    let best: Certificate | undefined;
    let crossover = Semismooth.serves(form) && form.curvedShare > 0.5;
    let [record, idle] = [Infinity, 0];
    for (let step = 0; ; step++) {
      const standing = interior.measure();
      const gap = standing.gap / (Math.abs(standing.value + offset) + 1e-6);
      const error = errorOf(standing);
      if (V)
        console.log(
          step,
          standing.value.toExponential(8),
          standing.dualValue.toExponential(8),
          [standing.gap, standing.primalMiss, standing.dualMiss, ...interior.steps]
            .map((v) => v.toExponential(1))
            .join(' '),
        );
      if (!(error < Infinity)) return best;
      [record, idle] = error < record / 2 ? [error, 0] : [record, idle + 1];
      const near = step > 0 && gap < 1e-6;
      const stuck = step >= steps || idle > (near ? LATE_PATIENCE : PATIENCE);
      if (step > 0 && crossover && gap < CROSSOVER_GAP && standing.primalMiss < CROSSOVER_GAP) {
        crossover = false;
        roundToBounds(interior, this.semismooth.iterate);
        const settled = await this.runSemismooth(journal, CROSSOVER_STEPS);
        if (settled) return settled;
      } else if (step > 0 && gap < journal.tolerance) {
        const rounded = this.certifyRounded(journal);
        if (V) console.log('  rounded', rounded.violation, rounded.gap);
        if (rounded.optimal) return rounded;
        // Exact zeros are worth one more step, but no more.
        if (best?.optimal) return best;
        best = better(best, this.certify(journal, interior.iterate));
        if (V) console.log('  raw', best.violation, best.gap);
      }
      await journal.keep(() => ({
        near: form.toCandidate(interior.iterate),
        gap: standing.gap * form.money,
      }));
      if (stuck || !(await journal.step()))
        return better(best, this.certify(journal, interior.iterate));
      interior.step();
    }
  }

  private certifyRounded(journal: Journal): Certificate {
    const rounded = (this.roundedIterate ??= this.form.newIterate());
    roundToBounds(this.interior, rounded);
    restoreEquations(this.interior, rounded);
    this.form.clearSlackPrices(rounded);
    return this.certify(journal, rounded);
  }

  private certify(journal: Journal, iterate: Iterate): Certificate {
    return certify(this.form.model, this.form.toCandidate(iterate), journal.tolerance);
  }
}

function errorOf({ gap, primalMiss, dualMiss, value }: Standing): number {
  return gap < 0 ? NaN : gap / (1 + Math.abs(value)) + primalMiss + dualMiss;
}

export function better(old: Certificate | undefined, fresh: Certificate): Certificate {
  const error = ({ violation, gap }: Certificate): number =>
    Math.max(0, violation - FEASIBILITY) + Math.min(gap, 1e-3);
  if (!old || fresh.optimal) return fresh;
  return old.optimal || error(old) < error(fresh) ? old : fresh;
}
