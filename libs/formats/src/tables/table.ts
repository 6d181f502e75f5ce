import { InputError, type InputPlace } from '#core/model/errors.js';
import { collect, firstChunk, type InputFile, type NamedBytes, openFile } from '../files.js';
import { checkLimit } from '../limits.js';
import { quote } from '../names.js';
import { type Marks, noteMarks, type Readings, readingsOf } from './numbers.js';
import { findHeader, type HeaderTest, type Row, SAMPLE_ROWS, type Sheet, textOf } from './row.js';

export interface TableOptions {
  /** Tells the header from titles above it. Failing that, it is the first row of the usual width. */
  readonly isHeader?: HeaderTest;
  /** Whether the row that was found is data after all, in a table that has no header. */
  readonly isData?: HeaderTest;
  /** Whether the column with this heading holds names, which say nothing of the decimal mark. */
  readonly isText?: (heading: string) => boolean;
}

/** A table that is all in memory, each of its rows having passed `checkRow`. */
export async function readTable(
  file: NamedBytes,
  options: TableOptions = {},
): Promise<{ table: Table; rows: Row[] }> {
  const table = await Table.open(await openFile(file), options);
  checkLimit('tableCells', table.rowCount * table.headings.length, { file: file.name });
  const rows: Row[] = [];
  for await (const row of table.rows()) {
    table.checkRow(row);
    rows.push(row);
  }
  return { table, rows };
}

/** The one way in for every table: CSV in any usual dialect, or a sheet of a workbook. */
export class Table {
  rowCount = 0;
  readonly headings: readonly string[];
  /** The first column in use: a table need not start at the sheet's edge. */
  readonly firstColumn: number;
  private readonly marks: Marks[];
  private readonly anyMarks: Marks = { point: false, comma: false };

  private constructor(
    readonly file: string,
    private readonly sheet: Sheet,
    readonly header: Row,
    sample: readonly Row[],
  ) {
    this.headings = header.cells.map(String);
    this.marks = this.headings.map(() => ({ point: false, comma: false }));
    const body = sample.filter(({ line }) => line >= header.line);
    this.firstColumn = Math.min(...body.map(({ cells }) => cells.findIndex((cell) => cell !== '')));
  }

  /** Reads the file through once, to count its rows and learn its decimal mark. */
  static async open(file: InputFile, options: TableOptions = {}): Promise<Table> {
    const sheet = await openSheet(file, options.isHeader);
    const sample: Row[] = [];
    for await (const row of sheet.rows()) if (sample.push(row) === SAMPLE_ROWS) break;
    const found = findHeader(sample, options.isHeader);
    if (!found) throw new InputError('the table is empty', { file: file.name });
    const blank = { line: found.line - 1, cells: found.cells.map(() => '') };
    const header = options.isData?.(found.cells.map(String)) ? blank : found;
    const table = new Table(file.name, sheet, header, sample.slice(sample.indexOf(found)));
    table.checkHeadings();
    await table.survey(options);
    return table;
  }

  /** The rows below the header that are not blank. Each call starts again. */
  async *rows(): AsyncGenerator<Row> {
    for await (const row of this.sheet.rows()) if (row.line > this.header.line) yield row;
  }

  /** Columns count from 0 here, and from 1 in the message. */
  place(row: Row, column: number): InputPlace {
    return { file: this.file, line: row.line, column: column + 1 };
  }

  /** A value under no heading would be lost. The first column needs none, as it may hold names. */
  checkRow(row: Row): void {
    const stray = row.cells.findIndex((cell, column) => {
      const headed = column < this.headings.length && (this.headings[column] || this.isHeadless);
      return cell !== '' && !headed && column !== this.firstColumn;
    });
    if (stray < 0) return;
    const reason = `${quote(textOf(row, stray))} stands under no heading`;
    const hint = this.sheet.impliesPoint ? '; put quotation marks round a cell with a comma' : '';
    throw new InputError(reason + hint, this.place(row, stray));
  }

  /** The cell's number, which may be infinite. An empty cell is an error here; see `isGap`. */
  number(row: Row, column: number): number {
    const cell = row.cells.at(column) ?? '';
    if (typeof cell === 'number') return cell;
    const readings = readingsOf(cell);
    const { point, comma } = readings;
    if (Number.isNaN(point) && Number.isNaN(comma)) {
      const found = cell ? quote(cell) : 'an empty cell';
      throw new InputError(`expected a number, found ${found}`, this.place(row, column));
    }
    if (Number.isNaN(comma) || point === comma) return point;
    if (Number.isNaN(point)) return comma;
    const mark = this.markOf(cell, column);
    if (mark) return readings[mark];
    const reason = `${quote(cell)} is ambiguous: it could be ${point} or ${comma}`;
    const hint = 'leave out thousands separators, or add a 0 after the decimals';
    throw new InputError(`${reason}; ${hint}`, this.place(row, column));
  }

  private get isHeadless(): boolean {
    return this.headings.every((heading) => heading === '');
  }

  /** For a cell such as `1,234`: what its column's other cells show, or else the whole table's. */
  private markOf(cell: string, column: number): keyof Readings | undefined {
    const own = this.marks[column];
    if (!own.comma && this.sheet.impliesPoint && cell.includes('.')) return 'point';
    const { point, comma } = own.point || own.comma ? own : this.anyMarks;
    if (point === comma) return undefined;
    return point ? 'point' : 'comma';
  }

  private checkHeadings(): void {
    const seen = new Set<string>();
    this.headings.forEach((heading, column) => {
      if (heading && seen.has(heading)) throw this.givenTwice('column', this.header, column);
      seen.add(heading);
    });
  }

  /** The error for a cell that names what another cell has named already. */
  givenTwice(what: string, row: Row, column: number): InputError {
    const reason = `the ${what} ${quote(textOf(row, column))} is given twice`;
    return new InputError(reason, this.place(row, column));
  }

  private async survey({ isText }: TableOptions): Promise<void> {
    const columns = [...this.headings.keys()].filter((column) => !isText?.(this.headings[column]));
    for await (const { cells } of this.rows()) {
      this.rowCount++;
      for (const column of columns) {
        const cell = cells.at(column);
        if (!cell || typeof cell === 'number') continue;
        const readings = readingsOf(cell);
        noteMarks(this.marks[column], readings);
        noteMarks(this.anyMarks, readings);
      }
    }
  }
}

async function openSheet(file: InputFile, isHeader?: HeaderTest): Promise<Sheet> {
  const signature = Buffer.from((await firstChunk(file)).subarray(0, 4)).toString('hex');
  if (signature === 'd0cf11e0') {
    const reason = 'an .xls or password-protected workbook; save it as .xlsx or CSV';
    throw new InputError(reason, { file: file.name });
  }
  if (signature !== '504b0304') return (await import('./csv.js')).openCsv(file, isHeader);
  return (await import('./xlsx.js')).openWorkbook(
    { name: file.name, bytes: await collect(file) },
    isHeader,
  );
}
