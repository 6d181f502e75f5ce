import { InputError } from '#core/model/errors.js';
import type { NamedBytes } from '../files.js';
import { checkLimit } from '../limits.js';
import { fold, NameIndex, quote } from '../names.js';
import { isDate, readDates } from '../tables/dates.js';
import { isGap } from '../tables/numbers.js';
import { type Row, textOf } from '../tables/row.js';
import { readTable, type Table } from '../tables/table.js';

export interface PriceTable {
  readonly file: string;
  readonly tickers: readonly string[];
  /** Oldest first, as YYYY-MM-DD. */
  readonly dates: readonly string[];
  /** For each ticker, by date; NaN where there is none. */
  readonly prices: readonly Float64Array[];
  /** Dates that have no price at all, as on a holiday. They are not among `dates`. */
  readonly closed: readonly string[];
  /** The headings of columns that hold only words. They are not among `tickers`. */
  readonly notes: readonly string[];
}

const DATE_HEADING = /^(dates?|date ?time|timestamp|datum|fecha)$/i;
const QUOTE_HEADINGS = ['open', 'high', 'low', 'close'];

/** A table of dates by tickers. With `wanted`, only those tickers' columns are read. */
export async function readPrices(
  file: NamedBytes,
  wanted?: readonly string[],
): Promise<PriceTable> {
  const isDateHeading = (cell: string): boolean => DATE_HEADING.test(cell);
  const { table, rows } = await readTable(file, {
    isHeader: (cells) =>
      cells.some(isDateHeading) && cells.filter(Boolean).length > 1 && !cells.some(isDate),
    isText: isDateHeading,
  });
  const dateColumn = dateColumnOf(table, rows);
  const chosen = tickerColumns(table, dateColumn, wanted);
  const notes = wanted ? [] : chosen.filter((column) => holdsWords(rows, column));
  const columns = chosen.filter((column) => !notes.includes(column));
  if (columns.length === 0) {
    throw new InputError('the table has no column of prices', { file: file.name });
  }
  const days = byDate(table, rows, dateColumn);
  const isOpen = ({ row }: Day): boolean => columns.some((column) => !isGap(textOf(row, column)));
  const open = days.filter(isOpen);
  return {
    file: file.name,
    tickers: columns.map((column) => table.headings[column]),
    dates: open.map(({ date }) => date),
    prices: columns.map((column) =>
      Float64Array.from(open, ({ row }) => price(table, row, column)),
    ),
    notes: notes.map((column) => table.headings[column]),
    closed: days.filter((day) => !isOpen(day)).map(({ date }) => date),
  };
}

/** The column headed "date", or else the first that holds what can only be a date. */
function dateColumnOf(table: Table, rows: readonly Row[]): number {
  const headed = table.headings.findIndex((heading) => DATE_HEADING.test(heading));
  const isPlainDate = (text: string): boolean => !/^\d+([.,]\d+)?$/.test(text) && isDate(text);
  const dated = rows.at(0)?.cells.findIndex((cell) => isPlainDate(String(cell))) ?? -1;
  const column = [headed, dated].find((found) => found >= 0) ?? table.firstColumn;
  if (!isDate(table.headings[column] ?? '')) return column;
  const reason = 'the table needs a header row, with "date" and then the tickers';
  throw new InputError(reason, table.place(table.header, column));
}

function tickerColumns(table: Table, dateColumn: number, wanted?: readonly string[]): number[] {
  const { headings, file } = table;
  const all = [...headings.keys()].filter((column) => column !== dateColumn && headings[column]);
  if (QUOTE_HEADINGS.every((word) => headings.some((heading) => fold(heading) === word))) {
    const reason = "these are one security's quotes; give each ticker one column of closing prices";
    throw new InputError(reason, { file, line: table.header.line });
  }
  const index = new NameIndex(
    'ticker',
    all.map((column) => headings[column]),
  );
  const chosen = wanted?.map(
    (name) => all[index.requireLoosely(name, { path: 'portfolio.tickers' })],
  );
  const twice = chosen?.find((column, k) => chosen.indexOf(column) < k);
  if (twice !== undefined) {
    throw new InputError(`${quote(headings[twice])} is given twice`, { path: 'portfolio.tickers' });
  }
  checkLimit('denseSize', (chosen ?? all).length, { file });
  return chosen ?? all;
}

function holdsWords(rows: readonly Row[], column: number): boolean {
  const hasDigit = (row: Row): boolean => /\p{Nd}/u.test(textOf(row, column));
  return !rows.some(hasDigit) && rows.some((row) => !isGap(textOf(row, column)));
}

interface Day {
  readonly date: string;
  readonly row: Row;
}

function byDate(table: Table, rows: readonly Row[], column: number): Day[] {
  const days = readDates(table, rows, column).map((date, k) => ({ date, row: rows[k] }));
  days.sort((a, b) => Number(a.date > b.date) - Number(a.date < b.date));
  const again = days.find(({ date }, k) => k > 0 && date === days[k - 1].date);
  if (again) throw table.givenTwice('date', again.row, column);
  return days;
}

function price(table: Table, row: Row, column: number): number {
  const text = textOf(row, column);
  if (isGap(text)) return NaN;
  const value = table.number(row, column);
  if (value > 0 && value < Infinity && !text.endsWith('%')) return value;
  const reason = `expected a price above 0, found ${quote(text)}; where there is none, leave the cell empty`;
  throw new InputError(reason, table.place(row, column));
}
