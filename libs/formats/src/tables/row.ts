/** Text without stray spaces, '' where empty. Only a workbook's cells can be numbers already. */
export type Cell = string | number;

export interface Row {
  /** In the file, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** A file's rows that are not blank, before any is known to be the header. */
export interface Sheet {
  /** Where the cells were parted by commas, or not at all, `1.234` is taken for a decimal. */
  readonly impliesPoint: boolean;
  rows(): AsyncIterable<Row> | Iterable<Row>;
}

export type HeaderTest = (cells: readonly string[]) => boolean;

/** How many rows are looked at to find the delimiter and the header. */
export const SAMPLE_ROWS = 50;

export function textOf({ cells }: Row, column: number): string {
  return column >= 0 && column < cells.length ? String(cells[column]) : '';
}

export function cleanCell(text: string): string {
  return text.replace(/[\u200b\ufeff]/g, '').trim();
}

/** The number of cells up to the last that is filled. */
export function extentOf({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** The first row that passes the test, or else the first that is no narrower than is usual. */
export function findHeader(sample: readonly Row[], isHeader?: HeaderTest): Row | undefined {
  const known = isHeader && sample.find(({ cells }) => isHeader(cells.map(String)));
  if (known) return known;
  const wide = sample.filter((row) => extentOf(row) > 1);
  const usual = wide.map(extentOf).sort((a, b) => a - b)[(wide.length - 1) >> 1];
  return wide.find((row) => extentOf(row) >= usual) ?? sample.at(0);
}
