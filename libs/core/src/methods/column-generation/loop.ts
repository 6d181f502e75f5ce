import type { LpSolution } from '../../numeric/lp/linear-program.js';
import type { Candidate } from '../../model/candidate.js';
import { certifyPolished } from '../common/polish.js';
import type { PricingRequest, Stored } from '../../model/context.js';
import { areNorms } from '../../model/terms/term.js';
import { provenRay } from '../common/proven-ray.js';
import type { PricingInput } from './approximation.js';
import { boundByMinorants, mixWithLinear } from './bounds.js';
import type { Addition, Master } from './master.js';
import { excessesOf } from './phase-one.js';
import type { RunState } from './run-state.js';
import { Stall } from './stall.js';

/** How a master's work ended. After `stalled`, another master may go on. */
export type Ending =
  | { readonly kind: 'optimal' | 'stopped' }
  | { readonly kind: 'stalled'; readonly cause: string }
  | { readonly kind: 'unbounded'; readonly ray: Float64Array };

/** A proposal is worth adding where the master errs by this share of the gap. */
const WORTH = 0.01;
const DISCOUNT_STEP = 32;
const LEAST_DISCOUNT = 1e-13;

/** Dantzig's generalized programming on one master, for every method and every pricer. */
export class Loop {
  private readonly stall: Stall;
  /** The master's last point and prices, while no bound has been drawn from them. */
  private unproven?: Candidate;

  constructor(
    private readonly run: RunState,
    private readonly master: Master,
  ) {
    this.stall = new Stall(master.setup.settings.inner.includes(true));
  }

  async untilEnd(): Promise<Ending> {
    const { run, master } = this;
    for (;;) {
      const ending = run.stop ? ({ kind: 'stopped' } as const) : await this.cycle();
      if (ending) {
        await this.prove();
        if (ending.kind === 'stopped') await run.checkpoint(master, { now: true });
        return ending;
      }
      await run.checkpoint(master);
    }
  }

  private async cycle(): Promise<Ending | undefined> {
    const { run, master } = this;
    const solution = await master.solve(run.task.budget, run.bounded); // (9)
    if (solution === 'stopped') return { kind: 'stopped' };
    run.cycles++;
    if (solution === 'unbounded') return this.followRay();
    if (typeof solution === 'string') return stalled(`the master LP ended as ${solution}`);

    const { point, candidate } = master.read(solution); // (11), (12)
    this.improvePoint(candidate);
    const { model } = run.task;
    const excesses = model.rowOf && excessesOf(model, candidate.point);
    const proposals = await this.price({ ...this.input(solution, point), excesses }); // (13) to (17)
    if (proposals.length === 0 || this.isWorthProving()) await this.prove(); // (21)
    await run.polishIfDue();
    run.report(master);
    if (run.incumbent.optimal) return { kind: 'optimal' };

    const moving = this.stall.note(solution.value, run.incumbent.distance);
    if (proposals.length === 0 || this.stall.reached) return this.lessenDiscount();
    if (moving) master.dropIdle();
    master.add(proposals);
    return undefined;
  }

  /** A ray of the master either is one of the model, or shows where a term is understated. */
  private async followRay(): Promise<Ending | undefined> {
    const { run, master } = this;
    const solution = await master.solveForRay(run.task.budget);
    run.report(master);
    if (!solution) return stalled('no ray was found for an unbounded master LP');
    const { point } = master.read(solution);
    const { model } = run.task;
    const direction = master.setup.form.toDirection(point);
    const excesses = model.rowOf && excessesOf(model, direction, true);
    const ray = provenRay(model, direction, master.setup.form.units);
    if (ray) return { kind: 'unbounded', ray };
    if (master.discount > 0) return this.lessenDiscount();
    const slack = -WORTH * solution.value * master.setup.form.units.objectiveScale;
    const proposals = slack > 0 ? await this.price({ solution, point, slack, excesses }) : [];
    this.stall.note(solution.value);
    if (proposals.length === 0 || this.stall.reached)
      return stalled('a ray of the master LP could be neither proven nor cut off');
    master.add(proposals);
    return undefined;
  }

  private improvePoint(candidate: Candidate): void {
    const { incumbent } = this.run;
    const before = incumbent.best;
    const offered = incumbent.offerPoint(candidate.point);
    this.unproven = candidate;
    if (!this.master.setup.settings.practical || !offered.feasible || !before?.feasible) return;
    incumbent.searchToward(incumbent.best?.point === offered.point ? before.point : offered.point);
  }

  private input(solution: LpSolution, point: Float64Array): PricingInput {
    const { best } = this.run.incumbent;
    const { form, approximations } = this.master.setup;
    if (!best) return { solution, point, slack: 0 };
    const open = Math.abs(best.value - solution.value * form.units.objectiveScale);
    const slack = (WORTH * Math.max(open, 1e-14 * best.gross)) / approximations.length;
    return { solution, point, best: form.fromPoint(best.point), slack };
  }

  private async price(input: PricingInput): Promise<Addition[]> {
    const { model, context } = this.run.task;
    const { approximations } = this.master.setup;
    const questions = approximations.map((approximation) => approximation.questions(input));
    const requests: PricingRequest[] = questions.flatMap((asked, term) =>
      asked.map((question) => ({ term, question })),
    );
    const answers: Stored[] =
      context.pricer && requests.length > 0
        ? await context.pricer.price(requests)
        : questions.flatMap((asked, k) =>
            asked.map((question) => model.terms[k].outer.price(question)),
          );
    const held = this.master.byTerm();
    let next = 0;
    return approximations.flatMap((approximation, term) => {
      const own = questions[term].map(() => answers[next++] as Float64Array);
      return approximation
        .select(own, input, held[term])
        .map((proposal) => ({ ...proposal, term }));
    });
  }

  /** Proving a bound prices each term in this process, which for a user's term may be costly. */
  private isWorthProving(): boolean {
    const { task, cycles, incumbent } = this.run;
    if (areNorms(task.model.terms)) return true;
    const shortfall = this.master.setup.approximations.reduce(
      (sum, approximation) => sum + (approximation.shortfall ?? 0),
      0,
    );
    const size = Math.abs(incumbent.best?.value ?? 0);
    return shortfall <= task.options.tolerance * size || Number.isInteger(Math.log2(cycles) / 2);
  }

  private async prove(): Promise<void> {
    const { task, incumbent, linearPrices } = this.run;
    const { model, options } = task;
    const { form, settings } = this.master.setup;
    const candidate = this.unproven;
    this.unproven = undefined;
    if (!candidate || incumbent.optimal) return;
    const plain = certifyPolished(model, candidate, options.tolerance);
    incumbent.offer(plain);
    if (plain.optimal || !settings.inner.includes(true)) return;
    if (!areNorms(model.terms)) {
      incumbent.offer((await boundByMinorants(task, plain, form.units)) ?? plain);
    } else if (linearPrices) {
      const mixed = mixWithLinear(model, candidate, linearPrices);
      incumbent.offer(certifyPolished(model, mixed, options.tolerance));
    }
  }

  /** Without a discount left to lessen, this master has done all that it can. */
  private lessenDiscount(): Ending | undefined {
    const { master } = this;
    if (master.discount === 0) return stalled('the gap stopped closing');
    master.discount = master.discount > LEAST_DISCOUNT ? master.discount / DISCOUNT_STEP : 0;
    this.stall.reset();
    return undefined;
  }
}

function stalled(cause: string): Ending {
  return { kind: 'stalled', cause };
}
