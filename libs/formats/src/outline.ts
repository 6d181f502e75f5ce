import { isFields } from './fields.js';
import { NameIndex } from './names.js';
import type { Outline } from './types.js';

/** Fixed fields: those in `values` hold a value, and those in `maps` have keys of their own. */
export function fieldsOutline(
  values: readonly string[],
  maps: Readonly<Record<string, Outline>> = {},
): Outline {
  const keys = new NameIndex('field', [...new Set([...values, ...Object.keys(maps)])]);
  return { keys, below: (key) => maps[key] };
}

/** A map from names, each of which has the same below it. */
export function namesOutline(keys: NameIndex, each?: Outline): Outline {
  return { keys, below: () => each };
}

/** The keys that a value of a document has as it stands. */
export function outlineOf(value: unknown): Outline | undefined {
  if (!isFields(value)) return undefined;
  return {
    keys: new NameIndex('field', Object.keys(value)),
    below: (key) => outlineOf(value[key]),
  };
}
