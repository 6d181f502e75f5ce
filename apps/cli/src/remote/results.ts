import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { assembleBatch } from '#batch/output/assemble.js';
import { writeStdout } from '#batch/output/stdout.js';
import { checkTarget, replaceTarget, type Target } from '#batch/output/target.js';
import { type BatchStatus, hasEnded } from '#cluster/wire/batch.js';
import { decodeFiles, type StoredModel } from '#cluster/wire/model.js';
import { compileModel } from '#formats/compile.js';
import type { CompiledModel, Scenario } from '#formats/types.js';
import { EXIT, exitCodeOfBatch } from '../exit.js';
import { ProgressBar } from '../text/progress.js';
import { note } from '../text/terminal.js';
import { Client, countLines, isPlan, linesOf, pathOf, type ServerFlags } from './client.js';
import { concludePlan, readPlan, waitForPlan } from './plan.js';
import { describeBatch, showWarnings } from './status.js';
import { Waits } from './waits.js';

const LOOK_MILLISECONDS = 200;
/** The download goes on while so much is still to be written. */
const WRITE_AHEAD_BYTES = 4e6;

export interface ResultsFlags extends ServerFlags {
  readonly out?: string;
  readonly wait?: boolean;
}

/** Gives the exit code. */
export async function fetchResults(id: string, flags: ResultsFlags): Promise<number> {
  const client = new Client(flags);
  const target = flags.out === undefined ? undefined : checkTarget(flags.out);
  if (isPlan(id)) {
    const plan = await (flags.wait ? waitForPlan : readPlan)(client, id);
    if (plan.result && !target) await writeStdout(`${JSON.stringify(plan.result)}\n`);
    return concludePlan(plan, target);
  }
  const batch = await (flags.wait ? waitFor(client, id) : client.json<BatchStatus>(pathOf(id)));
  if (target) await saveResults(client, batch, target);
  else for await (const page of resultsOf(client, batch)) await writeStdout(page.toString());
  return conclude(batch, target);
}

export async function waitFor(client: Client, id: string): Promise<BatchStatus> {
  const look = (): Promise<BatchStatus> => client.patiently(() => client.json(pathOf(id)));
  let batch = await look();
  const bar = new ProgressBar(batch.total, batch.done);
  client.tell = (line) => bar.note(line);
  try {
    for (const waits = new Waits('batch', client.tell); !hasEnded(batch);) {
      waits.see(batch);
      await sleep(LOOK_MILLISECONDS);
      batch = await look();
      bar.update(batch.done);
    }
    return batch;
  } finally {
    bar.clear();
    client.tell = note;
  }
}

/** The file is replaced only once the new one is whole. */
export async function saveResults(
  client: Client,
  batch: BatchStatus,
  target: Target,
): Promise<void> {
  const save = (content: AsyncIterable<string | Uint8Array>): Promise<void> =>
    replaceTarget(target, async (path) => {
      const file = await open(path, 'w');
      await pipeline(content, file.createWriteStream({ highWaterMark: WRITE_AHEAD_BYTES }));
    });
  if (target.form === 'jsonl') return save(resultsOf(client, batch));
  if (target.form === 'csv' || target.form === 'xlsx') {
    // A broken download starts again, which a pipe would not bear.
    const attempt = (): Promise<void> =>
      save(client.bytes(`${pathOf(batch.id)}/results?format=${target.form}`));
    return target.regular ? client.patiently(attempt) : attempt();
  }
  const compiled = target.form === 'html' ? await compiledOf(client, batch) : undefined;
  const scenarios = {
    total: batch.total,
    [Symbol.asyncIterator]: () => scenariosOf(client, batch),
  };
  const about = { title: batch.name, model: compiled?.model, compiled, scenarios };
  await assembleBatch(target, linesOf(resultsOf(client, batch)), about);
}

export function conclude(batch: BatchStatus, target?: Target): number {
  showWarnings(batch.warnings);
  note(describeBatch(batch));
  if (target) note(`Wrote ${target.label}`);
  if (hasEnded(batch)) return exitCodeOfBatch(batch.counts);
  note('These are the results so far. Add --wait for all of them.');
  return EXIT.other;
}

/** A failover can take back the last results of a batch that was seen to have ended. */
async function* resultsOf(client: Client, { id, done }: BatchStatus): AsyncGenerator<Buffer> {
  let count = 0;
  for await (const page of client.pages(`${pathOf(id)}/results`)) {
    count += countLines(page);
    yield page;
  }
  if (count >= done) return;
  throw new Error(`only ${count} of ${done} results came; try \`genlp results ${id} --wait\``);
}

async function* scenariosOf(client: Client, { id }: BatchStatus): AsyncGenerator<Scenario> {
  for await (const line of linesOf(client.pages(`${pathOf(id)}/scenarios`))) {
    yield JSON.parse(line) as Scenario;
  }
}

/** A model with a plugin's terms does not compile here, and its report does without it. */
async function compiledOf(client: Client, { id }: BatchStatus): Promise<CompiledModel | undefined> {
  const stored = await client.patiently(() => client.json<StoredModel>(`${pathOf(id)}/model`));
  const source = { document: stored.model, files: decodeFiles(stored.files) };
  return compileModel(source).catch(() => undefined);
}
