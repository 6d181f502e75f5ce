import { pipeline } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { InputError } from '#core/model/errors.js';
import type { InputFile } from '../files.js';
import { LIMITS, overLimit } from '../limits.js';
import { encodingOf, textChunks } from '../text.js';
import { cleanCell, extentOf, type HeaderTest, type Row, SAMPLE_ROWS, type Sheet } from './row.js';

/** In order of preference: a comma may be a decimal one, and the others seldom stand in a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];
const NO_DELIMITER = '\0';
const SAMPLE_LENGTH = 1 << 19;

const OPTIONS: Options = {
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  max_record_size: LIMITS.lineBytes.most,
};

export async function openCsv(file: InputFile, isHeader?: HeaderTest): Promise<Sheet> {
  const encoding = await encodingOf(file);
  let head = '';
  for await (const text of textChunks(file, encoding)) {
    if ((head += text).length > SAMPLE_LENGTH) break;
  }
  // Excel reads, and some programs write, a first line such as `sep=;`.
  const declared = /^"?sep=([^"\n])"?.*\n/i.exec(head)?.[1];
  const delimiter = declared ?? (await detectDelimiter(head, isHeader));
  const options = { delimiter, from_line: declared ? 2 : 1 };
  return {
    impliesPoint: delimiter === ',' || delimiter === NO_DELIMITER,
    rows: () => readRows(textChunks(file, encoding), options, file.name),
  };
}

/** The one that splits most rows alike, among those that split a header if any is recognised. */
async function detectDelimiter(head: string, isHeader?: HeaderTest): Promise<string> {
  const lines = head.split('\n', 4 * SAMPLE_ROWS).filter((line) => line.trim());
  const text = lines.slice(0, SAMPLE_ROWS).join('\n');
  let best = { delimiter: NO_DELIMITER, score: 0 };
  for (const delimiter of DELIMITERS.filter((candidate) => text.includes(candidate))) {
    const rows = await sampleRows(text, delimiter);
    const header = rows.find(({ cells }) => isHeader?.(cells.map(String)));
    if (header?.cells.length === 1) continue;
    const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
    const alike = widths.map((width) => widths.filter((other) => other === width).length);
    const score = Math.max(0, ...alike) + (header ? SAMPLE_ROWS : 0);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

async function sampleRows(text: string, delimiter: string): Promise<Row[]> {
  const rows: Row[] = [];
  // A wrong delimiter, or the sample's end, may fall inside quotation marks.
  const options = { delimiter, skip_records_with_error: true };
  for await (const row of readRows([text], options)) rows.push(row);
  return rows;
}

async function* readRows(
  text: AsyncIterable<string> | Iterable<string>,
  options: Options,
  file?: string,
): AsyncGenerator<Row> {
  const parser = parse({ ...OPTIONS, ...options });
  // An error on either side reaches the loop below, through the parser.
  pipeline(text, parser, () => undefined);
  let line = Number(options.from_line ?? 1);
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      const row = { line: line++, cells: record.map(cleanCell) };
      for (const cell of record) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      if (extentOf(row) > 0) yield row;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw overLimit('lineBytes', { file });
    throw new InputError(`not valid CSV: ${error.message}`, { file });
  }
}
