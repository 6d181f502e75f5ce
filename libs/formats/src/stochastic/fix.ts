// A plan travels in the document, as `fix`, so threads, workers and stamps need know nothing of it.
import { InputError } from '#core/model/errors.js';
import { changed, type Model } from '#core/model/model.js';
import { PLAN_FORMAT } from '#core/model/plan.js';
import { type Fields, isFields, readFields, readList, readNumber, readText } from '../fields.js';
import { writtenVariables } from '../model/written.js';
import { NameIndex } from '../names.js';
import type { CompiledModel, ModelSource } from '../types.js';
import { firstStage } from './stages.js';

/** A plan may pass a bound by this share of it, and is then put on the bound. */
const BOUND_TOLERANCE = 1e-8;

export interface FixOptions {
  readonly now?: readonly string[];
  /** What errors call the plan. */
  readonly file?: string;
}

/** The source with a plan's variables fixed. With no plan, the source itself. */
export function withPlan(
  source: ModelSource,
  plan: unknown,
  { now, file }: FixOptions,
): ModelSource {
  if (plan === undefined) {
    if (now) throw new InputError('--now needs --fix');
    return source;
  }
  if (!isFields(plan) || !isFields(plan.variables)) {
    const place = file === undefined ? { path: 'fix' } : { file };
    throw new InputError('this is no plan: it has no map `variables`', place);
  }
  if (isFields(source.document) && 'fix' in source.document) {
    throw new InputError('the model holds a plan fixed already', {
      file: source.label,
      path: 'fix',
    });
  }
  // One of ours names all that it decided, zeros too, whatever `--now` it was made with.
  const named = plan.format === PLAN_FORMAT && !now ? Object.keys(plan.variables) : undefined;
  const fix = { variables: plan.variables, decided: plan.decided ?? named, now, file };
  return { ...source, document: { ...readFields(source.document, ''), fix } };
}

/** The model, and each of its scenarios, with the variables of the section `fix` held. */
export function withFixed(compiled: CompiledModel, section: unknown): CompiledModel {
  const values = readFix(compiled, section);
  const { model, warnings, outline, document, stages, uncertainty } = compiled;
  const bounds = fixedBounds(model, values);
  return {
    ...{ warnings, outline, document, stages, uncertainty },
    model: changed(model, bounds),
    unfixed: model,
    patch(patch, warn) {
      const patched = compiled.patch(patch, warn);
      const isShared = patched.lower === model.lower && patched.upper === model.upper;
      return changed(patched, isShared ? bounds : fixedBounds(patched, values));
    },
  };
}

/** A value outside its bounds leaves them crossed, which makes the model infeasible. */
function fixedBounds(
  model: Model,
  values: ReadonlyMap<number, number>,
): Pick<Model, 'lower' | 'upper'> {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (const [j, wanted] of values) {
    const within = Math.min(Math.max(wanted, lower[j]), upper[j]);
    const isNear = Math.abs(within - wanted) <= BOUND_TOLERANCE * Math.abs(within);
    const value = isNear ? within : wanted;
    lower[j] = Math.max(lower[j], value);
    upper[j] = Math.min(upper[j], value);
  }
  return { lower, upper };
}

function readFix(compiled: CompiledModel, section: unknown): Map<number, number> {
  const fields = readFields(section, 'fix', ['variables', 'decided', 'now', 'file']);
  const file = fields.file === undefined ? undefined : readText(fields.file, 'fix.file');
  try {
    return valuesOf(compiled, fields);
  } catch (error) {
    if (!(error instanceof InputError) || error.place.file !== undefined) throw error;
    const { path = '' } = error.place;
    if (path === '--now') throw error;
    throw new InputError(error.reason, file ? { file, path } : { path: `fix.${path}` });
  }
}

/** By the variables' indices. A plan may leave its zeros out. */
function valuesOf(compiled: CompiledModel, fields: Fields): Map<number, number> {
  const index = new NameIndex('variable', writtenVariables(compiled.model));
  const textsOf = (key: string): string[] | undefined =>
    fields[key] == null
      ? undefined
      : readList(fields[key], key).map((text, k) => readText(text, key, k));
  const decided = textsOf('decided')?.map((name) => index.require(name, 'decided'));
  const held = decided ?? firstStage(compiled, textsOf('now'));
  const values = new Map(Array.from(held, (j) => [j, 0]));
  for (const [name, value] of Object.entries(readFields(fields.variables, 'variables'))) {
    const j = index.require(name, 'variables');
    if (!decided || values.has(j)) values.set(j, readNumber(value, 'variables', name));
  }
  return values;
}
