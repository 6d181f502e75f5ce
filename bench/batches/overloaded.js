// Generated transport models, whose demand passes their capacity in about half of the scenarios.
import { NATIVE } from '../solvers/contender.js';
import { byName, listOf, transport } from '../solvers/generators.js';
import { Random } from '../solvers/random.js';
import { race } from './race.js';
import { tabulate } from './tables.js';

const SMALL = 10;
const MODELS = [
  { name: 'transport 30 × 100', size: [30, 100], count: 400 },
  { name: 'transport 100 × 400', size: [100, 400], count: 60 },
];

function overloads(random, { constraints }, count) {
  const total = (field) =>
    Object.values(constraints).reduce((sum, row) => sum + (row[field] ?? 0), 0);
  const markets = Object.keys(constraints).filter((name) => constraints[name].equal);
  return listOf(count, () => {
    const level = (random.between(0.8, 1.2) * total('max')) / total('equal');
    const demand = (name) => constraints[name].equal * level * random.between(0.98, 1.02);
    return { constraints: byName(markets, (name) => ({ equal: demand(name) })) };
  });
}

export function compareOverloaded(only) {
  const heading = 'Generated transport, half of the scenarios infeasible';
  const note = `${MODELS.map(({ count }) => count).join(' and ')} scenarios, of which the whole command has the first ${SMALL}.`;
  const models = MODELS.filter(({ name }) => only.test(name));
  return tabulate({ heading, note }, models, ({ size, count }) => {
    const random = new Random(1);
    const document = transport(random, ...size);
    const peers = NATIVE.map(({ name }) => name);
    return race(document, overloads(random, document, count), peers, SMALL);
  });
}
