// Whole commands on public models, each beside a Python script that does the same with a native solver:
//   npm run bench -- batches [PART…] [--only PATTERN]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { compareKennington } from './batches/kennington.js';
import { compareNetlib } from './batches/netlib.js';
import { compareOverloaded } from './batches/overloaded.js';
import { printSummary } from './batches/tables.js';
import { absences } from './solvers/contender.js';

const PARTS = {
  linear: (only) => compareNetlib('linear', only),
  shocks: (only) => compareNetlib('shocks', only),
  sweep: (only) => compareNetlib('sweep', only),
  infeasible: compareOverloaded,
  kennington: compareKennington,
  others: (only) => compareNetlib('others', only),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' } },
});
const parts =
  positionals.length > 0 ? positionals : Object.keys(PARTS).filter((part) => part !== 'others');

if (!parts.every((part) => Object.hasOwn(PARTS, part))) {
  console.error('Usage: npm run bench -- batches [PART…] [--only PATTERN]');
  console.error(`Parts: ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, Node ${process.versions.node}.`);
for (const absence of absences()) console.log(absence);
const tables = [];
for (const part of parts) tables.push(await PARTS[part](new RegExp(values.only)));
printSummary(tables.filter((table) => table?.rows.length > 0));
