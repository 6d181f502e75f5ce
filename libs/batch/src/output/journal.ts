import { existsSync, statSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { InputError } from '#core/model/errors.js';
import type { LineForm } from '../group.js';
import type { Counts, Tally } from '../tally.js';
import { OutputError } from './errors.js';
import { LineFile } from './line-file.js';
import { OrderedRecords } from './ordered.js';
import { tallyRecords } from './records.js';
import { type Stamp, writeStamp } from './stamp.js';
import { swapIn, type Target } from './target.js';

export function lineFormOf(target?: Target): LineForm {
  return target?.form === 'csv' ? 'csv' : 'jsonl';
}

/**
 * Where a batch's results stream to, and what `--resume` reads back. For .jsonl and .csv that is
 * the output itself. Any other is made at the end, from a .jsonl file beside it.
 */
export class Journal {
  readonly lines: Target;
  private file?: LineFile;

  constructor(
    private readonly target: Target,
    private readonly stamp: Stamp,
    private readonly header: string,
  ) {
    const path = `${target.label}.partial.jsonl`;
    const direct = target.form === lineFormOf(target);
    this.lines = direct ? target : { label: path, path, form: 'jsonl', regular: true };
  }

  /** Counts in what an earlier run left. Gives its counts where its output is complete. */
  async resume(tally: Tally): Promise<Counts | undefined> {
    const { target, lines } = this;
    if (!target.regular) throw this.refusal('it is not a plain file');
    if (!holdsData(lines) && !holdsData(target)) return undefined;
    const { differenceOf, readStamp } = await import('./read-stamp.js');
    const before = await readStamp(target);
    if (!before) throw this.refusal('there is no record of the batch that wrote it');
    const difference = differenceOf(before, this.stamp);
    if (difference) throw this.refusal(`it was written for ${difference}`);
    if (!holdsData(lines)) return before.counts;
    const size = await tallyRecords(lines.path, lineFormOf(target), tally);
    if (size > 0) this.file = new LineFile(lines.path, size);
    return undefined;
  }

  async append(text: string): Promise<void> {
    try {
      if (this.file) this.file.append(text);
      else await this.begin(this.header + text);
    } catch (error) {
      throw error instanceof OutputError ? error : new OutputError(this.lines.label, error);
    }
  }

  /** Once every result is in. `assemble` makes the output from the JSON lines, in index order. */
  async finish(
    { counts, total }: Tally,
    assemble: (target: Target, lines: AsyncIterable<string>) => Promise<void>,
  ): Promise<void> {
    // A batch of no scenarios has an output too.
    await this.append('');
    this.close();
    const { target, lines } = this;
    if (target.form === 'jsonl' || !lines.regular) return;
    const records = await OrderedRecords.open(lines.path, lineFormOf(target), total);
    if (lines === target) {
      if (!records.isInOrder) await swapIn(target, (draft) => writeFile(draft, records.chunks()));
      return;
    }
    await assemble(target, records.lines());
    if (target.regular) await writeStamp(target, { ...this.stamp, counts });
    await rm(lines.path);
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  /** An earlier output gives way only now, when new results are safely on the disk. */
  private async begin(text: string): Promise<void> {
    const { target, lines } = this;
    if (!lines.regular) {
      this.file = new LineFile(lines.path);
      this.file.append(text);
      return;
    }
    await swapIn(lines, async (draft) => {
      await writeFile(draft, text);
      // In this order, a kill never leaves one batch's results under another's stamp.
      if (existsSync(lines.path)) await writeFile(lines.path, '');
      if (target.regular) await writeStamp(target, this.stamp);
    });
    this.file = new LineFile(lines.path, Buffer.byteLength(text));
  }

  private refusal(reason: string): InputError {
    const advice = 'Choose another output, or leave out --resume to start again';
    return new InputError(`cannot resume: ${reason}. ${advice}`, { file: this.target.label });
  }
}

function holdsData({ path }: Target): boolean {
  return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 0;
}
