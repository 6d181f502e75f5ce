import type { ScenarioResult } from '#core/model/result.js';
import { nameOfScenario } from '#formats/scenarios/apply.js';
import type { Scenario } from '#formats/types.js';
import { type Inputs, type Outcome, outcomeOf } from '#report/batch/digest.js';
import { Movement } from '#report/batch/movement.js';
import type { DigestPage } from '#report/wire.js';
import type { BatchReader } from '../batches/batch-reader.js';

/** Results are parsed this much text at a time, so that the event loop is never held for long. */
const STEP_CHARACTERS = 1e6;
const FIRST_STEP = 16;
const LARGEST_STEP = 500;
/** A page ends once it has read this much. */
const PAGE_CHARACTERS = 16e6;
const MOST_WAITING = 3;

/** Digests some scenarios. It keeps nothing, so any coordinator can serve the next page. */
export async function readDigestPage(
  reader: BatchReader,
  id: string,
  indexes: readonly number[],
  inputsOf: (scenarios: Scenario[]) => Promise<Inputs>,
): Promise<DigestPage> {
  const outcomes: Outcome[] = [];
  const movement = new Movement();
  const open: number[] = [];
  let [examined, characters, largest] = [0, 0, 0];
  while (examined < indexes.length && characters < PAGE_CHARACTERS) {
    const fitting = largest === 0 ? FIRST_STEP + examined / 4 : STEP_CHARACTERS / largest;
    const step = indexes.slice(examined, examined + Math.ceil(Math.min(LARGEST_STEP, fitting)));
    for (const [place, line] of (await reader.resultsAt(id, step)).entries()) {
      if (line === undefined) {
        open.push(step[place]);
        continue;
      }
      const result = JSON.parse(line) as ScenarioResult;
      outcomes.push(outcomeOf(result));
      movement.add(result);
      characters += line.length;
      largest = Math.max(largest, line.length);
    }
    examined += step.length;
  }
  const wanted = [...open.slice(0, MOST_WAITING), ...outcomes.map(([index]) => index)];
  const scenarios = (await reader.scenariosAt(id, wanted)).filter((one) => one !== undefined);
  const unsolved = new Set(open);
  const inputs = await inputsOf(scenarios.filter(({ index }) => !unsolved.has(index)));
  const waiting = scenarios
    .filter(({ index }) => unsolved.has(index))
    .map((scenario) => ({ index: scenario.index, name: nameOfScenario(scenario) }));
  return { digest: { outcomes, inputs, ...movement.toDigest() }, examined, waiting };
}
