// Single solves of large LPs, from the file to the answer.
import { runPeer, runSolve } from './commands.js';
import { modelsIn } from './data.js';
import { differenceOf } from './race.js';
import { tabulate } from './tables.js';

const NAMES = 'cre-b ken-11 ken-13 ken-18 osa-07 osa-14 pds-06 pds-10'.split(' ');

/** After this long, HiGHS's simplex method gives way to its interior one. */
const CAP_SECONDS = 20;

export function compareKennington(only) {
  const table = {
    heading: 'Kennington LPs, one solve',
    note: 'Both read the compressed MPS file.',
  };
  return tabulate(table, modelsIn('large', NAMES, only), ({ file }) => {
    const simplex = runPeer('HiGHS', { base: file }, [{}], CAP_SECONDS);
    const peer = runPeer('HiGHS interior', { base: file }, [{}], simplex?.seconds) ?? simplex;
    if (!peer) return undefined;
    const ours = runSolve(file);
    return {
      peer: peer.name,
      command: [ours.seconds, peer.seconds],
      megabytes: [ours.megabytes, peer.megabytes],
      difference: differenceOf(ours.results, peer.results),
    };
  });
}
