import type * as z from 'zod';
import { parsePlanOptions } from '#batch/plan/option-rules.js';
import { type BatchFacts, MOST_WARNINGS } from '#cluster/store/batches.js';
import type { Rule } from '#cluster/store/input.js';
import type { PlanInput } from '#cluster/store/plans/input.js';
import type { PlanFacts } from '#cluster/store/plans/plans.js';
import { decodeFile, decodeFiles } from '#cluster/wire/model.js';
import { planSubmissionSchema, submissionSchema } from '#cluster/wire/submission.js';
import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import type { PlanProblem } from '#core/model/plan.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import { compileModel } from '#formats/compile.js';
import { parseJson } from '#formats/documents/json.js';
import { Headings } from '#formats/scenarios/headings.js';
import { openBase, ruleOf, type ScenarioInput } from '#formats/scenarios/open.js';
import { gridOf, readSweeps } from '#formats/scenarios/sweep.js';
import { withSheet } from '#formats/sheet-choice.js';
import { sourceFromUpload } from '#formats/source.js';
import { withPlan } from '#formats/stochastic/fix.js';
import { planProblem } from '#formats/stochastic/plan-problem.js';
import { describeScenarios } from '#formats/stochastic/scenario-set.js';
import { readText } from '#formats/text.js';
import type { CompiledModel, ModelSource, ScenarioSource } from '#formats/types.js';

type Submission = Omit<z.output<typeof submissionSchema>, 'options'>;

/** A batch whose input has passed every check. */
export interface Batch {
  readonly about: Omit<BatchFacts, 'model'>;
  readonly source: ModelSource;
  readonly model: Model;
  readonly rule: Rule;
  /** The scenarios that were written out, and so follow from no rule. */
  readonly listed?: ScenarioSource;
}

export interface Plan {
  readonly facts: PlanFacts;
  readonly input: PlanInput;
  readonly problem: PlanProblem;
}

/** Nothing here opens a path: every file comes from the request. */
export async function readSubmission(body: Uint8Array, plugins: TermPlugin[]): Promise<Batch> {
  const submission = await parse(body, submissionSchema);
  const { sheet, sample, seed, fix, now, ...options } = submission.options;
  const unfixed = withSheet(await sourceIn(submission), sheet, submission.scenarioFile?.name);
  const source = withPlan(unfixed, fix, { now: listOf(now) });
  const compiled = await compileModel(source, { plugins });
  const input = { ...scenariosIn(submission), sheet, sample, seed };
  const base = await openBase(compiled, input);
  if (base.total === 0) throw new InputError('there are none', { path: 'scenarios' });
  const texts = input.sweeps ?? [];
  const sweeps = texts.length > 0 ? readSweeps(texts, new Headings(compiled), base.total) : [];
  const drawn = ruleOf(compiled, input);
  const named = describe(submission.name, source.label ?? 'batch', compiled, base.warnings);
  const about = { ...named, options, total: base.total * gridOf(sweeps).points };
  const listed = drawn ? undefined : base;
  return { about, source, model: compiled.model, rule: { ...drawn, sweeps }, listed };
}

export async function readPlanSubmission(body: Uint8Array, plugins: TermPlugin[]): Promise<Plan> {
  const submission = await parse(body, planSubmissionSchema);
  // The dashboard and a later report show the spread, so it is worked out unless it is declined.
  const { sheet, sample, seed, now, spread = true, ...given } = submission.options;
  const label = (name: string): string => `options.${name}`;
  const options = parsePlanOptions({ ...given, spread }, sample !== undefined, label);
  const source = withSheet(await sourceIn(submission), sheet, submission.scenarioFile?.name);
  const compiled = await compileModel(source, { plugins });
  const warnings: string[] = [];
  const input = { ...scenariosIn(submission), sheet, sample, seed };
  const scenarios = await describeScenarios(compiled, input, (warning) => warnings.push(warning));
  const spec = { scenarios, now: listOf(now) };
  const problem = planProblem(compiled, spec);
  const about = describe(submission.name, source.label ?? 'plan', compiled, warnings);
  const facts = { ...about, options, scenarios: problem.scenarios.count };
  return { facts, input: { source, spec }, problem };
}

function describe(
  name: string | undefined,
  fallback: string,
  { model, warnings }: CompiledModel,
  ofScenarios: readonly string[] = [],
): Pick<BatchFacts, 'name' | 'sense' | 'warnings'> {
  return {
    name: (name ?? model.name ?? fallback).slice(0, 200),
    sense: model.sense,
    warnings: [...ofScenarios, ...warnings].slice(0, MOST_WARNINGS),
  };
}

function scenariosIn({ scenarioFile: upload, scenarios, sweeps }: Submission): ScenarioInput {
  return {
    file: upload && { name: upload.name, bytes: decodeFile(upload.name, upload.content) },
    patches: scenarios as object[] | undefined,
    sweeps,
  };
}

function listOf(names?: string | string[]): string[] | undefined {
  return names === undefined ? undefined : [names].flat();
}

async function parse<Body extends Submission>(
  bytes: Uint8Array,
  schema: z.ZodType<Body>,
): Promise<Body> {
  const name = 'the request';
  const parsed = schema.safeParse(parseJson(await readText({ name, bytes }), name));
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const unknown = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
    const path = [...issue.path, ...unknown].join('.');
    throw new InputError(unknown.length > 0 ? 'there is no such field' : issue.message, { path });
  }
  const { scenarios, scenarioFile } = parsed.data;
  if (scenarios && scenarioFile) throw new InputError('give scenarios or scenarioFile, not both');
  return parsed.data;
}

async function sourceIn({ model, modelFile, files, risk }: Submission): Promise<ModelSource> {
  if (model && !modelFile) {
    if (risk) throw new InputError('it goes only with modelFile', { path: 'risk' });
    return { document: model, files: decodeFiles(files) };
  }
  if (model || !modelFile) throw new InputError('give either model or modelFile');
  const { name, content } = modelFile;
  return sourceFromUpload(name, decodeFile(name, content), decodeFiles(files), risk);
}
