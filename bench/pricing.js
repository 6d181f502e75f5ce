// npm run bench -- pricing [--workers=1,2] [--terms=8] [--milliseconds=20]. It needs redis-server.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { solve } from '#api/index.js';
import { withCluster } from './cluster/rig.js';
import costly from './pricing/costly.js';
import { startTable, threeDigits, times } from './solvers/figures.js';

const PLUGIN = fileURLToPath(new URL('pricing/costly.js', import.meta.url));
const SUPPLIERS = 4;

const { values } = parseArgs({
  options: {
    workers: { type: 'string', default: '1,2' },
    terms: { type: 'string', default: '8' },
    milliseconds: { type: 'string', default: '20' },
  },
});

/** Each region buys from the same suppliers, whose output is limited, and has a term of its own. */
function regions(count, repeats) {
  const model = { variables: {}, constraints: {}, terms: {} };
  for (let s = 0; s < SUPPLIERS; s++) {
    model.constraints[`supplier${s}`] = { coefficients: {}, max: (102 * count) / SUPPLIERS };
  }
  for (let r = 0; r < count; r++) {
    const [coefficients, sigma] = [{}, {}];
    for (let s = 0; s < SUPPLIERS; s++) {
      const name = `from${s}to${r}`;
      model.variables[name] = { cost: 50 + s + Math.sin(r + 3 * s) };
      model.constraints[`supplier${s}`].coefficients[name] = coefficients[name] = 1;
      sigma[name] = 12 + 5 * Math.cos(2 * r + s);
    }
    model.constraints[`region${r}`] = { coefficients, equal: 100 };
    model.terms[`region${r}`] = { kind: 'costly', p: 3, sigma, repeats };
  }
  return model;
}

function repeatsFor(milliseconds) {
  const trial = 50_000;
  const term = costly.create(regions(1, trial).terms.region0);
  const timings = [0, 1, 2].map(() => {
    const started = performance.now();
    term.price(Float64Array.from(term.variables, (_, j) => -1 - j));
    return performance.now() - started;
  });
  return Math.ceil((trial * milliseconds) / Math.min(...timings));
}

const model = regions(Number(values.terms), repeatsFor(Number(values.milliseconds)));
const print = startTable(
  'One run with costly pricing',
  `${values.terms} terms of a user's own, each priced in about ${values.milliseconds} ms.`,
  ['Pricing', 'Cycles', 'Seconds', 'Speed-up', 'Objective'],
);
const local = await solve(model, { plugins: [costly] });
const printRun = (name, { cycles, objective }, seconds) =>
  print([name, cycles, threeDigits(seconds), times(local.seconds / seconds), objective.toFixed(3)]);
printRun('In the process', local, local.seconds);
for (const workers of values.workers.split(',').map(Number)) {
  const measure = async (rig) => {
    await rig.solve({ model: regions(Number(values.terms), 1) });
    const { id, seconds } = await rig.solve({ model });
    const name = `On ${workers} worker${workers === 1 ? '' : 's'}`;
    printRun(name, await rig.get(`batches/${id}/scenarios/0`), seconds);
  };
  await withCluster(workers, measure, [`--plugin=${PLUGIN}`]);
}
