import { mean } from '../solvers/figures.js';
import { runBatch, runPeer } from './commands.js';

const least = (list, sizeOf) => list.toSorted((a, b) => sizeOf(a) - sizeOf(b)).at(0);
const solveSeconds = ({ results }) => mean(results.slice(1).map(({ seconds }) => seconds));

/** The largest relative difference in objective. It throws where the verdicts differ. */
export function differenceOf(ours, theirs) {
  const differences = theirs.map(({ status, objective }, i) => {
    if (ours[i]?.status !== status)
      throw new Error(`scenario ${i} is ${ours[i]?.status} for genlp, and ${status} for the peer`);
    return status === 'optimal' ? Math.abs(objective / ours[i].objective - 1) : 0;
  });
  return Math.max(...differences);
}

/**
 * genlp's time for a scenario is what the whole batch takes beyond a batch of one, so it has the reading,
 * the proof, the writing and the warming up in it. A peer's is its solve alone, over the `small` job.
 */
export function race(document, patches, peers, small) {
  const first = patches.slice(0, small);
  const runs = peers.map((name) => runPeer(name, document, first)).filter(Boolean);
  const peer = least(runs, solveSeconds);
  if (!peer) return undefined;
  const one = Math.min(...[0, 1].map(() => runBatch(document, patches.slice(0, 1)).seconds));
  const all = runBatch(document, patches);
  const settled = all.results.filter(({ status }) => ['optimal', 'infeasible'].includes(status));
  if (settled.length < patches.length) throw new Error('genlp left a scenario without a verdict');
  const reported = solveSeconds(all);
  return {
    peer: peer.name,
    scenario: [Math.max(reported, (all.seconds - one) / (patches.length - 1)), solveSeconds(peer)],
    command: [
      (small < patches.length ? runBatch(document, first) : all).seconds,
      least(runs, ({ seconds }) => seconds).seconds,
    ],
    megabytes: [all.megabytes, peer.megabytes],
    difference: differenceOf(all.results, peer.results),
  };
}
