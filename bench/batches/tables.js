// A row has pairs of figures, genlp's and then the peer's: `scenario`, `command` and `megabytes`.
import { exponential, geometricMean, startTable, threeDigits, times } from '../solvers/figures.js';

const leadOf = (pair) => (pair ? pair[1] / pair[0] : NaN);
const both = (pair, write) => pair?.map(write).join(' / ') ?? '–';

/** Prints each model's row as it comes. `measure` gives nothing where no peer has an answer. */
export async function tabulate({ heading, note }, models, measure) {
  const printRow = startTable(heading, `${note} Each pair is genlp / the peer.`, [
    ...['Model', 'Peer', 'A scenario, ms', 'Lead', 'Whole command, s', 'Lead'],
    ...['Peak MB', 'Difference'],
  ]);
  const rows = [];
  for (const { name, ...model } of models) {
    const row = await measure(model);
    if (row) rows.push(row);
    printRow([
      name,
      row?.peer ?? 'none',
      both(row?.scenario, (seconds) => threeDigits(1000 * seconds)),
      times(leadOf(row?.scenario)),
      both(row?.command, threeDigits),
      times(leadOf(row?.command)),
      both(row?.megabytes, Math.round),
      exponential(row?.difference),
    ]);
  }
  return { heading, rows };
}

export function printSummary(tables) {
  const printRow = startTable(
    'Summary',
    'Leads are geometric means, with the least in brackets. Memory is the range over the models.',
    ['Work', 'Models', 'Lead, a scenario', 'Lead, whole command', 'genlp, MB', 'Peer, MB'],
  );
  for (const { heading, rows } of tables) {
    const leads = (figure) => {
      const all = rows.map((row) => leadOf(row[figure]));
      return all.some(Number.isNaN)
        ? '–'
        : `${times(geometricMean(all))} (${threeDigits(Math.min(...all))})`;
    };
    const range = (side) => {
      const all = rows.map(({ megabytes }) => Math.round(megabytes[side]));
      return `${Math.min(...all)} to ${Math.max(...all)}`;
    };
    printRow([heading, rows.length, leads('scenario'), leads('command'), range(0), range(1)]);
  }
}
