import { InputError } from '#core/model/errors.js';
import { readDocument } from '../documents.js';
import { stringifyJson } from '../documents/json.js';
import { collect, extensionOf, type InputFile, type NamedBytes, openFile } from '../files.js';
import { type Line, readLines, textOfLine } from '../lines.js';
import type { Sample } from '../stochastic/realisations.js';
import type { CompiledModel, Scenario, ScenarioSource } from '../types.js';
import { Headings } from './headings.js';
import { swept } from './sweep.js';

export interface ScenarioInput {
  /** JSON Lines, a table, or a list in JSON or YAML. */
  readonly file?: string | NamedBytes;
  /** Where the file is a workbook: the sheet to read. */
  readonly sheet?: string;
  /** Each `PATH=FROM:TO:COUNT`. Every other scenario is taken through their whole grid. */
  readonly sweeps?: readonly string[];
  /** In place of a file. An iterator that can be read only once is held in memory. */
  readonly patches?: Iterable<object>;
  /** In place of either: how many to draw from the model's uncertainty. */
  readonly sample?: number;
  readonly seed?: number;
}

/** With no input at all, the scenarios are those of the model's SMPS files, or else the model. */
export async function openScenarios(
  compiled: CompiledModel,
  input: ScenarioInput,
): Promise<ScenarioSource> {
  const { sweeps = [] } = input;
  const scenarios = await openBase(compiled, input);
  return sweeps.length > 0 ? swept(scenarios, sweeps, new Headings(compiled)) : scenarios;
}

/** The scenarios before they are taken through the sweeps. */
export async function openBase(
  compiled: CompiledModel,
  input: ScenarioInput,
): Promise<ScenarioSource> {
  const { file, sheet, sweeps = [], patches } = input;
  if (file !== undefined && patches) throw new InputError('give a file or patches, not both');
  const rule = ruleOf(compiled, input);
  if (rule) return realised(compiled, rule.sample);
  if (file !== undefined) return fromFile(await openFile(file), compiled, sheet);
  return listed(patches ?? [sweeps.length > 0 ? {} : { name: 'base' }]);
}

/** Undefined unless the scenarios come from the model itself: as a sample, or else all of them. */
export function ruleOf(
  compiled: CompiledModel,
  { file, patches, sweeps = [], sample, seed }: ScenarioInput,
): { sample?: Sample } | undefined {
  const isListed = file !== undefined || patches !== undefined;
  if (sample !== undefined) {
    if (isListed) throw new InputError('give --scenarios or --sample, not both');
    return { sample: { count: sample, seed: seed ?? 0 } };
  }
  if (seed !== undefined) throw new InputError('--seed needs --sample');
  if (isListed || sweeps.length > 0) return undefined;
  return compiled.uncertainty?.().file === undefined ? undefined : {};
}

async function realised(compiled: CompiledModel, sample?: Sample): Promise<ScenarioSource> {
  const { realisationsOf, scenarioAt } = await import('../stochastic/realisations.js');
  const realisations = realisationsOf(compiled, sample);
  // eslint-disable-next-line @typescript-eslint/require-await -- sources are read asynchronously
  async function* first(count: number): AsyncGenerator<Scenario> {
    for (let index = 0; index < count; index++) yield scenarioAt(realisations, index);
  }
  return {
    total: realisations.count,
    representatives: () => first(1),
    [Symbol.asyncIterator]: () => first(realisations.count),
  };
}

async function fromFile(
  file: InputFile,
  compiled: CompiledModel,
  sheet?: string,
): Promise<ScenarioSource> {
  const format = await formatOf(file);
  let scenarios: ScenarioSource;
  if (format === 'lines') scenarios = await jsonLines(file);
  else if (format === 'table')
    scenarios = await (await import('./table.js')).tableScenarios(file, compiled, sheet);
  else {
    const document = await readDocument({ name: file.name, bytes: await collect(file) });
    scenarios = listed(Array.isArray(document) ? document : [document], file.name);
  }
  if (scenarios.total === 0) throw new InputError('holds no scenarios', { file: file.name });
  return scenarios;
}

/** By the file's ending, and where that leaves a doubt by its first line. */
async function formatOf(file: InputFile): Promise<'lines' | 'table' | 'document'> {
  const extension = extensionOf(file.name);
  if (/^ya?ml$/.test(extension)) return 'document';
  if (/^(csv|tsv|xls.?|ods)$/.test(extension)) return 'table';
  for await (const lines of readLines(file)) {
    if (lines.length === 0) continue;
    const first = textOfLine(lines[0], file.name).trim();
    const isLines = /^(jsonl|ndjson)$/.test(extension)
      ? first !== '[' && !first.startsWith('[{')
      : /^\{.*\}$/s.test(first);
    if (isLines) return 'lines';
    return extension === 'json' || /^[[{]/.test(first) ? 'document' : 'table';
  }
  return 'lines';
}

async function jsonLines(file: InputFile): Promise<ScenarioSource> {
  let total = 0;
  for await (const lines of readLines(file)) total += lines.length;
  return {
    total,
    async *[Symbol.asyncIterator]() {
      let index = 0;
      for await (const lines of readLines(file)) {
        for (const line of lines) {
          yield { index: index++, file: file.name, line: line.number, ...decoded(line, file.name) };
        }
      }
    },
  };
}

function decoded(line: Line, file: string): Pick<Scenario, 'text' | 'error'> {
  try {
    return { text: textOfLine(line, file) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: '{}', error: new InputError(error.reason, { file, line: line.number }).message };
  }
}

function listed(given: Iterable<unknown>, file?: string): ScenarioSource {
  const readOnce = 'next' in given;
  // As text at once, since a generator may yield one object again and again with changes.
  const patches = readOnce ? Array.from(given, stringifyJson) : given;
  let total = 0;
  for (const iterator = patches[Symbol.iterator](); !iterator.next().done;) total++;
  return {
    total,
    // eslint-disable-next-line @typescript-eslint/require-await -- sources are read asynchronously
    async *[Symbol.asyncIterator]() {
      let index = 0;
      for (const patch of patches) {
        yield { index: index++, text: readOnce ? String(patch) : stringifyJson(patch), file };
      }
    },
  };
}
