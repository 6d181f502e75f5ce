import { parseOptions } from '#batch/option-rules.js';
import { BatchRunner } from '#batch/runner.js';
import type { BatchSetup } from '#batch/setup.js';
import { solveSlice } from '#batch/slice.js';
import type { SolveOptions } from '#core/model/options.js';
import { Solver } from '#core/solve/solver.js';
import { readFields } from '#formats/fields.js';
import { openScenarios } from '#formats/scenarios/open.js';
import { withFixed, withPlan } from '#formats/stochastic/fix.js';
import type { CompiledModel, LabelledResult, ScenarioSource } from '#formats/types.js';
import type { ByStatus } from './by-status.js';
import type { ModelInput, OpenModel, WarningOptions } from './model.js';
import { openWithScenarios, type ScenarioOptions, splitOptions } from './scenarios.js';

export interface BatchOptions extends Partial<SolveOptions>, ScenarioOptions, WarningOptions {
  /** A plan, whose variables are held fixed in each scenario. */
  readonly fix?: {
    readonly variables?: Readonly<Record<string, number>>;
    readonly decided?: readonly string[];
  };
  /** Once it is aborted, the results end early. */
  readonly signal?: AbortSignal;
}

type Controls = Pick<BatchOptions, 'workers' | 'signal' | 'onWarning'>;

/** Solves a model under each scenario, and gives the results as they come, in any order. */
export function solveBatch(
  model: ModelInput,
  options?: BatchOptions & { readonly summary?: false },
): AsyncGenerator<ByStatus<LabelledResult>, void, undefined>;
export function solveBatch(
  model: ModelInput,
  options?: BatchOptions,
): AsyncGenerator<ByStatus<LabelledResult, true>, void, undefined>;
export async function* solveBatch(
  model: ModelInput,
  options: BatchOptions = {},
): AsyncGenerator<LabelledResult, void, undefined> {
  const [chosen, { signal, onWarning, fix, ...rest }] = splitOptions(options);
  const settings = parseOptions(rest);
  const { open, input } = await openWithScenarios(model, chosen);
  const { source, compiled, pluginFiles } = underPlan(open, fix, chosen.now);
  for (const warning of compiled.warnings) onWarning?.(warning);
  const opened = await openScenarios(compiled, input);
  for (const warning of opened.warnings ?? []) onWarning?.(warning);
  const controls = { workers: chosen.workers, signal, onWarning };
  if (pluginFiles) {
    const setup = { source, plugins: pluginFiles, options: settings, form: 'jsonl' } as const;
    yield* solveOnThreads(setup, compiled, opened, controls);
  } else {
    yield* solveHere(new Solver(settings), compiled, opened, controls);
  }
}

function underPlan(open: OpenModel, plan: unknown, now?: readonly string[]): OpenModel {
  const source = withPlan(open.source, plan, { now });
  if (source === open.source) return open;
  const compiled = withFixed(open.compiled, readFields(source.document, '').fix);
  return { ...open, source, compiled };
}

async function* solveOnThreads(
  setup: BatchSetup,
  compiled: CompiledModel,
  scenarios: ScenarioSource,
  { workers, signal, onWarning }: Controls,
): AsyncGenerator<LabelledResult> {
  const runner = new BatchRunner(setup, workers);
  try {
    for await (const group of runner.run(compiled, { scenarios, count: scenarios.total }, signal)) {
      for (const { kind, text, scenario } of group.remarks) {
        if (kind === 'warning') onWarning?.(text, scenario);
      }
      for (const line of group.text.split('\n')) if (line) yield JSON.parse(line) as LabelledResult;
    }
  } finally {
    await runner.close();
  }
}

async function* solveHere(
  solver: Solver,
  compiled: CompiledModel,
  scenarios: ScenarioSource,
  { signal, onWarning }: Controls,
): AsyncGenerator<LabelledResult> {
  const results: LabelledResult[] = [];
  const onResult = (result: LabelledResult): void => void results.push(result);
  for await (const scenario of scenarios) {
    if (signal?.aborted) return;
    await solveSlice(compiled, [scenario], solver, { signal, onWarning, onResult });
    yield* results.splice(0);
  }
}
