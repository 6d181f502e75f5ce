// Batches on Netlib models of 400 to 2,400 rows.
import { NATIVE } from '../solvers/contender.js';
import { byName, listOf } from '../solvers/generators.js';
import { compileJob } from '../solvers/job.js';
import { Random } from '../solvers/random.js';
import { sweep } from '../solvers/scenarios.js';
import { modelsIn } from './data.js';
import { race } from './race.js';
import { tabulate } from './tables.js';

const NAMES = '25fv47 bnl2 czprob degen2 ganges nesm scfxm3 sctap3 ship12l stocfor2'.split(' ');
/** All the rest of that size. */
const OTHERS = `80bau3b agg agg2 agg3 bnl1 cycle d2q06c d6cube degen3 etamacro fffff800 finnis fit1p
  gfrd-pnc greenbea greenbeb grow22 maros modszk1 perold pilot-ja pilot-we pilot pilot4 pilot87
  pilotnov scagr25 scfxm2 scrs8 sctap2 seba shell ship04l ship04s ship08l ship08s ship12s sierra
  standmps truss woodw`.split(/\s+/);
const COUNT = 150;
/** The scenarios of a small job, which is all that there is time to give a conic solver. */
const SMALL = 10;
const COSTS_MOVED = 20;

const WITH_RISK = `${COUNT} scenarios, of which the whole command has the first ${SMALL}.`;
const KINDS = {
  linear: { heading: 'Netlib with no risk term, shocks', note: `${COUNT} scenarios.` },
  others: { heading: 'Other Netlib models with no risk term, shocks', note: `${COUNT} scenarios.` },
  shocks: { heading: 'Netlib with risk, shocks to costs and limits', note: WITH_RISK },
  sweep: { heading: 'Netlib with risk, a sweep of the weight', note: WITH_RISK },
};

function riskOf({ variables, cost }) {
  const priced = variables.flatMap((name, j) => (cost[j] ? [[name, 0.2 * Math.abs(cost[j])]] : []));
  return { kind: 'norm', weight: 2.33, sigma: Object.fromEntries(priced) };
}

/** Some costs rise by up to 20%, and each inequality is eased by up to 5%, so an optimum remains. */
function shock(random, { variables, constraints, cost, lower, rowLower, rowUpper }) {
  const priced = [...cost.keys()].filter((j) => cost[j] !== 0 && lower[j] > -Infinity);
  const moved = priced
    .map((j) => ({ j, rank: random.between(0, 1) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, COSTS_MOVED)
    .map(({ j }) => j);
  const raised = (value, most) => value + Math.abs(value) * random.between(0, most);
  const eased = constraints.flatMap((name, i) => {
    const hasMax = rowUpper[i] < Infinity;
    const limit = hasMax ? rowUpper[i] : rowLower[i];
    if (rowLower[i] === rowUpper[i] || limit === 0 || !Number.isFinite(limit)) return [];
    return [[name, hasMax ? { max: raised(limit, 0.05) } : { min: -raised(-limit, 0.05) }]];
  });
  return {
    variables: byName(
      moved.map((j) => variables[j]),
      (_, k) => ({ cost: raised(cost[moved[k]], 0.2) }),
    ),
    constraints: Object.fromEntries(eased),
  };
}

export function compareNetlib(kind, only) {
  const names = kind === 'others' ? OTHERS : NAMES;
  return tabulate(KINDS[kind], modelsIn('netlib', names, only), async ({ file }) => {
    const { model } = await compileJob({ file });
    const random = new Random(1);
    const shocks = () => listOf(COUNT, () => shock(random, model));
    if (kind === 'linear' || kind === 'others')
      return race({ base: file }, shocks(), ['HiGHS'], COUNT);
    const document = { base: file, terms: { risk: riskOf(model) } };
    const peers = NATIVE.map(({ name }) => name);
    return race(document, kind === 'sweep' ? sweep(document, COUNT) : shocks(), peers, SMALL);
  });
}
