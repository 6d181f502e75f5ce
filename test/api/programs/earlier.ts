// What compiled against the types of release 0.1.0. Add to it, and take nothing away.
import {
  type Frontier,
  frontier,
  type ModelDocument,
  type Patch,
  plan,
  type PlanResult,
  type Result,
  type ScenarioResult,
  solve,
  solveBatch,
  type SolveOptions,
  type Status,
  verify,
} from 'genlp';

declare const settings: Record<string, unknown>;
declare const options: SolveOptions;
declare const status: Status;

// Held in a variable, each word is just a string.
const widened = {
  variables: { coal: { cost: 30 } },
  terms: { risk: { kind: 'norm', sigma: { coal: 4 } }, own: { kind: 'peak', sigma: [1, 2], p: 4 } },
  portfolio: { prices: 'prices.csv', goal: 'sharpe' },
};
export const documents: ModelDocument[] = [
  widened,
  { portfolio: settings, equilibrium: { gas: settings.gas, extra: null } },
  { terms: { risk: { ...settings, weight: 2 } } },
];
export const field: unknown = documents[0].portfolio?.[String(settings.key)];
export const patches: Patch[] = [documents[0], { terms: { risk: { confidence: '+1%' } } }];

interface Stored extends Result {
  owner: string;
}
interface Row extends ScenarioResult {
  seen: boolean;
}
interface Owned extends ModelDocument {
  owner: string;
}
export type Extended = [Stored, Row, Owned, Patch['terms']];

export const made: Result = {
  format: 'genlp-result/1',
  status,
  method: 'auto',
  cycles: 0,
  seconds: 0,
};
export const solver: (model: string, options?: SolveOptions) => Promise<Result> = solve;
export const given: Parameters<typeof solve>[1] = options;

export const result = await solve(widened, options);
export const inferred = [await solve('m.json'), await plan('m.json'), await frontier('m.json')];
export const pending = solveBatch('m.json');
export const figures = [result.objective ?? 0, result.variables?.coal, result.conflict?.variables];
export const isCancelled = result.status === 'cancelled';
delete result.proof;
await verify(widened, { ...result, status, objective: 1 });

export const rows: ScenarioResult[] = [];
for await (const row of solveBatch(widened, { scenarios: patches })) rows.push(row);
export const planned: PlanResult = await plan(widened, { sample: 10 });
export const traced: Frontier = await frontier(widened);
