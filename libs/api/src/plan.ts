import { checkPlace } from '#batch/output/target.js';
import { parsePlanOptions } from '#batch/plan/option-rules.js';
import type { PlanSetup } from '#batch/plan/setup.js';
import type { Progress } from '#core/model/context.js';
import type { PlanOptions as CoreOptions, PlanProblem, PlanResult } from '#core/model/plan.js';
import { planProblem, planWarnings } from '#formats/stochastic/plan-problem.js';
import { describeScenarios } from '#formats/stochastic/scenario-set.js';
import type { ByStatus } from './by-status.js';
import { isPath, type ModelInput, pathOf, type WarningOptions } from './model.js';
import { openWithScenarios, type ScenarioOptions, splitOptions } from './scenarios.js';

export interface PlanOptions extends Partial<CoreOptions>, ScenarioOptions, WarningOptions {
  /** A file that the search is saved to as it goes, and that it goes on from. */
  readonly checkpoint?: string | URL;
  /** Once it is aborted, the plan ends with the status `limit` and the best decision so far. */
  readonly signal?: AbortSignal;
  /** Called after each cycle. */
  readonly onProgress?: (progress: Progress) => void;
}

/** One decision for all scenarios. Bad input rejects with InputError. */
export async function plan(
  model: ModelInput,
  options: PlanOptions = {},
): Promise<ByStatus<PlanResult>> {
  const [chosen, { checkpoint: file, signal, onProgress, onWarning, ...rest }] =
    splitOptions(options);
  const settings = parsePlanOptions(rest, chosen.sample !== undefined);
  const inputs = [model, chosen.scenarios].filter(isPath).map(pathOf);
  const checkpoint = file === undefined ? undefined : checkPlace(pathOf(file), inputs);
  const { setup, problem, workers } = await openPlan(model, chosen, onWarning);
  const { runPlan } = await import('#batch/plan/run.js');
  const controls = { workers, checkpoint, signal, onProgress };
  return (await runPlan(setup, problem, settings, controls)) as ByStatus<PlanResult>;
}

export async function openPlan(
  model: ModelInput,
  chosen: ScenarioOptions,
  onWarning?: (warning: string) => void,
): Promise<{ setup: PlanSetup; problem: PlanProblem; workers?: number }> {
  const { open, input } = await openWithScenarios(model, chosen);
  const { source, compiled, pluginFiles } = open;
  for (const warning of compiled.warnings) onWarning?.(warning);
  const spec = { scenarios: await describeScenarios(compiled, input, onWarning), now: chosen.now };
  const problem = planProblem(compiled, spec);
  for (const warning of planWarnings(compiled, problem)) onWarning?.(warning);
  return {
    setup: { source, plugins: pluginFiles ?? [], spec },
    problem,
    // No other thread can be given a plugin that is an object.
    workers: pluginFiles ? chosen.workers : 1,
  };
}
