import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { writeStdout } from '#batch/output/stdout.js';
import { checkTarget, type Target } from '#batch/output/target.js';
import { optionsFor } from '#batch/plan/save.js';
import { toStoredModel } from '#cluster/wire/model.js';
import type { Accepted, PlanSubmission, Submission } from '#cluster/wire/submission.js';
import { InputError } from '#core/model/errors.js';
import { compileModel } from '#formats/compile.js';
import { isWorkbookName, readBytes } from '#formats/files.js';
import type { ModelSource } from '#formats/types.js';
import { EXIT } from '../exit.js';
import {
  type ModelFlags,
  type PlanFlags,
  planOptionsOf,
  type ScenarioFlags,
  type SolveFlags,
  solveOptionsOf,
} from '../flags.js';
import { checkNow, inputsOf, loadSource } from '../load.js';
import { Client } from './client.js';
import { concludePlan, showDecision, waitForPlan } from './plan.js';
import { conclude, type ResultsFlags, saveResults, waitFor } from './results.js';
import { showWarnings } from './status.js';

export interface SubmitFlags
  extends ModelFlags, ScenarioFlags, SolveFlags, PlanFlags, ResultsFlags {
  readonly plan?: boolean;
  readonly name?: string;
}

/** Gives the exit code. */
export async function submit(path: string, flags: SubmitFlags): Promise<number> {
  const client = new Client(flags);
  if (!flags.plan) checkNow(flags);
  const source = await loadSource(path, flags);
  const inputs = [...inputsOf(path, source, flags), flags.scenarios, flags.fix];
  const target = flags.out === undefined ? undefined : checkTarget(flags.out, inputs);
  const submission = await submissionOf(path, source, flags, target);
  const route = flags.plan ? 'v1/plans' : 'v1/batches';
  const { id, warnings } = await send(client, route, submission).catch(async (error: unknown) => {
    throw error instanceof InputError ? await placed(error, source) : error;
  });
  await writeStdout(`${id}\n`);
  if (!flags.wait && !target) {
    showWarnings(warnings);
    return EXIT.ok;
  }
  if (flags.plan) {
    const plan = await waitForPlan(client, id);
    if (!target) showDecision(plan);
    return concludePlan(plan, target);
  }
  const batch = await waitFor(client, id);
  if (target) await saveResults(client, batch, target);
  return conclude(batch, target);
}

/** The key makes it safe to send again where the answer was lost. */
function send(
  client: Client,
  route: string,
  submission: Submission | PlanSubmission,
): Promise<Accepted> {
  const headers = { 'content-type': 'application/json', 'idempotency-key': randomUUID() };
  const request = { method: 'POST', headers, body: JSON.stringify(submission) };
  let attempts = 0;
  return client.patiently(async () => {
    // The body may be large, so it goes again only once the cluster is well.
    if (attempts++ > 0) await client.json('health');
    return client.json<Accepted>(route, request);
  });
}

/** The server saw a bare document. Where the same fault shows here, it comes with file and line. */
async function placed(refusal: InputError, source: ModelSource): Promise<InputError> {
  if (refusal.place.path === undefined) return refusal;
  const own = await compileModel(source).catch((error: unknown) => error);
  return own instanceof InputError && own.reason === refusal.reason ? own : refusal;
}

async function submissionOf(
  path: string,
  source: ModelSource,
  flags: SubmitFlags,
  target?: Target,
): Promise<Submission | PlanSubmission> {
  const { model, files } = toStoredModel(source);
  const unnamed = typeof (model as { name?: unknown }).name !== 'string';
  return {
    // Any other sheet is in the document by now.
    options: {
      ...(flags.plan
        ? { ...optionsFor(target, planOptionsOf(flags)), now: flags.now }
        : solveOptionsOf(flags)),
      sample: flags.sample,
      seed: flags.seed,
      sheet: isWorkbookName(flags.scenarios ?? '') ? flags.sheet : undefined,
    },
    name: flags.name ?? (unnamed ? basename(path).slice(0, 200) : undefined),
    model,
    files,
    scenarioFile: flags.scenarios === undefined ? undefined : await uploadOf(flags.scenarios),
    sweeps: flags.sweep,
  };
}

async function uploadOf(name: string): Promise<Submission['scenarioFile']> {
  return { name, content: Buffer.from(await readBytes(name)).toString('base64') };
}
