import { InputError } from '#core/model/errors.js';
import { plainNumber } from '../documents/json.js';
import type { InputFile } from '../files.js';
import { type Row, textOf } from '../tables/row.js';
import { Table } from '../tables/table.js';
import type { Scenario, ScenarioSource } from '../types.js';
import { type PathSplitter, setPath } from './paths.js';

interface Column {
  readonly column: number;
  readonly keys: readonly string[];
}

const NAME_HEADING = /^(name|scenario)$/i;
const NOTE_HEADING = /^#|^(notes?|remarks?|comments?|description)$/i;
const PATH_HEADING =
  /^((variables|constraints|terms|equilibrium|portfolio)\.\S.*|sense|constant)$/i;

/** A table with a column for each path, and a row for each scenario. */
export async function tableScenarios(
  file: InputFile,
  split: PathSplitter,
): Promise<ScenarioSource> {
  const isText = (heading: string): boolean =>
    NAME_HEADING.test(heading) || NOTE_HEADING.test(heading);
  const table = await Table.open(file, { isHeader, isText });
  const { headings, header, firstColumn } = table;
  const named = headings.findIndex((heading) => NAME_HEADING.test(heading));
  const nameColumn = named < 0 && headings[firstColumn] === '' ? firstColumn : named;
  const columns: Column[] = [];
  const seen = new Set<string>();
  headings.forEach((heading, column) => {
    if (column === nameColumn || heading === '' || NOTE_HEADING.test(heading)) return;
    if (isText(heading)) throw table.givenTwice('column', header, column);
    const keys = split(heading, table.place(header, column));
    if (seen.has(keys.join('\0'))) throw table.givenTwice('column', header, column);
    seen.add(keys.join('\0'));
    columns.push({ column, keys });
  });
  return {
    total: table.rowCount,
    async *[Symbol.asyncIterator]() {
      let index = 0;
      for await (const row of table.rows()) {
        const name = textOf(row, nameColumn) || undefined;
        yield {
          index: index++,
          file: file.name,
          line: row.line,
          ...patchOf(table, row, name, columns),
        };
      }
    },
  };
}

function isHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => PATH_HEADING.test(cell));
}

function patchOf(
  table: Table,
  row: Row,
  name: string | undefined,
  columns: readonly Column[],
): Pick<Scenario, 'text' | 'error'> {
  try {
    table.checkRow(row);
    const patch = { name };
    for (const { column, keys } of columns) {
      const text = textOf(row, column);
      if (text === '') continue;
      setPath(patch, keys, keys[0] === 'sense' ? text : plainNumber(table.number(row, column)));
    }
    return { text: JSON.stringify(patch) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: JSON.stringify({ name }), error: error.message };
  }
}
