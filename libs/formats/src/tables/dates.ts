import { InputError } from '#core/model/errors.js';
import { quote } from '../names.js';
import { type Row, textOf } from './row.js';
import type { Table } from './table.js';

/** A cell's date as YYYY-MM-DD if the day comes before the month, and if it comes after. */
interface Readings {
  readonly dayFirst?: string;
  readonly monthFirst?: string;
}

const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^m([aä]r|rz)/,
  /^a[pvb]r/,
  /^m(a[yig]|ei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];

const TIME = /[t\s,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*(z|utc|gmt)?([+-]\d\d:?\d*)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;

/**
 * Each row's date as YYYY-MM-DD, without any time of day. Whether `01/02/2024` has its day first
 * is learnt from the column's other dates, and is an error where they do not show it.
 */
export function readDates(table: Table, rows: readonly Row[], column: number): string[] {
  const fail = (row: number, reason: string): never => {
    const text = quote(textOf(rows[row], column));
    throw new InputError(`${text} ${reason}`, table.place(rows[row], column));
  };
  const all = rows.map((row) => readingsOf(textOf(row, column)));
  const unread = all.findIndex(({ dayFirst, monthFirst }) => !dayFirst && !monthFirst);
  if (unread >= 0) fail(unread, 'is not a date; write dates as YYYY-MM-DD');
  const onlyDayFirst = all.findIndex(({ monthFirst }) => !monthFirst);
  const onlyMonthFirst = all.findIndex(({ dayFirst }) => !dayFirst);
  if (onlyDayFirst >= 0 && onlyMonthFirst >= 0) {
    const [first, second] = [onlyDayFirst, onlyMonthFirst].sort((a, b) => a - b);
    fail(second, `has day and month in another order than line ${rows[first].line}`);
  }
  const unsure = all.findIndex(({ dayFirst, monthFirst }) => dayFirst !== monthFirst);
  if (unsure >= 0 && onlyDayFirst < 0 && onlyMonthFirst < 0) {
    fail(unsure, 'is ambiguous: the day or the month could be first; write dates as YYYY-MM-DD');
  }
  return all.map((readings) => String(readings[onlyDayFirst >= 0 ? 'dayFirst' : 'monthFirst']));
}

export function isDate(text: string): boolean {
  const { dayFirst, monthFirst } = readingsOf(text);
  return (dayFirst ?? monthFirst) !== undefined;
}

function readingsOf(cell: string): Readings {
  if (cell.length > 60) return {};
  const text = cell.toLowerCase().replace(TIME, '').replace(WEEKDAY, '');
  const numeric = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text);
  if (!numeric) {
    const date = unambiguousDate(text);
    return { dayFirst: date, monthFirst: date };
  }
  const [, first, separator, second, year] = numeric;
  const dayFirst = isoDate(year, second, first);
  // Those who write dates with points put the day first.
  return { dayFirst, monthFirst: separator === '.' ? dayFirst : isoDate(year, first, second) };
}

function unambiguousDate(text: string): string | undefined {
  if (/^\d{5}([.,]\d+)?$/.test(text)) return dateOfSerial(parseInt(text));
  const yearFirst =
    /^(\d{4})(\d\d)(\d\d)$/.exec(text) ??
    /^(\d{4})[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?)[.日]?)?$/.exec(text);
  if (yearFirst) return isoDate(yearFirst[1], yearFirst[2], yearFirst.at(3) ?? '1');
  const parts =
    text.replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b/g, '').match(/\p{L}+|\d+/gu) ?? [];
  const words = parts.filter((part) => !/\d/.test(part));
  const numbers = parts.filter((part) => /\d/.test(part));
  if (words.length !== 1 || numbers.length === 0 || numbers.length > 2) return undefined;
  const month = String(MONTHS.findIndex((pattern) => pattern.test(words[0])) + 1);
  if (numbers[0].length === 4) return isoDate(numbers[0], month, numbers.at(1) ?? '1');
  return numbers.length === 2 ? isoDate(numbers[1], month, numbers[0]) : undefined;
}

/** Spreadsheets count days from the end of 1899. */
export function dateOfSerial(serial: number): string {
  return new Date(Date.UTC(1899, 11, 30 + Math.floor(serial))).toISOString().slice(0, 10);
}

/** Two-digit years run from 1969 to 2068, as in POSIX. */
function isoDate(year: string, month: string, day: string): string | undefined {
  if (year.length !== 2 && year.length !== 4) return undefined;
  const century = year.length === 4 ? '' : Number(year) < 69 ? '20' : '19';
  const iso = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = Date.parse(iso);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(iso) ? iso : undefined;
}
