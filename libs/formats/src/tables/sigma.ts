import { InputError } from '#core/model/errors.js';
import { setNamed } from '#core/model/names.js';
import type { NamedBytes } from '../files.js';
import { type NameIndex, quote } from '../names.js';
import { isNumber } from './numbers.js';
import { textOf } from './row.js';
import { readTable, type Table } from './table.js';

const NAME_HEADING = /^(variables?|names?)$/i;
const SIGMA_HEADING = /^(sigma|σ|sd|std\.? ?(dev)?|standard deviation)$/i;

/** σ by variable, from a table of names and numbers. With just those two, it needs no header. */
export async function readSigmaTable(
  file: NamedBytes,
  variables: NameIndex,
  warn: (warning: string) => void,
): Promise<Record<string, number>> {
  const isData = (cells: readonly string[]): boolean => {
    const [name, value = '', ...others] = filled(cells);
    if (others.length > 0 || value === '' || cells.some(isSigmaHeading)) return false;
    return isNumber(value) || variables.findLoosely(name, { file: file.name }) >= 0;
  };
  const { table, rows } = await readTable(file, {
    isHeader: (cells) => isData(cells) || (filled(cells).length > 1 && cells.some(isSigmaHeading)),
    isData,
    isText: (heading) => NAME_HEADING.test(heading),
  });
  const { names, values } = findColumns(table);
  const sigma: Record<string, number> = {};
  const blank: string[] = [];
  const seen = new Set<number>();
  for (const row of rows) {
    const j = variables.requireLoosely(textOf(row, names), table.place(row, names));
    if (seen.has(j)) throw table.givenTwice('variable', row, names);
    seen.add(j);
    if (textOf(row, values) === '') {
      blank.push(variables.names[j]);
      continue;
    }
    const value = table.number(row, values);
    if (value < 0 || value === Infinity) {
      const reason = `σ must be finite and not negative, but is ${value}`;
      throw new InputError(reason, table.place(row, values));
    }
    setNamed(sigma, variables.names[j], value);
  }
  if (blank.length === rows.length)
    throw new InputError('the table holds no σ', { file: file.name });
  if (blank.length > 0)
    warn(`${file.name}: σ is empty in ${blank.length} of its rows, first for ${quote(blank[0])}`);
  return sigma;
}

function filled(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell !== '');
}

function isSigmaHeading(cell: string): boolean {
  return SIGMA_HEADING.test(cell);
}

function findColumns(table: Table): { names: number; values: number } {
  const { headings, firstColumn } = table;
  const values = headings.findIndex(isSigmaHeading);
  const named = headings.findIndex((heading) => NAME_HEADING.test(heading));
  const again = headings.findLastIndex(isSigmaHeading);
  if (again !== values) throw table.givenTwice('column', table.header, again);
  if (values >= 0 && named >= 0) return { names: named, values };
  if (headings.length > 1 && filled(headings.slice(firstColumn + 2)).length === 0) {
    const swapped = values === firstColumn || named === firstColumn + 1;
    return { names: firstColumn + Number(swapped), values: firstColumn + Number(!swapped) };
  }
  if (values > firstColumn) return { names: firstColumn, values };
  const reason = 'expected two columns, or among more the headings "variable" and "sigma"';
  throw new InputError(reason, { file: table.file, line: table.header.line });
}
