import type { Model } from '#core/model/model.js';
import type { Result, ScenarioResult } from '#core/solver/result.js';

export interface ResultCsv {
  /** Like each row, one line with its line break. */
  readonly header: string;
  row(result: Result & Partial<ScenarioResult>): string;
}

const LEADING = ['index', 'scenario', 'status', 'objective', 'bound', 'gap'] as const;
const TRAILING = ['method', 'cycles', 'seconds', 'message'] as const;

type Group = 'terms' | 'variables' | 'prices';

/** Results as the rows of one table, whose columns the model fixes before any is solved. */
export function resultCsv(
  model: Model,
  { summary = false }: { summary?: boolean } = {},
): ResultCsv {
  const groups: [Group, readonly string[]][] = [['terms', model.terms.map(({ name }) => name)]];
  if (!summary) groups.push(['variables', model.variables], ['prices', model.constraints]);
  const paths = groups.flatMap(([group, names]) => names.map((name) => `${group}.${name}`));
  return {
    header: [...LEADING, 'linear', ...paths, ...TRAILING].map(csvCell).join(',') + '\n',
    row(result) {
      const cells = [...LEADING, 'linear' as const].map((key) => csvCell(result[key]));
      for (const [group, names] of groups) {
        const values = result[group];
        // Zeros are left out of a result, but an empty cell means that there is no value.
        for (const name of names) cells.push(values ? String(valueOf(values, name)) : '');
      }
      const noted = { ...result, message: result.message ?? evidenceOf(result) };
      return cells.concat(TRAILING.map((key) => csvCell(noted[key]))).join(',') + '\n';
    },
  };
}

function valueOf(values: Record<string, number>, name: string): number {
  return Object.hasOwn(values, name) ? values[name] : 0;
}

function evidenceOf({ conflict, ray }: Result): string | undefined {
  if (ray) return `improves without end along: ${Object.keys(ray).join('; ')}`;
  if (!conflict) return undefined;
  const bounds = conflict.variables.map((name) => `bounds of ${name}`);
  return `in conflict: ${[...conflict.constraints, ...bounds].join('; ')}`;
}

/**
 * One cell, on one line. Text that a spreadsheet would run as a formula gets an apostrophe before
 * it, and is quoted if it holds anything that some spreadsheet takes for a delimiter.
 */
export function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') return value === undefined ? '' : String(value);
  const line = value.replace(/[\r\n]+/g, ' ');
  const text = /^\s*[=+\-@＝＋－＠]|^\t/.test(line) ? `'${line}` : line;
  return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
