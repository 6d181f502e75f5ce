// Apart from the writing of a stamp, as only a batch that is resumed should have to load zod.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import * as z from 'zod';
import { InputError } from '#core/model/errors.js';
import { STATUSES } from '#core/model/result.js';
import { solveOptionsSchema } from '../options.js';
import { type Stamp, STAMP_FORMAT } from './stamp.js';
import { besideTarget, type Target } from './target.js';

const stampSchema = z.object({
  format: z.literal(STAMP_FORMAT),
  model: z.string(),
  scenarios: z.string(),
  options: solveOptionsSchema,
  counts: z.partialRecord(z.enum(STATUSES), z.int()).optional(),
});

export async function readStamp(target: Target): Promise<Stamp | undefined> {
  const file = besideTarget(target, 'resume');
  if (!existsSync(file)) return undefined;
  const text = await readFile(file, 'utf8');
  try {
    return stampSchema.parse(JSON.parse(text));
  } catch {
    const reason = `cannot resume: this is not in the format ${STAMP_FORMAT}, which this version reads`;
    throw new InputError(reason, { file });
  }
}

/** What sets two batches apart, in words. */
export function differenceOf(before: Stamp, now: Stamp): string | undefined {
  if (before.model !== now.model) return 'a different model';
  if (before.scenarios !== now.scenarios) return 'different scenarios';
  const name = solveOptionsSchema
    .keyof()
    .options.find((option) => before.options[option] !== now.options[option]);
  return name && `different options (${name} was ${String(before.options[name] ?? 'not set')})`;
}
