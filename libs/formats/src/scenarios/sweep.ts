import { InputError } from '#core/model/errors.js';
import { parseJson } from '../documents/json.js';
import { isFields, toNumber } from '../fields.js';
import { checkLimit } from '../limits.js';
import { quote } from '../names.js';
import type { Scenario, ScenarioSource } from '../types.js';
import { changeOf, writeChange } from './changes.js';
import type { Headings } from './headings.js';
import { setPath } from './paths.js';

/** Plain JSON, which a cluster stores. */
export interface Sweep {
  readonly keys: readonly string[];
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** Whether its ends are signed percentages, and so its values changes from the model's. */
  readonly isChange: boolean;
}

interface Grid {
  readonly points: number;
  /** Gives a scenario at each point. The last sweep changes fastest. */
  readonly through: (scenario: Scenario) => (point: number) => Scenario;
}

/** The grid that each of `scenarios` scenarios is taken through. */
export function sweepGrid(texts: readonly string[], headings: Headings, scenarios: number): Grid {
  return gridOf(readSweeps(texts, headings, scenarios));
}

export function readSweeps(
  texts: readonly string[],
  headings: Headings,
  scenarios: number,
): Sweep[] {
  const sweeps = texts.map((text) => readSweep(text, headings));
  const paths = sweeps.map(({ keys }) => keys.join('.'));
  const repeated = paths.find((path, i) => paths.indexOf(path) < i);
  if (repeated) throw new InputError(`${quote(repeated)} is swept twice`);
  checkLimit('sweep', gridOf(sweeps).points * scenarios);
  return sweeps;
}

export function gridOf(sweeps: readonly Sweep[]): Grid {
  const points = sweeps.reduce((product, { count }) => product * count, 1);
  return {
    points,
    through(scenario) {
      const patchAt = patcher(scenario, sweeps);
      return (point) => {
        const text = patchAt(valuesAt(sweeps, point));
        return { ...scenario, index: scenario.index * points + point, text };
      };
    },
  };
}

/** Each of the scenarios at each point of the sweeps' grid. */
export function swept(
  scenarios: ScenarioSource,
  texts: readonly string[],
  headings: Headings,
): ScenarioSource {
  const { points, through } = sweepGrid(texts, headings, scenarios.total);
  async function* firstPoints(count: number): AsyncGenerator<Scenario> {
    for await (const scenario of scenarios) {
      const at = through(scenario);
      for (let point = 0; point < count; point++) yield at(point);
    }
  }
  return {
    total: points * scenarios.total,
    warnings: scenarios.warnings,
    representatives: () => firstPoints(1),
    [Symbol.asyncIterator]: () => firstPoints(points),
  };
}

function readSweep(text: string, headings: Headings): Sweep {
  const [, path = '', range = ''] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
  const [from, to, count, ...more] = range.split(':').map(toNumber);
  if (!path.trim() || !Number.isFinite(to - from) || more.length > 0) {
    throw new InputError(`a sweep is written PATH=FROM:TO:COUNT, not ${quote(text)}`);
  }
  if (!Number.isInteger(count) || count < (from === to ? 1 : 2)) {
    const reason = 'the count must be a whole number, and at least 2 to reach both ends';
    throw new InputError(`in the sweep ${quote(text)}, ${reason}`);
  }
  const signed = range.split(':', 2).map((end) => !Number.isNaN(changeOf(end)));
  const isChange = signed.includes(true);
  if (isChange && [from, to].some((end, k) => !signed[k] && end !== 0)) {
    const reason = 'one end is a change and the other is not; give both a sign, as in -10%:+10%';
    throw new InputError(`in the sweep ${quote(text)}, ${reason}`);
  }
  return { keys: headings.split(path.trim(), {}), from, to, count, isChange };
}

function valuesAt(sweeps: readonly Sweep[], point: number): number[] {
  const values: number[] = [];
  for (const { from, to, count } of sweeps.toReversed()) {
    const step = point % count;
    point = Math.floor(point / count);
    // Fifteen digits, so that the middle of 0.1 and 0.5 is 0.3 and not 0.30000000000000004.
    const between = ((count - 1 - step) * from + step * to) / (count - 1);
    const isZero = Math.abs(between) < 1e-15 * Math.abs(to - from);
    const inner = isZero ? 0 : Number(between.toPrecision(15));
    values.unshift(step === 0 ? from : step === count - 1 ? to : inner);
  }
  return values;
}

/** A scenario that cannot be read stays as it is, to be found invalid at each point. */
function patcher(scenario: Scenario, sweeps: readonly Sweep[]): (values: number[]) => string {
  const patch = tryParse(scenario.text);
  if (!isFields(patch)) return () => scenario.text;
  const own = typeof patch.name === 'string' || typeof patch.name === 'number' ? [patch.name] : [];
  return (numbers) => {
    const values = numbers.map((value, k) => (sweeps[k].isChange ? writeChange(value) : value));
    sweeps.forEach(({ keys }, k) => setPath(patch, keys, values[k]));
    const settings = sweeps.map(({ keys }, k) => `${keys.join('.')}=${values[k]}`);
    return JSON.stringify({ ...patch, name: [...own, ...settings].join(', ') });
  };
}

function tryParse(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
