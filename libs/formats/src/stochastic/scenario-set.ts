// Scenarios by index, for work that comes back to each of them many times.
import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import { readFields } from '../fields.js';
import { applyScenario, nameOfScenario } from '../scenarios/apply.js';
import { Headings } from '../scenarios/headings.js';
import { readHead } from '../scenarios/labels.js';
import { openBase, ruleOf, type ScenarioInput } from '../scenarios/open.js';
import { sweepGrid } from '../scenarios/sweep.js';
import { parsePatch } from '../scenarios/template.js';
import type { CompiledModel, Scenario } from '../types.js';
import { meanOfPatches, type WeightedScenario } from './mean-model.js';
import { normalised } from './probabilities.js';
import { realisationsOf, type Sample, scenarioAt } from './realisations.js';
import { realiser } from './realise.js';

/** Plain JSON, from which any thread or worker that has the model makes the same set. */
export interface ScenarioSpec {
  /** With neither this nor a sample, the set is every scenario of the model's SMPS files. */
  readonly listed?: { readonly scenarios: Scenario[]; readonly probabilities: number[] };
  readonly sample?: Sample;
  readonly sweeps?: readonly string[];
}

export interface ScenarioSet {
  readonly count: number;
  /** They sum to 1. */
  readonly probabilityOf: (index: number) => number;
  readonly nameOf: (index: number) => string;
  /** It shares each array that it leaves alone. Throws InputError for a bad scenario. */
  readonly modelOf: (index: number) => Model;
  /** As a batch would be given it. */
  readonly scenarioOf: (index: number) => Scenario;
  /** The model with each number at its mean: over the set, or over about `enough` of it. */
  readonly meanModel: (enough?: number) => Model;
}

/** Reads any file, and checks the probabilities. A bad patch shows only in `modelOf`. */
export async function describeScenarios(
  compiled: CompiledModel,
  input: ScenarioInput,
  warn?: (warning: string) => void,
): Promise<ScenarioSpec> {
  const { sweeps = [] } = input;
  const rule = ruleOf(compiled, input);
  if (rule) return checked(compiled, { ...rule, sweeps });
  const source = await openBase(compiled, input);
  for (const warning of source.warnings ?? []) warn?.(warning);
  if (source.total === 0) throw new InputError('there are none', { path: 'scenarios' });
  const scenarios: Scenario[] = [];
  for await (const scenario of source) scenarios.push(scenario);
  const shares = scenarios.map((one) => writtenProbability(one) ?? 1 / scenarios.length);
  const probabilities = normalised(shares, { file: scenarios[0].file });
  return checked(compiled, { listed: { scenarios, probabilities }, sweeps });
}

/** The seed's next scenarios, which are independent of those in the sample. */
export function freshSample({ sample, sweeps }: ScenarioSpec, count: number): ScenarioSpec {
  if (!sample) throw new InputError('fresh scenarios can be drawn only with --sample');
  return { sample: { count, seed: sample.seed, skip: (sample.skip ?? 0) + sample.count }, sweeps };
}

export function scenarioSet(compiled: CompiledModel, spec: ScenarioSpec): ScenarioSet {
  const { listed, sample, sweeps = [] } = spec;
  const set = listed
    ? patched(compiled, {
        count: listed.scenarios.length,
        probabilityOf: (index) => listed.probabilities[index],
        scenarioOf: (index) => listed.scenarios[index],
      })
    : realised(compiled, sample);
  if (sweeps.length === 0) return set;
  const { points, through } = sweepGrid(sweeps, new Headings(compiled), set.count);
  return patched(compiled, {
    count: set.count * points,
    probabilityOf: (index) => set.probabilityOf(Math.floor(index / points)) / points,
    scenarioOf: (index) => through(set.scenarioOf(Math.floor(index / points)))(index % points),
  });
}

function checked(compiled: CompiledModel, spec: ScenarioSpec): ScenarioSpec {
  scenarioSet(compiled, spec);
  return spec;
}

function writtenProbability({ index, text, file, line }: Scenario): number | undefined {
  if (!/probability|\\u/.test(text)) return undefined;
  try {
    return readHead(readFields(parsePatch(text), ''), index).probability;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { ...error.place, file, line });
  }
}

function realised(compiled: CompiledModel, sample?: Sample): ScenarioSet {
  const realisations = realisationsOf(compiled, sample);
  const { count, parameters, probabilityOf = () => 1 / count } = realisations;
  const realise = realiser(compiled, parameters);
  return {
    count,
    probabilityOf,
    nameOf: (index) => realisations.nameOf(index),
    modelOf(index) {
      try {
        return realise(realisations.at(index));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`${realisations.nameOf(index)}: ${error.message}`);
      }
    },
    scenarioOf: (index) => scenarioAt(realisations, index),
    meanModel: (enough) => realise(realisations.mean(enough)),
  };
}

function patched(
  compiled: CompiledModel,
  set: Pick<ScenarioSet, 'count' | 'probabilityOf' | 'scenarioOf'>,
): ScenarioSet {
  const { count, probabilityOf, scenarioOf } = set;
  const modelOf = (index: number): Model => {
    const scenario = scenarioOf(index);
    const applied = applyScenario(compiled, scenario);
    if ('model' in applied) return applied.model;
    throw new InputError(scenario.line ? applied.error : `${applied.name}: ${applied.error}`);
  };
  /** Evenly spaced in probability, where they are not all wanted. */
  function* some(enough: number): Generator<WeightedScenario> {
    for (let i = 0, mass = 0.5; i < count; i++) {
      const before = Math.floor(mass);
      mass += enough * probabilityOf(i);
      const probability = enough < count ? (Math.floor(mass) - before) / enough : probabilityOf(i);
      if (probability > 0) yield { model: modelOf(i), text: scenarioOf(i).text, probability };
    }
  }
  return {
    ...set,
    modelOf,
    nameOf: (index) => nameOfScenario(scenarioOf(index)),
    meanModel: (enough = count) => meanOfPatches(compiled, some(enough)),
  };
}
