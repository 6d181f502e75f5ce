// Each line after an expected error is a mistake that the types must catch.
import {
  type ByStatus,
  frontier,
  plan,
  type Result,
  solve,
  solveBatch,
  type StrictModel,
  type StrictPatch,
} from 'genlp';

declare function use<T>(...values: T[]): void;

const model = {
  variables: { coal: { cost: 30, max: 'inf', stage: 2 } },
  constraints: {
    demand: { coefficients: { coal: 1 }, min: 100, risk: { confidence: 0.9, limitSigma: 5 } },
    cap: { max: 9, risk: { kind: 'covariance', matrix: 'covariance.csv' } },
  },
  terms: { risk: { kind: 'norm', factors: { fuel: { coal: 3 } } } },
  uncertain: { 'variables.coal.cost': { normal: { mean: 30, sigma: '10%' } } },
} satisfies StrictModel;
const scenario: StrictPatch = { name: 'dear', terms: { risk: { sigma: { coal: '+10%' } } } };

const result = await solve(model, { scenario });
// @ts-expect-error -- it may be infeasible.
use<number>(result.objective);
if (result.status === 'optimal') use<number>(result.objective, result.bound, result.prices.demand);
if (result.status === 'infeasible') use<string[]>(result.conflict.constraints);
if (result.status === 'unbounded') use<number>(result.ray.coal);
// @ts-expect-error -- it may have stopped before it had a point.
if (result.status === 'limit') use<number>(result.objective);
use<ByStatus<Result>>(result);

const summary = await solve(model, { summary: true });
if (summary.status === 'optimal') {
  use<number>(summary.objective);
  // @ts-expect-error -- a summary has no variables.
  use<object>(summary.variables);
}

for await (const row of solveBatch(model, { scenarios: [scenario] })) {
  if (row.status === 'optimal') use<number>(row.index, row.objective, row.variables.coal);
  if (row.status === 'invalid') use<string>(row.message);
}

const planned = await plan(model, { sample: 100 });
if (planned.status === 'optimal') use<number>(planned.expected, planned.variables.coal);
if (planned.status === 'infeasible') use<string[]>(planned.conflict.scenarios);
const traced = await frontier(model);
if (traced.status === 'infeasible') use<string[]>(traced.conflict.variables);

use<StrictModel>(
  { portfolio: { returns: 'returns.csv', percent: true, goal: 'sharpe' } },
  { equilibrium: { gas: 'gri30.yaml', feed: { CH4: 1 }, temperature: 900, pressure: '2 bar' } },
);
// @ts-expect-error -- a misspelt field.
use<StrictModel>({ terms: { risk: { kind: 'norm', sigmas: { coal: 4 } } } });
// @ts-expect-error -- a field of another kind.
use<StrictModel>({ terms: { risk: { kind: 'gibbs', potential: {}, weight: 2 } } });
// @ts-expect-error -- only a constraint has a limit.
use<StrictModel>({ terms: { risk: { kind: 'norm', relativeSigma: 0.1, limitSigma: 1 } } });
// @ts-expect-error -- no table.
use<StrictModel>({ portfolio: { maxShare: 0.1 } });
// @ts-expect-error -- no temperature.
use<StrictModel>({ equilibrium: { gas: 'gri30.yaml', feed: {}, pressure: 1e5 } });
// @ts-expect-error -- a scenario cannot name a file.
use<StrictPatch>({ portfolio: { prices: 'other.csv' } });
// @ts-expect-error -- or change a stage.
use<StrictPatch>({ variables: { coal: { stage: 1 } } });

type Peak = { kind: 'peak'; variables: string[] };
const custom: StrictModel<Peak> = { terms: { top: { kind: 'peak', variables: ['coal'] } } };
await solve(custom);
// @ts-expect-error -- a kind that has not been declared.
use<StrictModel>({ terms: { top: { kind: 'peak', variables: ['coal'] } } });
