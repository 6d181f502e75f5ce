import { ArenaFullError } from '../kernels/arena.js';
import { type Candidate, type Certificate, certify } from '../proof/certify.js';
import type { Starter, Task } from '../solver/outcome.js';
import { Backoff } from './backoff.js';
import { Engine } from './engine.js';
import { Journal } from './journal.js';
import { type ConicModel, isConic } from './layout.js';
import { screenByCost, screenByPrice } from './screening.js';
import { Shortlist } from './shortlist.js';

const E = (n: string, d: number): number => Number(process.env[n] ?? d);
/** A semismooth step costs about half an interior one, and a cold solve takes some twenty of those. */
const SEMISMOOTH_STEPS = E('SS', 16);
const WARM_INTERIOR_STEPS = 18;
const MOST_ROUNDS = 8;

/** Newton's method for models whose terms are all norms, each scenario started from the last. */
export class NewtonStarter implements Starter {
  private campaign?: Campaign;

  async propose(task: Task): Promise<Certificate | undefined> {
    const { model, options } = task;
    if (!isConic(model)) return undefined;
    // Taken out while in use: solves that overlap must not share arrays.
    const campaign = this.campaign ?? new Campaign();
    this.campaign = undefined;
    try {
      const found = await campaign.solve(model, new Journal(task));
      if (options.cold) campaign.release();
      else this.campaign = campaign;
      return found;
    } catch (error) {
      if (error instanceof ArenaFullError) return undefined;
      throw error;
    }
  }
}

/** Newton steps from the support of a point that the cycles found. */
export async function polish(task: Task, near: Candidate): Promise<Certificate | undefined> {
  const { model } = task;
  if (!isConic(model)) return undefined;
  const campaign = new Campaign();
  try {
    return await campaign.solveNear(model, new Journal({ ...task, context: {} }), near);
  } catch (error) {
    if (error instanceof ArenaFullError) return undefined;
    throw error;
  } finally {
    campaign.release();
  }
}

/** What is carried from one scenario to the next, and the order in which shortcuts are tried. */
class Campaign {
  private last?: Certificate;
  private shortlist?: Shortlist;
  private wholeEngine?: Engine;
  private partEngine?: Engine;
  private readonly sifting = new Backoff();
  private readonly semismooth = new Backoff();
  private readonly warmInterior = new Backoff();

  async solve(model: ConicModel, journal: Journal): Promise<Certificate | undefined> {
    const saved = await journal.resume();
    const near = this.last && hasShapeOf(model, this.last) ? this.last : undefined;
    let found =
      saved && (await this.whole(model).follow(journal, saved.near, undefined, saved.gap));
    if (!found?.optimal && !journal.stopped) {
      found = await this.sifting.attempt(() => this.sift(model, journal, near));
      found ??= await this.solveOn(this.whole(model), journal, near);
    }
    if (found?.optimal) this.last = found;
    return found;
  }

  solveNear(
    model: ConicModel,
    journal: Journal,
    near: Candidate,
  ): Promise<Certificate | undefined> {
    return this.warm(this.whole(model), journal, near);
  }

  release(): void {
    this.wholeEngine?.release();
    this.partEngine?.release();
  }

  private whole(model: ConicModel): Engine {
    return (this.wholeEngine = Engine.for(model, this.wholeEngine));
  }

  /** Solves a shortlist, prices the whole model, and lengthens the list until nothing prices out. */
  private async sift(
    model: ConicModel,
    journal: Journal,
    start?: Candidate,
  ): Promise<Certificate | undefined> {
    const list = (kept?: Uint8Array): Shortlist | undefined => kept && new Shortlist(model, kept);
    let near = start;
    if (!near || !this.shortlist?.fits(model)) {
      this.shortlist = list(near ? screenByPrice(model, near) : screenByCost(model));
    }
    for (let round = 0; this.shortlist && round < MOST_ROUNDS; round++) {
      const { shortlist } = this;
      this.partEngine = Engine.for(shortlist.narrow(model), this.partEngine);
      journal.widen = (candidate) => shortlist.widen(candidate);
      const part = await this.solveOn(
        this.partEngine,
        journal,
        near && shortlist.narrowCandidate(near),
      );
      journal.widen = undefined;
      if (E('V', 0))
        console.log(
          'ROUND',
          shortlist.variables.length,
          part?.optimal,
          journal.steps,
          part?.point.filter((x) => x).length,
        );
      if (!part) break;
      const found = certify(model, shortlist.widen(part), journal.tolerance);
      if (found.optimal || journal.stopped) return found;
      // The prices of a list that cannot meet the rows still point to the variables that it lacks.
      near = part.optimal ? found : undefined;
      // Dropping the idle ones at first keeps the list short; keeping them after that ends the search.
      const stale = round === 0 && part.optimal;
      this.shortlist = list(screenByPrice(model, found, stale ? undefined : shortlist.kept));
    }
    this.shortlist = undefined;
    return undefined;
  }

  private async solveOn(
    engine: Engine,
    journal: Journal,
    near?: Candidate,
  ): Promise<Certificate | undefined> {
    return (near && (await this.warm(engine, journal, near))) ?? engine.solveCold(journal);
  }

  private async warm(
    engine: Engine,
    journal: Journal,
    near: Candidate,
  ): Promise<Certificate | undefined> {
    const settled = await this.semismooth.attempt(() =>
      engine.settle(journal, near, SEMISMOOTH_STEPS),
    );
    return (
      settled ??
      this.warmInterior.attempt(async () => {
        const found = await engine.follow(journal, near, WARM_INTERIOR_STEPS);
        return found?.optimal ? found : undefined;
      })
    );
  }
}

function hasShapeOf(model: ConicModel, { point, prices, duals }: Candidate): boolean {
  return (
    point.length === model.cost.length &&
    prices.length === model.rowLower.length &&
    duals.length === model.terms.length &&
    duals.every((dual, k) => dual.length === model.terms[k].dualSize)
  );
}
