import { InputError } from '#core/model/errors.js';
import { readList, readText } from '../fields.js';
import { quote } from '../names.js';
import type { TermContext } from './kind.js';

/** A term's list of variables, each once, as their numbers in the model. */
export function readVariables(value: unknown, context: TermContext): Int32Array {
  const path = `${context.path}.variables`;
  const names = readList(value, path).map((name, i) => readText(name, path, i));
  const seen = new Set<string>();
  return Int32Array.from(names, (name) => {
    if (seen.has(name)) throw new InputError(`${quote(name)} is given twice`, { path });
    seen.add(name);
    return context.variables.require(name, path);
  });
}
