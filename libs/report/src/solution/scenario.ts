import type { Result } from '#core/model/result.js';
import { applyScenario } from '#formats/scenarios/apply.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import { settingsOf } from '../batch/settings.js';
import { describeSolution, type Solution } from './solution.js';

/** A scenario's result, with the limits as that scenario set them. */
export function describeScenario(
  compiled: CompiledModel | undefined,
  scenario: Scenario,
  result: Result,
  most: number,
): Solution {
  const applied = compiled && applyScenario(compiled, scenario);
  const model = applied && 'model' in applied ? applied.model : undefined;
  const settings = settingsOf(scenario, compiled);
  return {
    ...describeSolution(result, model, most),
    settings: settings.length > most ? undefined : settings,
  };
}
