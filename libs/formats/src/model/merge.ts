import { setNamed } from '#core/model/names.js';
import { type Fields, isFields } from '../fields.js';

/** `patch` over `base`: maps are merged key by key, and anything else is replaced. */
export function merged(base: Fields, patch: Fields): Fields {
  const result = { ...base };
  for (const [key, value] of Object.entries(patch)) {
    const under = Object.hasOwn(base, key) ? base[key] : undefined;
    setNamed(result, key, isFields(under) && isFields(value) ? merged(under, value) : value);
  }
  return result;
}
