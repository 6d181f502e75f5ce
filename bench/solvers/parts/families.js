// Six kinds of model, solved cold, along a sweep, and under shocks.
import { FROM_NPM, genlp, NATIVE, runOnce } from '../contender.js';
import * as figures from '../figures.js';
import { covariance, dense, factor, grid, transport } from '../generators.js';
import { withJob } from '../job.js';
import { Random } from '../random.js';
import { shocks, sweep } from '../scenarios.js';

/** A contender solves scenarios for this long, and is stopped if one takes longer than the cap. */
const SECONDS = 1;
const CAP_SECONDS = 4;
/** genlp solves every scenario, so that each answer of a peer has one to be compared with. */
const OWN_SECONDS = 20;

const FAMILIES = [
  { name: 'transport 30 × 100', make: (random) => transport(random, 30, 100) },
  { name: 'transport 100 × 400', make: (random) => transport(random, 100, 400) },
  { name: 'factor 5,000 × 50', make: (random) => factor(random, 5000, 50) },
  { name: 'covariance 500', make: (random) => covariance(random, 500, 1000) },
  { name: 'grid 50 × 50', make: (random) => grid(random, 50) },
  // Larger shocks leave a dense model with no feasible point.
  { name: 'dense 100 × 1,000', make: (random) => dense(random, 100, 1000), spread: 0.005 },
];

const KINDS = {
  cold: { heading: 'Cold solves', count: 30, warm: false },
  sweep: { heading: 'A sweep of the risk weight', count: 200, warm: true },
  shocks: { heading: 'Shocks to demand or returns', count: 100, warm: true },
};

/** Every kind begins with a cold solve, so one that was too slow for that is not tried again. */
const tooSlow = new Map();

async function race({ name, make, spread = 0.05 }, kind, contenders, patience) {
  const { count, warm } = KINDS[kind];
  const random = new Random(1);
  const document = make(random);
  const patches =
    kind === 'sweep' ? sweep(document, count) : shocks(random, document, count, spread);
  const job = { document, patches, warm, least: 2, rehearsal: SECONDS * patience };
  const ours = await withJob({ ...job, conic: false, seconds: OWN_SECONDS * patience }, (folder) =>
    runOnce(genlp('auto'), folder, OWN_SECONDS * patience),
  );
  return withJob({ ...job, seconds: SECONDS * patience }, async (folder) => {
    const others = [];
    for (const contender of contenders) {
      const key = `${contender.name} on ${name}`;
      const outcome =
        tooSlow.get(key) ?? (await runOnce(contender, folder, CAP_SECONDS * patience));
      if (outcome.late && outcome.solves.length === 0) tooSlow.set(key, outcome);
      others.push(outcome);
    }
    return { ours, others };
  });
}

/** How many times as fast as the fastest of the peers. */
function leadOver(peers, ours, others) {
  const seconds = others
    .filter(({ name }) => peers.some((peer) => peer.name === name))
    .map(figures.secondsOf)
    .filter(Number.isFinite);
  return Math.min(...seconds) / figures.secondsOf(ours);
}

export async function compareFamilies(kind, { only, patience }) {
  const contenders = [...(kind === 'cold' ? [genlp('cycles')] : []), ...NATIVE, ...FROM_NPM];
  const printRow = figures.startTable(
    KINDS[kind].heading,
    'Mean milliseconds a solve (peak MB), on one core, to 1e-8. A lead is over the fastest peer ' +
      'of that sort. The difference is the largest between any objective and that of genlp. ' +
      'First solves are left out, and genlp first runs untimed for a second, to be compiled.',
    [
      'Model',
      'genlp',
      ...contenders.map(({ name }) => name),
      'Lead, native',
      'Lead, npm',
      'Difference',
    ],
  );
  const leads = [];
  for (const family of FAMILIES.filter(({ name }) => only.test(name))) {
    const { ours, others } = await race(family, kind, contenders, patience);
    const lead = [NATIVE, FROM_NPM].map((peers) => leadOver(peers, ours, others));
    const differences = others.map((other) => figures.differenceOf(ours, other));
    const worst = figures.exponential(Math.max(...differences.filter(Number.isFinite)));
    printRow([
      family.name,
      ...[ours, ...others].map(figures.cellOf),
      ...lead.map(figures.times),
      worst,
    ]);
    leads.push(lead);
  }
  // A model that no peer solved in time is left out; one that genlp failed on spoils the mean.
  const meanLead = (sort) =>
    figures.geometricMean(leads.map((lead) => lead[sort]).filter((ratio) => ratio !== Infinity));
  const means = [0, 1].map((sort) => figures.times(meanLead(sort)));
  printRow(['**Geometric mean**', '', ...contenders.map(() => ''), ...means, '']);
}
