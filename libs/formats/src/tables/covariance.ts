import { InputError } from '#core/model/errors.js';
import type { CovarianceShape } from '#core/terms/covariance.js';
import type { NamedBytes } from '../files.js';
import { checkLimit } from '../limits.js';
import { type NameIndex, quote } from '../names.js';
import { type Row, textOf } from './row.js';
import { readTable, type Table } from './table.js';

/**
 * A matrix with names on both edges, joined by name. Without `wanted`, each of its names must be a
 * variable; with it, the table may hold more. One half of the matrix may be left empty.
 */
export async function readCovarianceTable(
  file: NamedBytes,
  variables: NameIndex,
  wanted?: Int32Array,
): Promise<CovarianceShape> {
  const { table, rows } = await readTable(file, {
    isHeader: (cells) => cells.slice(1).some((cell) => variables.findLoosely(cell, {}) >= 0),
  });
  const columns = [...table.headings.keys()].filter(
    (c) => c > table.firstColumn && table.headings[c],
  );
  const top = columns.map((column) => ({ row: table.header, column }));
  const side = rows.map((row) => ({ row, column: table.firstColumn }));
  const [across, down] = [top, side].map((edge) => readEdge(table, edge, variables, !wanted));
  const members = wanted ?? Int32Array.from(new Set([...across.keys(), ...down.keys()]));
  const size = members.length;
  checkLimit('denseSize', size, { file: file.name });
  if (size === 0) throw new InputError('the table holds no matrix', { file: file.name });

  const find = (edge: Map<number, EdgeCell>, what: string): EdgeCell[] =>
    Array.from(members, (j) => {
      const cell = edge.get(j);
      if (cell) return cell;
      throw new InputError(`no ${what} for ${quote(variables.names[j])}`, { file: file.name });
    });
  const [inColumn, inRow] = [find(across, 'column'), find(down, 'row')];
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const [r, c] = textOf(inRow[i].row, inColumn[j].column) === '' ? [j, i] : [i, j];
      matrix[i * size + j] = finiteNumber(table, inRow[r].row, inColumn[c].column);
    }
  }
  return { variables: members, matrix };
}

interface EdgeCell {
  readonly row: Row;
  readonly column: number;
}

/** The cells of an edge by the variable that each names. */
function readEdge(
  table: Table,
  edge: readonly EdgeCell[],
  variables: NameIndex,
  mustBeKnown: boolean,
): Map<number, EdgeCell> {
  const cells = new Map<number, EdgeCell>();
  for (const { row, column } of edge) {
    const [name, place] = [textOf(row, column), table.place(row, column)];
    const j = mustBeKnown
      ? variables.requireLoosely(name, place)
      : variables.findLoosely(name, place);
    if (cells.has(j)) throw table.givenTwice('variable', row, column);
    if (j >= 0) cells.set(j, { row, column });
  }
  return cells;
}

function finiteNumber(table: Table, row: Row, column: number): number {
  const value = table.number(row, column);
  if (Number.isFinite(value)) return value;
  throw new InputError('a covariance must be finite', table.place(row, column));
}
