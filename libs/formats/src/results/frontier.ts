import { readEntries } from '#core/model/names.js';
import type { Frontier } from '#core/parametric/frontier.js';
import { csvCell } from './csv.js';

/**
 * A frontier as a file, a point a line, since the whole may be longer than a string can be.
 * CSV has a column for each of `variables`.
 */
export function* frontierText(
  { points, ...rest }: Frontier,
  form: 'json' | 'jsonl' | 'csv',
  variables: readonly string[] = [],
): Generator<string> {
  if (form === 'csv') {
    const paths = variables.map((name) => `variables.${name}`);
    yield `${['linear', 'risk', 'efficient', ...paths].map(csvCell).join(',')}\n`;
    for (const { linear, risk, efficient, variables: named } of points) {
      yield `${[linear, risk, efficient, ...readEntries(named, variables)].join(',')}\n`;
    }
  } else if (form === 'jsonl') {
    for (const point of points) yield `${JSON.stringify(point)}\n`;
  } else {
    yield `${JSON.stringify(rest).slice(0, -1)},"points":[`;
    for (const [k, point] of points.entries()) yield `${k ? ',' : ''}\n${JSON.stringify(point)}`;
    yield '\n]}\n';
  }
}
