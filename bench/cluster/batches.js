// The batches that a cluster is measured on.
import { readFileSync } from 'node:fs';
import { transport } from '../solvers/generators.js';
import { Random } from '../solvers/random.js';
import { shocks, sweep } from '../solvers/scenarios.js';

/** The share of a batch in which a thread starts and compiles its hot code. */
export const WARM_UP = 1 / 3;

export function transportBatches(scaled) {
  const random = new Random(1);
  const model = transport(random, 30, 100);
  const weights = (count) => sweep(model, scaled(count));
  const demands = (count) => shocks(random, model, scaled(count), 0.05);
  // Each is long enough that compiling a thread's code counts for little.
  return [
    ['weight sweep', weights(40_000), {}],
    ['weight sweep, `--summary`', weights(80_000), { summary: true }],
    ['demand shocks', demands(20_000), {}],
    ['demand shocks, `--summary`', demands(20_000), { summary: true }],
    ['demand shocks, `--cold`', demands(6000), { cold: true }],
  ].map(([kind, scenarios, options]) => ({
    name: `Transport 30 × 100, ${kind}`,
    model,
    scenarios,
    options,
  }));
}

/** A grid of `hundreds` times 100 scenarios. */
export function powerBatch(hundreds, name = 'Power plan, 6 variables', options = {}) {
  const bytes = readFileSync(new URL('../../examples/power-plan/model.yaml', import.meta.url));
  return {
    name,
    modelFile: { name: 'model.yaml', content: bytes.toString('base64') },
    sweeps: ['constraints.demand.equal=130:190:100', `variables.gas.cost=40:90:${hundreds}`],
    options,
  };
}

export function warmUpOf(batch) {
  const share = (count) => Math.max(2, Math.ceil(WARM_UP * count));
  const { scenarios, sweeps } = batch;
  if (scenarios) return { ...batch, scenarios: scenarios.slice(0, share(scenarios.length)) };
  return { ...batch, sweeps: [sweeps[0], sweeps[1].replace(/\d+$/, share)] };
}
