import { InputError, type InputPlace } from '#core/model/errors.js';
import { setNamed } from '#core/model/names.js';
import { isFields } from '../fields.js';
import { checkLimit } from '../limits.js';
import { quote, UnknownName, unknownName } from '../names.js';
import { outlineOf } from '../outline.js';
import type { CompiledModel, ModelSource, Outline } from '../types.js';

/** Splits a path such as `variables.st. louis.cost` into a patch's keys, spelt as in the model. */
export type PathSplitter = (path: string, place: InputPlace) => string[];

export function pathSplitter(source: ModelSource, compiled: CompiledModel): PathSplitter {
  const { outline } = compiled;
  const written = outlineOf(source.document);
  return (path, place) => {
    const at = { ...place, path };
    const parts = path.split('.');
    checkLimit('nesting', parts.length, place);
    const shownOnly = outline && written && written.keys.findLoosely(parts[0], at) >= 0;
    if (outline && (!shownOnly || outline.keys.findLoosely(parts[0], at) >= 0)) {
      return split(outline, parts, at);
    }
    return probed(compiled, splitAsWritten(written, parts, at), at);
  };
}

/** Names may hold dots, so each way to split the path is tried. Just one must lead to a value. */
function split(outline: Outline, parts: readonly string[], place: InputPlace): string[] {
  const found: string[][] = [];
  let failure: InputError | undefined;
  for (let count = 1; count <= parts.length; count++) {
    const at = outline.keys.findLoosely(parts.slice(0, count).join('.'), place);
    if (at < 0) continue;
    const key = outline.keys.names[at];
    try {
      found.push([key, ...splitBelow(outline.below(key), key, parts.slice(count), place)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure = error;
    }
  }
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new InputError('the path can be read in two ways; use JSON Lines', place);
  throw failure ?? unknownKey(outline, parts, place);
}

function splitBelow(
  below: Outline | undefined,
  key: string,
  rest: readonly string[],
  place: InputPlace,
): string[] {
  if (below && rest.length > 0) return split(below, rest, place);
  if (!below && rest.length === 0) return [];
  const example = below?.keys.names.at(-1);
  const reason = below
    ? `needs more after it, such as .${example ?? 'NAME'}`
    : 'has nothing below it';
  throw new InputError(`${quote(key)} ${reason}`, place);
}

/** Where a name that the model lacks would end is a guess: before the first field that follows. */
function unknownKey(outline: Outline, parts: readonly string[], place: InputPlace): InputError {
  const { what, names } = outline.keys;
  const below = names.length > 0 ? outline.below(names[0]) : undefined;
  const field = parts.findIndex((part, i) => i > 0 && below && below.keys.find(part) >= 0);
  const count = field > 0 ? field : what === 'field' || below ? 1 : parts.length;
  return unknownName(what, parts.slice(0, count).join('.'), names, place);
}

/** Follows the document's own keys as far as they go. What is left is one more key. */
function splitAsWritten(
  outline: Outline | undefined,
  parts: readonly string[],
  place: InputPlace,
): string[] {
  for (let count = parts.length; outline && count > 0; count--) {
    const at = outline.keys.findLoosely(parts.slice(0, count).join('.'), place);
    if (at < 0) continue;
    const key = outline.keys.names[at];
    return [key, ...splitAsWritten(outline.below(key), parts.slice(count), place)];
  }
  return parts.length > 0 ? [parts.join('.')] : [];
}

/** Only the model knows if it takes keys that its document lacks, so it is asked. */
function probed(compiled: CompiledModel, keys: string[], place: InputPlace): string[] {
  try {
    compiled.patch(setPath({}, keys, 1));
  } catch (error) {
    if (error instanceof UnknownName) throw new InputError(error.reason, place);
    if (!(error instanceof InputError)) throw error;
  }
  return keys;
}

export function setPath(
  patch: Record<string, unknown>,
  keys: readonly string[],
  value: unknown,
): Record<string, unknown> {
  let fields = patch;
  for (const key of keys.slice(0, -1)) {
    if (!Object.hasOwn(fields, key) || !isFields(fields[key])) setNamed(fields, key, {});
    fields = fields[key] as Record<string, unknown>;
  }
  setNamed(fields, keys[keys.length - 1], value);
  return patch;
}
