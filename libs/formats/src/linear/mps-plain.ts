// Large MPS files are written by programs, in the plainest way. This reads just those, straight from
// their bytes. At anything else, an error or a cause for a warning too, it leaves the file to mps.ts.
import { isAscii } from 'node:buffer';
import type { Model, Sense } from '#core/model/model.js';
import { isInstanceFull } from '#core/numeric/kernels/instantiate.js';
import { transpose } from '#core/numeric/sparse.js';
import { senseOf } from '../model/linear.js';
import { asLimit } from './builder.js';
import { limitsOfRow } from './mps-fields.js';
import { MpsScanner, type Scanned } from './mps-scanner.js';
import { headingOf } from './mps-sections.js';

const ORDER = ['NAME', 'OBJSENSE', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'];
const OBJECTIVE = -1;

export function parsePlainMps(bytes: Uint8Array): Model | undefined {
  if (!isAscii(bytes)) return undefined;
  try {
    const scanner = new MpsScanner(bytes);
    const headings = new Headings(scanner);
    const scanned = scanner.scan((line) => headings.read(line));
    return scanned && headings.section === 'ENDATA' ? modelOf(headings, scanned) : undefined;
  } catch (error) {
    if (isInstanceFull(error)) return undefined;
    throw error;
  }
}

/** The lines that are no data. Each method gives whether its line was plain. */
class Headings {
  section = '';
  name?: string;
  sense: Sense = 'minimize';

  constructor(private readonly scanner: MpsScanner) {}

  read(line: string): boolean {
    if (line.includes('\r') || line.includes('\0')) return false;
    if (line.startsWith('*')) return !line.startsWith('*SENSE');
    const heading = headingOf(line);
    if (!heading) return this.section === 'OBJSENSE' && this.readSense(line.trim());
    const { section, rest } = heading;
    if (ORDER.indexOf(section) <= ORDER.indexOf(this.section)) return false;
    this.scanner.enter(ORDER.indexOf((this.section = section)));
    if (section === 'NAME') this.name = rest || undefined;
    return section !== 'OBJSENSE' || !rest || this.readSense(rest);
  }

  private readSense(word: string): boolean {
    const sense = senseOf(word);
    if (sense) this.sense = sense;
    return sense !== undefined;
  }
}

function modelOf({ name, sense }: Headings, scanned: Scanned): Model | undefined {
  const { columns: variables, types, constraintOf, limits, ranges } = scanned;
  const [lower, upper] = [scanned.lower.slice(), scanned.upper.slice()];
  const constraints = scanned.rows.filter((_, row) => constraintOf[row] >= 0);
  const [rows, columns] = [constraints.length, variables.length];
  const [rowLower, rowUpper] = [new Float64Array(rows), new Float64Array(rows)];
  for (let j = 0; j < columns; j++) {
    lower[j] = asLimit(lower[j]);
    upper[j] = asLimit(upper[j]);
    if (lower[j] === Infinity || upper[j] === -Infinity) return undefined;
  }
  for (let row = 0; row < types.length; row++) {
    const i = constraintOf[row];
    if (i < 0) continue;
    const both = limitsOfRow(types[row], asLimit(limits[row]), asLimit(ranges[row]));
    rowLower[i] = both[0];
    rowUpper[i] = both[1];
    if (!(both[0] < Infinity && both[1] > -Infinity)) return undefined;
  }
  const objective = constraintOf.indexOf(OBJECTIVE);
  const constant = objective < 0 ? 0 : 0 - limits[objective];
  if (!Number.isFinite(constant)) return undefined;
  const { start, index, value } = scanned;
  const matrix = {
    rows,
    columns,
    start: start.slice(),
    index: index.slice(),
    value: value.slice(),
  };
  return {
    name,
    sense,
    constant,
    variables,
    constraints,
    cost: scanned.cost.slice(),
    lower,
    upper,
    rowLower,
    rowUpper,
    matrix: scanned.isSorted ? matrix : transpose(transpose(matrix)),
    terms: [],
  };
}
