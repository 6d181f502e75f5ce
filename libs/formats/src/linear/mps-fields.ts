import { InputError } from '#core/model/errors.js';
import { DECIMAL, toNumber } from '../fields.js';
import type { DataSection } from './mps-sections.js';

/**
 * Splits a data line into MPS's six fields: type, name, name, number, name, number. A field that
 * is blank is ''. Undefined means that the line is not of this layout.
 */
export type Layout = (line: string, section: DataSection) => string[] | undefined;

/** NaN for anything but a number. Fortran writes exponents with a D. */
export function mpsNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  return text.endsWith('%') ? NaN : toNumber(text.replace(/(?<=[\d.])d/i, 'e'));
}

/** A row's min and max, from its right-hand side and its range. */
export function limitsOfRow(type: string, limit: number, range: number): [number, number] {
  const width = type === 'E' ? range : Math.abs(range) * (type === 'G' ? 1 : -1);
  const other = Number.isFinite(width) ? limit + width : width;
  return width < 0 ? [other, limit] : [limit, other];
}

const VALUELESS_BOUNDS = /^(FR|MI|PL|BV)$/i;

/** Fields are words, so names may be of any length. Their count shows if a name is left out. */
export const freeLayout: Layout = (line, section) => {
  const words = line.trim().split(/[ \t]+/);
  if (line.includes('$')) dropComment(words, section);
  const count = words.length;
  if (section === 'ROWS') return count === 2 ? words : undefined;
  if (section !== 'BOUNDS') {
    if (count < 2 || count > 5) return undefined;
    if (count % 2 === 0) words.unshift('', '');
    else words.unshift('');
    return words;
  }
  const full = VALUELESS_BOUNDS.test(words[0]) ? 3 : 4;
  if (count === full - 1) words.splice(1, 0, '');
  return count >= full - 1 && count <= 4 ? words : undefined;
};

/** A `$` begins a comment once the line is whole. Before that, it begins a name. */
function dropComment(words: string[], section: DataSection): void {
  const isWholeAt = (count: number): boolean => {
    if (section === 'ROWS') return true;
    if (section === 'BOUNDS' && VALUELESS_BOUNDS.test(words[0])) return count > 2;
    const restIsData = words.length === count + 2 && !Number.isNaN(mpsNumber(words[count + 1]));
    return !Number.isNaN(mpsNumber(words[count - 1])) && !restIsData;
  };
  const start = words.findIndex((word, i) => i >= 2 && word.startsWith('$') && isWholeAt(i));
  if (start >= 0) words.length = start;
}

const FIELD_COLUMNS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;

/** Where the sequence numbers of punched cards begin. */
const CARD_WIDTH = 72;

/** Fields stand in set columns, so names may hold spaces. */
export const fixedLayout: Layout = (line) => {
  const comment = [14, 39].find((column) => line[column] === '$');
  const card = line.slice(0, comment ?? CARD_WIDTH);
  const fields: string[] = [];
  let end = 0;
  for (const [from, to] of FIELD_COLUMNS) {
    if (card.slice(end, from).trim()) return undefined;
    fields.push(card.slice(from, to).trim());
    end = to;
  }
  return card.slice(end).trim() || card.includes('\t') ? undefined : fields;
};

/** Reads the free layout, and failing that the fixed one. The attempt that got further reports. */
export function inEitherLayout<T>(read: (layout: Layout) => T): T {
  const failures: InputError[] = [];
  for (const layout of [freeLayout, fixedLayout]) {
    try {
      return read(layout);
    } catch (error) {
      if (!(error instanceof InputError) || error.place.line === undefined) throw error;
      failures.push(error);
    }
  }
  const [free, fixed] = failures;
  throw Number(fixed.place.line) > Number(free.place.line) ? fixed : free;
}
