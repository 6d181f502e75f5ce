import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { readFields, readText } from '../fields.js';
import type { CompiledModel, Scenario } from '../types.js';
import { parsePatch } from './template.js';

export type AppliedScenario = { name: string; warnings: string[] } & (
  { model: Model } | { error: string }
);

/** A scenario's model, or why it has none. One without a name is called by its index. */
export function applyScenario(compiled: CompiledModel, scenario: Scenario): AppliedScenario {
  const warnings: string[] = [];
  let name = defaultName(scenario);
  try {
    const { name: given, ...patch } = readFields(parsePatch(scenario.text), '');
    name = nameOf(given, scenario);
    if (scenario.error !== undefined) return { name, warnings, error: scenario.error };
    return { name, warnings, model: compiled.patch(patch, (warning) => warnings.push(warning)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { file, line } = scenario;
    const own = error.place.file === undefined;
    const placed = own ? new InputError(error.reason, { ...error.place, file, line }) : error;
    return { name, warnings, error: scenario.error ?? placed.message };
  }
}

/** The name that `applyScenario` would give, for a scenario that is not going to be solved. */
export function nameOfScenario(scenario: Scenario): string {
  try {
    return nameOf(readFields(JSON.parse(scenario.text), '').name, scenario);
  } catch {
    return defaultName(scenario);
  }
}

function nameOf(given: unknown, scenario: Scenario): string {
  return readText(given ?? '', 'name').trim() || defaultName(scenario);
}

function defaultName({ index }: Scenario): string {
  return `scenario ${index}`;
}
