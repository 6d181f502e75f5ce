import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { saveReport } from '#batch/output/assemble.js';
import { writeStdout } from '#batch/output/stdout.js';
import { checkTarget, replaceTarget, type Target } from '#batch/output/target.js';
import { InputError } from '#core/model/errors.js';
import { type Frontier, traceFrontier } from '#core/solve/frontier.js';
import { writtenVariables } from '#formats/model/written.js';
import { frontierRows, frontierText } from '#formats/results/frontier.js';
import type { CompiledModel } from '#formats/types.js';
import { EXIT } from '../exit.js';
import { type ModelFlags, type PluginFlags, solveOptionsOf } from '../flags.js';
import { withInterrupt } from '../interrupt.js';
import { inputsOf, loadModel } from '../load.js';
import { describeFrontier } from '../text/frontier.js';
import { note } from '../text/terminal.js';
import { frontierPage } from './frontier-page.js';

export interface FrontierFlags extends ModelFlags, PluginFlags {
  readonly term?: string;
  /** With every comma between two values, and with commas for thousands where they can be. */
  readonly at?: { readonly split: number[]; readonly grouped: number[] };
  readonly timeLimit?: number;
  readonly summary?: boolean;
  readonly json?: boolean;
  readonly out?: string;
  readonly top: number;
}

const EXIT_CODES: Record<Frontier['status'], number> = {
  complete: EXIT.ok,
  infeasible: EXIT.noOptimum,
  limit: EXIT.other,
  failed: EXIT.other,
};

/** Gives the exit code. */
export async function runFrontier(path: string, flags: FrontierFlags): Promise<number> {
  const { term, at, out } = flags;
  const { timeLimit, summary } = solveOptionsOf(flags);
  const { source, compiled } = await loadModel(path, flags);
  const { model } = compiled;
  const target = out === undefined ? undefined : checkTarget(out, inputsOf(path, source, flags));
  if (summary && target?.form === 'html') {
    throw new InputError('a page is drawn from the variables, so leave out --summary');
  }
  const frontier = await withInterrupt((signal) =>
    traceAt(at, (values) => traceFrontier(model, { term, at: values, summary, timeLimit, signal })),
  );
  if (model.terms.length > 1) note("warning: the model's other terms play no part in the frontier");
  const title = model.name ?? basename(path);
  try {
    if (target) await save(target, title, compiled, frontier, flags);
  } finally {
    // Even where the file could not be written, the answer is not lost.
    const pieces = flags.json
      ? frontierText(frontier, 'json')
      : [describeFrontier(title, model, frontier, at ? undefined : flags.top)];
    for (const piece of pieces) await writeStdout(piece);
  }
  return EXIT_CODES[frontier.status];
}

/** Commas stand for thousands only where the values between them are off the frontier. */
async function traceAt(
  at: FrontierFlags['at'],
  trace: (values?: number[]) => Promise<Frontier>,
): Promise<Frontier> {
  try {
    return await trace(at?.split);
  } catch (error) {
    if (!(error instanceof InputError) || !at || at.grouped.length === at.split.length) throw error;
    const frontier = await trace(at.grouped).catch(() => Promise.reject(error));
    note(`warning: --at is read with commas for thousands, as ${at.grouped.join(' and ')}`);
    return frontier;
  }
}

async function save(
  target: Target,
  title: string,
  compiled: CompiledModel,
  frontier: Frontier,
  { summary, at, timeLimit }: FrontierFlags,
): Promise<void> {
  const { form, label } = target;
  const { model } = compiled;
  if (frontier.points.length === 0 && form !== 'json') {
    // Only JSON can say why it has no points, so no other file is replaced by an empty one.
    note(`No point to write to ${label}`);
    return;
  }
  if (form === 'html') {
    const trace = { term: frontier.term, timeLimit };
    const page = await withInterrupt((signal) =>
      frontierPage(title, compiled, frontier, at !== undefined, { ...trace, signal }),
    );
    await saveReport(target, page);
  } else if (form === 'xlsx') {
    const { saveWorkbook } = await import('#batch/output/workbook.js');
    await saveWorkbook(
      target,
      frontierRows(frontier.points, summary ? [] : writtenVariables(model)),
    );
  } else {
    const text = frontierText(frontier, form, summary ? [] : writtenVariables(model));
    await replaceTarget(target, (path) => writeFile(path, text));
  }
  note(`Wrote ${label}`);
}
