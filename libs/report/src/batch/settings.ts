import { toNumber } from '#formats/fields.js';
import { changedBy, changeOf } from '#formats/scenarios/changes.js';
import { HEAD_FIELDS } from '#formats/scenarios/labels.js';
import { type Described, valueAt } from '#formats/scenarios/values.js';
import type { Scenario } from '#formats/types.js';
import type { Setting } from './digest.js';

/** The deepest value is constraints.NAME.risk.factors.FACTOR.VARIABLE. */
const DEEPEST = 6;

/** What a scenario sets. Without the model, no base is known and a percentage stays as written. */
export function settingsOf({ text, error }: Scenario, compiled?: Described): Setting[] {
  const settings: Setting[] = [];
  const visit = (node: unknown, keys: readonly string[]): void => {
    if (typeof node === 'number' || typeof node === 'string') {
      if (keys.length > 0) settings.push(settingAt(keys, node, compiled));
    } else if (typeof node === 'object' && node !== null && keys.length < DEEPEST) {
      for (const [key, child] of Object.entries(node)) {
        if (keys.length > 0 || !HEAD_FIELDS.includes(key)) visit(child, [...keys, key]);
      }
    }
  };
  if (error === undefined) visit(parse(text), []);
  return settings;
}

/** A line that is not JSON is an invalid scenario, and its result says so. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function settingAt(
  keys: readonly string[],
  written: number | string,
  compiled: Described | undefined,
): Setting {
  const path = keys.join('.');
  const own = compiled && valueAt(compiled, keys);
  const change = changeOf(written);
  if (Number.isNaN(change)) {
    const number = toNumber(written);
    return { path, value: plain(Number.isNaN(number) ? written : number), base: own && plain(own) };
  }
  // A pattern stands for many values, so its change is all that can be told of it.
  if (own === undefined) return { path: `${path}, change in %`, value: 100 * change, base: 0 };
  return { path, value: plain(changedBy(own, change) ?? written), base: plain(own) };
}

/** JSON has no infinity. */
function plain(value: number | string): number | string {
  if (typeof value === 'string' || Number.isFinite(value)) return value;
  return value < 0 ? '-inf' : 'inf';
}
