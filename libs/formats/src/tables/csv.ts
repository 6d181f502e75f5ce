import Papa from 'papaparse';
import { InputError } from '#core/model/errors.js';
import type { InputFile } from '../files.js';
import { checkLimit } from '../limits.js';
import { encodingOf, textChunks } from '../text.js';
import { cleanCell, extentOf, type HeaderTest, type Row, SAMPLE_ROWS, type Sheet } from './row.js';

/** In order of preference: a comma may be a decimal one, and the others seldom stand in a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];
const NO_DELIMITER = '\0';
const SAMPLE_LENGTH = 1 << 19;

export async function openCsv(file: InputFile, isHeader?: HeaderTest): Promise<Sheet> {
  const encoding = await encodingOf(file);
  let head = '';
  for await (const text of textChunks(file, encoding)) {
    if ((head += text).length > SAMPLE_LENGTH) break;
  }
  // Excel reads, and some programs write, a first line such as `sep=;`.
  const declared = /^sep=([\t,;|: ])/i.exec(head)?.[1];
  const delimiter = declared ?? detectDelimiter(head, isHeader);
  return {
    impliesPoint: delimiter === ',' || delimiter === NO_DELIMITER,
    async *rows() {
      for await (const rows of readRows(textChunks(file, encoding), delimiter, file.name)) {
        yield* declared ? rows.filter(({ line }) => line > 1) : rows;
      }
    },
  };
}

/** The one that splits most rows alike, among those that split a header if any is recognised. */
function detectDelimiter(head: string, isHeader?: HeaderTest): string {
  const lines = head.split('\n').filter((line) => line.trim());
  const text = lines.slice(0, SAMPLE_ROWS).join('\n');
  let best = { delimiter: NO_DELIMITER, score: 0 };
  for (const delimiter of DELIMITERS.filter((candidate) => text.includes(candidate))) {
    const rows = splitRecords(tightened(text, delimiter), delimiter, 1).filter(
      (row) => extentOf(row) > 0,
    );
    const header = rows.find(({ cells }) => isHeader?.(cells.map(String)));
    if (header?.cells.length === 1) continue;
    const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
    const alike = widths.map((width) => widths.filter((other) => other === width).length);
    const score = Math.max(0, ...alike) + (header ? SAMPLE_ROWS : 0);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

interface CsvRecord extends Row {
  /** Where it starts in the text. */
  readonly start: number;
  readonly hasBadQuotes: boolean;
}

/** A chunk's last record may be cut short, so it waits for the next chunk. */
async function* readRows(
  chunks: AsyncIterable<string>,
  delimiter: string,
  file: string,
): AsyncGenerator<Row[]> {
  let [rest, line] = ['', 1];
  for await (const chunk of chunks) {
    const text = tightened(rest + chunk, delimiter);
    const records = splitRecords(text, delimiter, line);
    const last = records.pop() ?? { start: 0, line };
    [rest, line] = [text.slice(last.start), last.line];
    checkLimit('lineBytes', rest.length, { file, line });
    yield filledRows(records, file);
  }
  yield filledRows(splitRecords(rest, delimiter, line), file);
}

/** The parser heeds a quotation mark only at the very start of a cell. */
function tightened(text: string, delimiter: string): string {
  if (!text.includes(' "') || delimiter === ' ') return text;
  return text.replace(new RegExp(`(^|[${delimiter}]) +"(?=[^"])`, 'gm'), '$1"');
}

function splitRecords(text: string, delimiter: string, line: number): CsvRecord[] {
  const records: CsvRecord[] = [];
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      records.push({ line, start, cells: data.map(cleanCell), hasBadQuotes: errors.length > 0 });
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
    },
  });
  return records;
}

function filledRows(records: readonly CsvRecord[], file: string): Row[] {
  const bad = records.find(({ hasBadQuotes }) => hasBadQuotes);
  if (!bad) return records.filter((record) => extentOf(record) > 0);
  const reason = 'not valid CSV: a cell starts with a quotation mark but does not end with one';
  throw new InputError(reason, { file, line: bad.line });
}
