import type { ScenarioResult } from '#core/model/result.js';
import { shownObjective } from './digest.js';

const MOST_RESULTS = 1000;
const MOST_NUMBERS = 200_000;

/**
 * The results that a report shows in full: the first that come, up to a budget. Those that are not
 * optimal have a budget of their own, since they are the ones that a reader asks about. So are
 * those of the least and the most objective, which are always kept.
 */
export class Details {
  private readonly kept = new Map<number, ScenarioResult>();
  private readonly optimal = { results: 0, numbers: 0 };
  private readonly others = { results: 0, numbers: 0 };
  private least?: ScenarioResult;
  private most?: ScenarioResult;

  offer(result: ScenarioResult): void {
    if (result.status === 'optimal') {
      if (!this.least || shownObjective(result) < shownObjective(this.least)) this.least = result;
      if (!this.most || shownObjective(result) > shownObjective(this.most)) this.most = result;
    }
    const spent = result.status === 'optimal' ? this.optimal : this.others;
    if (spent.results === MOST_RESULTS || spent.numbers > MOST_NUMBERS) return;
    spent.results++;
    spent.numbers += sizeOf(result);
    const proof = result.proof && { ...result.proof, duals: undefined };
    this.kept.set(result.index, { ...result, proof });
  }

  /** Once all have been offered. */
  keepEnds(): void {
    for (const end of [this.least, this.most]) if (end) this.kept.set(end.index, end);
  }

  take(index: number): ScenarioResult | undefined {
    const result = this.kept.get(index);
    this.kept.delete(index);
    return result;
  }

  /** Those that were not taken. */
  rest(): Iterable<ScenarioResult> {
    return this.kept.values();
  }
}

function sizeOf({ variables, prices, terms, risks, ray, conflict }: ScenarioResult): number {
  const groups = [variables, prices, terms, risks, ray, conflict?.constraints, conflict?.variables];
  return groups.reduce((sum, group) => sum + Object.keys(group ?? {}).length, 0);
}
