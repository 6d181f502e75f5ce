import { InputError } from '#core/model/errors.js';
import { quote, unknownName } from './names.js';

// Checks for the fields of documents and patches. A schema library would cost more to load than a
// small solve takes, and more to run than a scenario's. Each takes its place as a path and a key,
// which are joined only for an error.

export type Fields = Readonly<Record<string, unknown>>;

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
export const INFINITY = /^[+-]?(?:\.?inf|infinity|∞)$/i;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const sealedKeys = new WeakMap<Fields, readonly string[]>();

/** Listing a large map's keys is slow, and those of a sealed one cannot change. */
export function keysOf(fields: Fields): readonly string[] {
  const known = sealedKeys.get(fields);
  if (known) return known;
  const keys = Object.keys(fields);
  if (Object.isSealed(fields)) sealedKeys.set(fields, keys);
  return keys;
}

export function joinPath(path: string, key?: string | number): string {
  if (typeof key === 'number') return `${path}[${key}]`;
  return path && key !== undefined ? `${path}.${key}` : (key ?? path);
}

export function expected(
  what: string,
  value: unknown,
  path: string,
  key?: string | number,
): InputError {
  const reason = value === undefined ? `missing; give ${what}` : `expected ${what}`;
  const found = value === undefined ? '' : `, found ${describe(value)}`;
  return new InputError(reason + found, { path: joinPath(path, key) });
}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null) return 'nothing';
  return Array.isArray(value) ? 'a list' : 'a map';
}

/** A map. With `known`, any other key is an error. */
export function readFields(value: unknown, path: string, known?: readonly string[]): Fields {
  if (!isFields(value)) throw expected('a map of names to values', value, path);
  const stray = known && Object.keys(value).find((key) => !known.includes(key));
  if (known && stray !== undefined) throw unknownField(stray, known, path);
  return value;
}

export function unknownField(key: string, known: readonly string[], path: string): InputError {
  return unknownName('field', key, known, { path: joinPath(path, key) });
}

export function readList(value: unknown, path: string, key?: string | number): readonly unknown[] {
  if (!Array.isArray(value)) throw expected('a list', value, path, key);
  return value;
}

/** YAML reads a name such as 2030 as a number, so a number serves as text. */
export function readText(value: unknown, path: string, key?: string | number): string {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string') throw expected('text', value, path, key);
  return value;
}

/** A finite number. Text such as "2.5" or "95%" serves too. */
export function readNumber(value: unknown, path: string, key?: string | number): number {
  const number = toNumber(value);
  if (!Number.isFinite(number)) throw expected('a finite number', value, path, key);
  return number;
}

export function readNonNegative(value: unknown, path: string, key?: string | number): number {
  const number = readNumber(value, path, key);
  if (number >= 0) return number;
  throw new InputError(`must not be negative, but is ${number}`, { path: joinPath(path, key) });
}

/** NaN for whatever is not a number; "inf" and "-inf" are numbers. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return NaN;
  const text = value.trim();
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (text.endsWith('%')) return hundredthOf(text.slice(0, -1).trimEnd());
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Moves the decimal point, so that 1.1% is the very number 0.011. */
export function hundredthOf(decimal: string): number {
  if (!DECIMAL.test(decimal)) return NaN;
  const [digits, exponent = '0'] = decimal.split(/e/i);
  return Number(`${digits}e${Number(exponent) - 2}`);
}
