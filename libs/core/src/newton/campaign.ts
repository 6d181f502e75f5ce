import { type Candidate, type Certificate, judge } from '../proof/certify.js';
import { Backoff } from './backoff.js';
import { Engine } from './engine.js';
import type { Journal } from './journal.js';
import type { ConicModel } from './layout.js';
import { screenByCost, screenByPrice } from './screening.js';
import { Shortlist } from './shortlist.js';

const MOST_ROUNDS = 8;

type Found = Certificate | undefined;

/** What is carried from one scenario to the next, and the order in which shortcuts are tried. */
export class Campaign {
  private last?: Certificate;
  private shortlist?: Shortlist;
  private wholeEngine?: Engine;
  private partEngine?: Engine;
  private readonly sifting = new Backoff();
  private readonly semismooth = new Backoff();
  private readonly warmInterior = new Backoff();

  async solve(model: ConicModel, journal: Journal): Promise<Found> {
    const saved = await journal.resume();
    const near = this.last && hasShapeOf(model, this.last) ? this.last : undefined;
    let found = saved && (await this.whole(model).resume(journal, saved.near, saved.gap));
    if (!found?.optimal && !journal.stopped) {
      found = await this.sifting.attempt(() => this.sift(model, journal, near));
      found ??= await this.solveOn(this.whole(model), journal, near);
    }
    if (found?.optimal) this.last = found;
    return found;
  }

  solveNear(model: ConicModel, journal: Journal, near: Candidate): Promise<Found> {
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
  private async sift(model: ConicModel, journal: Journal, start?: Candidate): Promise<Found> {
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
      if (!part) break;
      const found = judge(model, shortlist.widen(part), journal.tolerance);
      if (found.optimal || journal.stopped) return found;
      // The prices of a list that cannot meet the rows still point to the variables that it lacks.
      near = part.optimal ? found : undefined;
      // Dropping the idle ones at first keeps the list short; keeping them after that ends the search.
      const stale = round === 0 && start !== undefined && part.optimal;
      this.shortlist = list(screenByPrice(model, found, stale ? undefined : shortlist.kept));
    }
    this.shortlist = undefined;
    return undefined;
  }

  private async solveOn(engine: Engine, journal: Journal, near?: Candidate): Promise<Found> {
    return (near && (await this.warm(engine, journal, near))) ?? engine.solveCold(journal);
  }

  private async warm(engine: Engine, journal: Journal, near: Candidate): Promise<Found> {
    const settled = await this.semismooth.attempt(() => engine.settle(journal, near));
    return settled ?? this.warmInterior.attempt(() => engine.follow(journal, near));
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
