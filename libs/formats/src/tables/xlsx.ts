import { InputError } from '#core/model/errors.js';
import type { NamedBytes } from '../files.js';
import { checkLimit } from '../limits.js';
import { dateOfSerial } from './dates.js';
import {
  type Cell,
  cleanCell,
  extentOf,
  type HeaderTest,
  type Row,
  SAMPLE_ROWS,
  type Sheet,
} from './row.js';
import { type Attributes, XmlArchive } from './xml-archive.js';

/** What a sheet's cells refer to elsewhere in the workbook. */
interface Workbook {
  readonly strings: readonly string[];
  /** For each cell style, whether it shows a number as a date. */
  readonly dateStyles: readonly boolean[];
  /** Days from 1900 to the day that the workbook counts from. */
  readonly epoch: number;
}

const WIDEST_SHEET = 16_384;
const LAST_SERIAL = 2_958_465;

/**
 * The first visible sheet with a header that is recognised, or else the first with anything like a
 * table. A formula gives the value that was saved for it.
 */
export function openWorkbook(file: NamedBytes, isHeader?: HeaderTest): Sheet {
  const archive = new XmlArchive(file);
  const from1904 = archive.elements('xl/workbook.xml', 'workbookPr').at(0)?.date1904;
  const workbook = {
    strings: readStrings(archive),
    dateStyles: readDateStyles(archive),
    epoch: from1904 === '1' || from1904 === 'true' ? 1462 : 0,
  };
  const isTable = (rows: readonly Row[]): boolean =>
    rows.length > 1 && rows.some((row) => extentOf(row) > 1);
  let best: Row[] = [];
  for (const part of visibleSheets(archive)) {
    const rows = readRows(archive, part, workbook);
    const known = rows.slice(0, SAMPLE_ROWS).some(({ cells }) => isHeader?.(cells.map(String)));
    if (known || best.length === 0 || (!isTable(best) && isTable(rows))) best = rows;
    if (known || (!isHeader && isTable(best))) break;
  }
  return { impliesPoint: false, rows: () => best };
}

function visibleSheets(archive: XmlArchive): Set<string> {
  const links = archive.elements('xl/_rels/workbook.xml.rels', 'Relationship');
  const targets = new Map(links.map(({ Id, Target }) => [Id, Target]));
  const parts = archive
    .elements('xl/workbook.xml', 'sheet')
    .filter(({ state }) => !state?.toLowerCase().includes('hidden'))
    .flatMap(({ id }) => targets.get(id) ?? [])
    .map((target) => (target.startsWith('/') ? target.slice(1) : `xl/${target}`));
  if (parts.length > 0) return new Set(parts);
  throw new InputError('a zip file, but not an .xlsx workbook', { file: archive.name });
}

function readStrings(archive: XmlArchive): string[] {
  const strings: string[] = [];
  archive.visit('xl/sharedStrings.xml', {
    open(tag) {
      if (tag === 'si') strings.push('');
    },
    text(text, tags) {
      // rPh holds a guide to pronunciation, which is no part of the text.
      if (tags.at(-1) === 't' && !tags.includes('rPh')) strings[strings.length - 1] += text;
    },
  });
  return strings;
}

function readDateStyles(archive: XmlArchive): boolean[] {
  const custom = new Map<unknown, string>();
  const styles: boolean[] = [];
  archive.visit('xl/styles.xml', {
    open(tag, attributes, tags) {
      if (tag === 'numFmt') custom.set(attributes().numFmtId, attributes().formatCode ?? '');
      if (tag !== 'xf' || !tags.includes('cellXfs')) return;
      const { numFmtId = '0' } = attributes();
      const code = custom.get(numFmtId)?.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
      styles.push(code === undefined ? /^(1[4-7]|22)$/.test(numFmtId) : /[dy]/i.test(code));
    },
  });
  return styles;
}

function readRows(archive: XmlArchive, part: string, workbook: Workbook): Row[] {
  const rows: Row[] = [];
  let row = { line: 0, cells: [] as Cell[] };
  let cell = { attributes: {} as Attributes, text: '', formula: false };
  let [column, cellCount] = [-1, 0];
  archive.visit(part, {
    open(tag, attributes) {
      if (tag === 'f') cell.formula = true;
      if (tag === 'c') cell = { attributes: attributes(), text: '', formula: false };
      if (tag !== 'row') return;
      row = { line: Number(attributes().r) || row.line + 1, cells: [] };
      column = -1;
    },
    text(text, tags) {
      if (/^[vt]$/.test(tags.at(-1) ?? '') && !tags.includes('rPh')) cell.text += text;
    },
    close(tag) {
      if (tag === 'row' && extentOf(row) > 0) rows.push(row);
      if (tag !== 'c') return;
      column = columnOf(cell.attributes.r) ?? column + 1;
      const unsaved = cell.formula && !cell.text && cell.attributes.t !== 'str';
      const value = unsaved ? '(a formula with no saved value)' : valueOf(cell, workbook);
      if (value === '') return;
      checkLimit('tableCells', (cellCount += column + 1 - row.cells.length), {
        file: archive.name,
      });
      while (row.cells.length < column) row.cells.push('');
      row.cells[column] = value;
    },
  });
  return rows;
}

/** From a reference such as `AB12`, counting from 0. */
function columnOf(reference = ''): number | undefined {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? '') {
    column = 26 * column + letter.charCodeAt(0) - 64;
  }
  return column > 0 && column <= WIDEST_SHEET ? column - 1 : undefined;
}

function valueOf(cell: { attributes: Attributes; text: string }, workbook: Workbook): Cell {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  if (cell.text === '') return '';
  if (type === 's') return cleanCell(workbook.strings.at(Number(cell.text)) ?? '');
  if (type === 'b') return cell.text === '1' ? 'TRUE' : 'FALSE';
  const number = type === 'n' ? Number(cell.text) : NaN;
  if (!Number.isFinite(number)) return cleanCell(cell.text);
  const isDate = workbook.dateStyles[Number(style)] && number >= 0 && number < LAST_SERIAL;
  return isDate ? dateOfSerial(number + workbook.epoch) : number;
}
