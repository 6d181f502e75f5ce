import { basename } from 'node:path';
import { type Group, lineEncoder } from '#batch/group.js';
import { assembleBatch } from '#batch/output/assemble.js';
import { Journal, lineFormOf } from '#batch/output/journal.js';
import { stampOf } from '#batch/output/stamp.js';
import { writeStdout } from '#batch/output/stdout.js';
import { checkTarget, type Target } from '#batch/output/target.js';
import { ThreadPool } from '#batch/pool.js';
import type { BatchSetup } from '#batch/protocol.js';
import { Tally } from '#batch/tally.js';
import { InputError } from '#core/model/errors.js';
import { openScenarios } from '#formats/scenarios/open.js';
import { readSource } from '#formats/source.js';
import type { CompiledModel, ScenarioSource } from '#formats/types.js';
import { EXIT, exitCodeOfBatch } from '../exit.js';
import {
  type PluginFlags,
  type RiskFlags,
  riskOf,
  type ScenarioFlags,
  type SolveFlags,
  solveOptionsOf,
} from '../flags.js';
import { withInterrupt } from '../interrupt.js';
import { compileSource, inputsOf } from '../load.js';
import { countOf, formatNumber, formatSeconds } from '#formats/words/numbers.js';
import { describeCounts, ProgressBar } from '../text/progress.js';
import { RemarkLog } from '../text/remarks.js';
import { note } from '../text/terminal.js';

export interface BatchFlags extends RiskFlags, PluginFlags, ScenarioFlags, SolveFlags {
  readonly out?: string;
  readonly workers?: number;
  readonly resume?: boolean;
}

/** A batch whose input has passed every check. */
interface Batch {
  readonly title: string;
  readonly pool: ThreadPool;
  readonly compiled: CompiledModel;
  readonly scenarios: ScenarioSource;
  readonly tally: Tally;
}

/** Gives the exit code. */
export async function runBatch(path: string, flags: BatchFlags): Promise<number> {
  const options = solveOptionsOf(flags);
  if (flags.resume && flags.out === undefined) throw new InputError('--resume needs --out');
  const source = await readSource(path, riskOf(flags));
  const inputs = [...inputsOf(path, source, flags), flags.scenarios];
  const target = flags.out === undefined ? undefined : checkTarget(flags.out, inputs);
  const setup = { source, plugins: flags.plugin ?? [], options, form: lineFormOf(target) };
  const pool = new ThreadPool(setup, flags.workers);
  try {
    const compiled = await compileSource(source, flags);
    const input = { file: flags.scenarios, sweeps: flags.sweep };
    const scenarios = await openScenarios(source, compiled, input);
    const title = compiled.model.name ?? basename(path);
    const batch = { title, pool, compiled, scenarios, tally: new Tally(scenarios.total) };
    if (target) return await runToFile(batch, setup, target, flags);
    await stream(batch, writeStdout);
    return conclude(batch.tally);
  } finally {
    await pool.close();
  }
}

async function runToFile(
  batch: Batch,
  setup: BatchSetup,
  target: Target,
  flags: BatchFlags,
): Promise<number> {
  const { title, compiled, scenarios, tally } = batch;
  const stamp = await stampOf(setup, scenarios, { file: flags.scenarios, sweeps: flags.sweep });
  const { header } = await lineEncoder(setup.form, compiled.model, setup.options);
  const journal = new Journal(target, stamp, header);
  const complete = flags.resume && (await journal.resume(tally));
  if (complete) {
    note(`${target.label} is complete already: ${describeCounts(complete)}`);
    return exitCodeOfBatch(complete);
  }
  if (tally.done > 0) note(`Going on after ${countOf(tally.done, 'result')}.`);
  try {
    await stream(batch, (text) => journal.append(text));
    if (tally.done < tally.total) return conclude(tally);
    const about = { title, model: compiled.model, compiled, scenarios };
    await journal.finish(tally.counts, (to, lines) => assembleBatch(to, lines, about));
    return conclude(tally, target);
  } finally {
    journal.close();
    if (tally.done > 0 && tally.done < tally.total && target.regular) {
      note(`The results so far are in ${journal.lines.label}. Add --resume to go on.`);
    }
  }
}

/** Solves what is left, until it is done or the user stops it. */
async function stream(batch: Batch, write: (text: string) => Promise<void>): Promise<void> {
  const { pool, compiled, scenarios, tally } = batch;
  const work = { scenarios, count: tally.total - tally.done, isDone: tally.has.bind(tally) };
  const bar = new ProgressBar(tally.total, tally.done);
  const log = new RemarkLog((line) => bar.note(line));
  const record = ({ indices, statuses, remarks }: Group): void => {
    indices.forEach((index, i) => tally.add(index, statuses[i]));
    for (const remark of remarks) log.add(remark);
    bar.update(tally.done);
  };
  try {
    await withInterrupt(async (signal) => {
      for await (const group of pool.run(compiled, work, signal)) {
        if (group.text) await write(group.text);
        record(group);
      }
    });
  } finally {
    bar.clear();
  }
}

function conclude({ done, total, counts }: Tally, target?: Target): number {
  const all = countOf(total, 'scenario');
  if (done < total) {
    note(`Stopped after ${formatNumber(done)} of ${all}.`);
    return EXIT.other;
  }
  note(
    `${all} in ${formatSeconds(process.uptime())}: ${describeCounts(counts) || 'nothing to do'}`,
  );
  if (target) note(`Wrote ${target.label}`);
  return exitCodeOfBatch(counts);
}
