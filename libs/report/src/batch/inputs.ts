import type { Described } from '#formats/scenarios/values.js';
import { weightOfConfidence } from '#formats/terms/weight.js';
import type { Scenario } from '#formats/types.js';
import type { InputRow, Inputs, Setting } from './digest.js';
import { mostInputs } from './sample.js';
import { settingsOf } from './settings.js';

const WEIGHT = /^(terms\..+|portfolio)\.weight$|^k$/s;
const WEIGHT_CHANGE = /^terms\..+\.(weight|confidence), change/s;
const CONFIDENCE = /^(terms\..+|portfolio)\.confidence$/s;

/** The numbers that some scenarios of a batch of `total` set, as far as views have room for them. */
export function inputsOf(
  scenarios: readonly Scenario[],
  total = scenarios.length,
  compiled?: Described,
): Inputs {
  const most = mostInputs(total);
  const places = new Map<string, number>();
  const bases: (number | null)[] = [];
  let isCut = false;
  const rows = scenarios.map((scenario): InputRow => {
    const settings = settingsOf(scenario, compiled);
    const values: (number | null)[] = [];
    // Of a scenario that sets very many, none is "the" swept value.
    isCut ||= settings.length > most;
    for (const { path, value, base } of settings.length > most ? [] : settings) {
      if (typeof value !== 'number') continue;
      if (!places.has(path) && places.size < most) {
        places.set(path, bases.push(typeof base === 'number' ? base : null) - 1);
      }
      const place = places.get(path);
      if (place === undefined) isCut = true;
      else values[place] = value;
    }
    return [scenario.index, weightOf(settings), Array.from(values, (value) => value ?? null)];
  });
  return { paths: [...places.keys()], bases, rows, isCut };
}

function weightOf(settings: readonly Setting[]): number | null {
  for (const { path, value } of settings) {
    if (typeof value !== 'number') continue;
    if (WEIGHT.test(path)) return value;
    // Each match has a weight of its own. Like 0, that leaves the unweighted risk unknown.
    if (WEIGHT_CHANGE.test(path)) return 0;
    if (CONFIDENCE.test(path) && value >= 0.5 && value < 1) return weightOfConfidence(value);
  }
  return null;
}
