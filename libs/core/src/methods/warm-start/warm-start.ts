import type { Candidate } from '../../model/candidate.js';
import type { Certificate } from '../../proof/certificate.js';
import { judge } from '../../proof/judge.js';
import { Submodel } from '../../model/submodel.js';
import { Backoff } from './backoff.js';
import { Efforts } from './efforts.js';
import { InteriorPoint } from '../interior-point/index.js';
import type { Monitor } from '../interior-point/monitor.js';
import type { Model } from '../../model/model.js';
import { areNorms } from '../../model/terms/term.js';
import { screenByCost, screenByPrice } from './sifting.js';

const MOST_ROUNDS = 8;
/** A warm start gives up after this many times the effort of the last cold one. */
const WARM_ALLOWANCE = 1.2;

/** Pivots from a new basis take about this many times the effort of later ones. */
const FIRST_BASIS = 4;

type Found = Certificate | undefined;

/** What is carried from one scenario to the next, and the order in which shortcuts are tried. */
export class WarmStart {
  private last?: { model: Model; optimum: Candidate };
  /** The optimum before that, whose arrays may be written over. */
  private spare?: Candidate;
  private coldEffort = 20;
  private shortlist?: Submodel;
  private wholeEngine?: InteriorPoint;
  private partEngine?: InteriorPoint;
  private readonly efforts = new Efforts();
  private readonly warmStart = new Backoff();
  private readonly sifting = { warm: new Backoff(), cold: new Backoff() };
  private readonly semismooth = new Backoff();
  private readonly warmInterior = new Backoff();

  /** The answer is good until the next solve ends. */
  async solve(model: Model, monitor: Monitor, near?: Candidate): Promise<Found> {
    if (!areNorms(model.terms)) return near ? undefined : this.whole(model).solveCold(monitor);
    if (near) return this.byNewton(this.whole(model), monitor, near);
    const found = await this.search(model, monitor);
    this.spare = found?.optimal ? this.last?.optimum : undefined;
    if (!found?.optimal) return found;
    this.last = { model, optimum: found };
    monitor.conclude(found);
    return found;
  }

  release(): void {
    this.wholeEngine?.release();
    this.partEngine?.release();
  }

  private async search(model: Model, monitor: Monitor): Promise<Found> {
    const saved = await monitor.resume();
    const resumed = saved && (await this.whole(model).resume(monitor, saved.near, saved.gap));
    if (resumed?.optimal || monitor.stopped) return resumed;
    const near = this.last && carryOver(this.last.model, this.last.optimum, model);
    const warm =
      near && (await this.warmStart.attempt(() => this.solveWarm(model, monitor, near), monitor));
    if (warm ?? monitor.stopped) return warm;
    const before = monitor.effort;
    const cold = await this.siftOrSolve(model, monitor);
    if (cold?.optimal) this.coldEffort = monitor.effort - before;
    return cold;
  }

  private async solveWarm(model: Model, monitor: Monitor, near: Candidate): Promise<Found> {
    monitor.mostEffort = monitor.effort + WARM_ALLOWANCE * this.coldEffort;
    const found = await this.siftOrSolve(model, monitor, near);
    monitor.mostEffort = Infinity;
    return found?.optimal ? found : undefined;
  }

  private async siftOrSolve(model: Model, monitor: Monitor, near?: Candidate): Promise<Found> {
    const sifted = await this.sifting[near ? 'warm' : 'cold'].attempt(
      () => this.sift(model, monitor, near),
      monitor,
    );
    if (sifted ?? monitor.stopped) return sifted;
    return near
      ? this.warm(this.whole(model), monitor, near)
      : this.whole(model).solveCold(monitor);
  }

  private whole(model: Model): InteriorPoint {
    return (this.wholeEngine = InteriorPoint.for(model, this.wholeEngine));
  }

  /** Solves a shortlist, prices the whole model, and lengthens the list until nothing prices out. */
  private async sift(model: Model, monitor: Monitor, start?: Candidate): Promise<Found> {
    const list = (kept?: Uint8Array): Submodel | undefined => kept && new Submodel(model, kept);
    let near = start;
    if (!near || !this.shortlist?.fits(model)) {
      this.shortlist = list(near ? screenByPrice(model, near) : screenByCost(model));
    }
    for (let round = 0; this.shortlist && round < MOST_ROUNDS; round++) {
      const { shortlist } = this;
      this.partEngine = InteriorPoint.for(shortlist.narrow(model), this.partEngine);
      monitor.widen = (candidate) => shortlist.widen(candidate);
      const part = await this.solveOn(
        this.partEngine,
        monitor,
        near && shortlist.narrowCandidate(near),
      );
      monitor.widen = undefined;
      if (!part) break;
      const found = judge(model, shortlist.widen(part, this.spare), monitor.tolerance);
      if (found.optimal || monitor.stopped) return found;
      // The prices of a list that cannot meet the rows still point to the variables that it lacks.
      near = part.optimal ? found : undefined;
      // Dropping the idle ones at first keeps the list short; keeping them after that ends the search.
      const stale = round === 0 && start !== undefined && part.optimal;
      this.shortlist = list(screenByPrice(model, found, stale ? undefined : shortlist.kept));
    }
    this.shortlist = undefined;
    return undefined;
  }

  private async solveOn(engine: InteriorPoint, monitor: Monitor, near?: Candidate): Promise<Found> {
    const warm = near && (await this.warm(engine, monitor, near));
    return (warm ?? monitor.isRefuted) ? warm : engine.solveCold(monitor);
  }

  /** By pivots or by Newton's steps, whichever has been the cheaper. */
  private async warm(engine: InteriorPoint, monitor: Monitor, near: Candidate): Promise<Found> {
    const { efforts } = this;
    if (engine.canPivot && efforts.favourPivots(engine.isDense)) {
      const pivoted = await this.byPivots(engine, monitor, near);
      if (pivoted ?? monitor.stopped) return pivoted;
    }
    const before = monitor.effort;
    const found = await this.byNewton(engine, monitor, near);
    if (!monitor.isRefuted)
      efforts.stepped(monitor.effort - before + (found ? 0 : this.coldEffort));
    return found;
  }

  private async byPivots(engine: InteriorPoint, monitor: Monitor, near: Candidate): Promise<Found> {
    const { hasBasis } = engine;
    const before = monitor.effort;
    // The first basis is worth more, as every later scenario gains by it.
    if (!this.efforts.hasPivoted) monitor.mostEffort += this.coldEffort;
    const found = await engine.solvePivoting(monitor, near);
    const spent = monitor.effort - before;
    if (found) this.efforts.pivoted(hasBasis ? spent : spent / FIRST_BASIS);
    else if (!monitor.isRefuted) this.efforts.pivoted(spent + this.coldEffort);
    return found;
  }

  private async byNewton(engine: InteriorPoint, monitor: Monitor, near: Candidate): Promise<Found> {
    const settled = await this.semismooth.attempt(
      () => engine.solveSemismooth(monitor, near),
      monitor,
    );
    return settled ?? this.warmInterior.attempt(() => engine.solveWarm(monitor, near), monitor);
  }
}

/** One scenario's optimum as a start for another: a variable on a bound moves with the bound. */
function carryOver(from: Model, optimum: Candidate, to: Model): Candidate | undefined {
  const { prices, duals } = optimum;
  const alike =
    from.cost.length === to.cost.length &&
    prices.length === to.rowLower.length &&
    duals.length === to.terms.length &&
    duals.every((dual, k) => dual.length === to.terms[k].dualSize);
  if (!alike) return undefined;
  if (from.lower === to.lower && from.upper === to.upper) return optimum;
  const point = optimum.point.map((x, j) => {
    const moved = x === from.lower[j] ? to.lower[j] : x === from.upper[j] ? to.upper[j] : x;
    return Number.isFinite(moved) ? moved : x;
  });
  return { point, prices, duals };
}
