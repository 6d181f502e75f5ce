import type { VNode } from 'preact';
import { useRemote } from '../server/hooks.js';
import type { Fault } from './draft.js';

const TABLE = /\.(csv|tsv|xlsx)$/i;
const BINARY = /\.(xlsx|gz)$/i;
const MOST_LETTERS = 160;

/** The cause, the place and, for a text file, the line itself. */
export function FaultNote({ fault, id }: { fault: Fault; id?: string }): VNode {
  const { file, line, column, path } = fault.place ?? {};
  const row = TABLE.test(file ?? '') ? 'row' : 'line';
  const where = [file, line && `${row} ${line}`, column && `column ${column}`, path].filter(
    Boolean,
  );
  const excerpt = useRemote<string | undefined>(
    async (_, show) => show(await lineOf(fault)),
    fault,
  );
  return (
    <div id={id} class="notice error fault" role="alert" tabIndex={-1}>
      {where.length > 0 && <strong>{where.join(', ')}</strong>}
      <p>{fault.reason}</p>
      {excerpt.value && <pre>{excerpt.value}</pre>}
    </div>
  );
}

async function lineOf({ file, place }: Fault): Promise<string | undefined> {
  if (!file || !place?.line || BINARY.test(file.name)) return undefined;
  const line = (await file.text()).split(/\r\n?|\n/, place.line).at(place.line - 1);
  // The server reads other encodings too, but here they would show as rubbish.
  if (line === undefined || line.includes('\0') || line.includes('\uFFFD')) return undefined;
  return line.length > MOST_LETTERS ? `${line.slice(0, MOST_LETTERS)}…` : line;
}
