import type { ScenarioResult } from '#core/model/result.js';
import type { Scenario } from '#formats/types.js';
import type { ReportPart } from '../data.js';
import type { BatchInput } from '../input.js';
import type { Profile } from '../profile.js';
import { describeSolution, type Solution } from '../solution/solution.js';
import { Details } from './details.js';
import { type Inputs, type Outcome, outcomeOf } from './digest.js';
import { Movement } from './movement.js';
import { isSampled } from './sample.js';

const CHUNK = 2000;
const CHUNK_CHARACTERS = 4e6;
const MOST_ENTRIES = 2000;
const MOST_SPREADS = 100_000;

export interface BatchFeed extends Pick<BatchInput, 'results' | 'scenarios'> {
  readonly profile?: Profile;
  /** Describes a result in the light of its scenario's own model. */
  describe(result: ScenarioResult, scenario: Scenario, most: number): Solution | Promise<Solution>;
  /** Reads what some scenarios set, in the light of the model. */
  inputsOf(scenarios: Scenario[]): Inputs | Promise<Inputs>;
}

/** A batch's report. Rows leave in chunks as they come, so memory does not grow with the batch. */
export async function* batchParts(feed: BatchFeed): AsyncGenerator<ReportPart> {
  const details = new Details();
  yield* resultParts(feed, details);
  details.keepEnds();
  yield* scenarioParts(feed, details);
  for (const result of details.rest()) {
    const solution = describeSolution(result, undefined, MOST_ENTRIES);
    yield { part: 'scenario', index: result.index, solution };
  }
}

async function* resultParts(feed: BatchFeed, details: Details): AsyncGenerator<ReportPart> {
  const counts: Record<string, number> = {};
  const movement = new Movement();
  let outcomes: Outcome[] = [];
  for await (const result of feed.results) {
    counts[result.status] = (counts[result.status] ?? 0) + 1;
    movement.add(result);
    if (!isShown(result.index, feed)) continue;
    details.offer(result);
    if (outcomes.push(outcomeOf(result)) < CHUNK) continue;
    yield { part: 'digest', digest: { outcomes } };
    outcomes = [];
  }
  yield { part: 'digest', digest: { outcomes, ...movement.toDigest(MOST_SPREADS) } };
  yield { part: 'batch', counts, profile: feed.profile };
}

async function* scenarioParts(feed: BatchFeed, details: Details): AsyncGenerator<ReportPart> {
  let chunk: Scenario[] = [];
  let characters = 0;
  for await (const scenario of feed.scenarios ?? []) {
    if (!isShown(scenario.index, feed)) continue;
    const result = details.take(scenario.index);
    if (result) {
      const solution = await feed.describe(result, scenario, MOST_ENTRIES);
      yield { part: 'scenario', index: result.index, solution };
    }
    characters += scenario.text.length;
    if (chunk.push(scenario) < CHUNK && characters < CHUNK_CHARACTERS) continue;
    yield { part: 'digest', digest: { inputs: await feed.inputsOf(chunk) } };
    chunk = [];
    characters = 0;
  }
  yield { part: 'digest', digest: { inputs: await feed.inputsOf(chunk) } };
}

function isShown(index: number, { scenarios }: BatchFeed): boolean {
  return isSampled(index, scenarios?.total ?? 0);
}
