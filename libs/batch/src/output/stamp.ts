import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import type { SolveOptions } from '#core/model/options.js';
import type { Status } from '#core/model/result.js';
import type { ScenarioInput } from '#formats/scenarios/open.js';
import type { ScenarioSource } from '#formats/types.js';
import type { BatchSetup } from '../setup.js';
import { besideTarget, type Target } from './target.js';

export const STAMP_FORMAT = 'genlp-resume/1';

/** Which batch an output belongs to. It lies in a hidden file beside the output. */
export interface Stamp {
  readonly format: typeof STAMP_FORMAT;
  readonly model: string;
  readonly scenarios: string;
  readonly options: SolveOptions;
  /** Set once a .json, .xlsx or .html output is whole, as its results are not read back. */
  readonly counts?: Partial<Record<Status, number>>;
}

export async function stampOf(
  setup: BatchSetup,
  scenarios: ScenarioSource,
  input: ScenarioInput & { readonly file?: string },
): Promise<Stamp> {
  const { source, plugins, options } = setup;
  const code = await Promise.all(plugins.map((path) => readFile(path)));
  const sheet = input.sheet === undefined ? [] : [`sheet ${input.sheet}`];
  const sample = input.sample === undefined ? [] : [`sample ${input.sample} ${input.seed ?? 0}`];
  return {
    format: STAMP_FORMAT,
    model: await digest([JSON.stringify(source.document), ...source.files.values(), ...code]),
    scenarios: await digest(
      [...(input.sweeps ?? []), ...sheet, ...sample],
      contentOf(scenarios, input.file),
    ),
    options,
  };
}

type Content = string | Uint8Array;

/** A file's bytes are far quicker to hash than its scenarios, but a pipe cannot be read again. */
async function* contentOf(scenarios: ScenarioSource, file?: string): AsyncGenerator<Content> {
  if (file === undefined) return;
  if (statSync(file).isFile()) yield* createReadStream(file, { highWaterMark: 1 << 20 });
  else for await (const { text } of scenarios) yield text;
}

async function digest(parts: readonly Content[], stream?: AsyncIterable<Content>): Promise<string> {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  for await (const chunk of stream ?? []) hash.update(chunk);
  return hash.digest('hex');
}

export async function writeStamp(target: Target, stamp: Stamp): Promise<void> {
  const draft = besideTarget(target, 'resume.draft');
  try {
    await writeFile(draft, `${JSON.stringify(stamp)}\n`);
    await rename(draft, besideTarget(target, 'resume'));
  } finally {
    await rm(draft, { force: true });
  }
}
