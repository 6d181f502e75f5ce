import { InputError } from '#core/model/errors.js';
import type { Model } from '#core/model/model.js';
import type { NamedBytes } from '../files.js';
import { readText } from '../text.js';
import { linearFormatOf } from './detect.js';

/** An MPS or LP file, plain or gzipped, as a model without terms. */
export async function readLinearFile(
  file: NamedBytes,
  warn: (warning: string) => void,
): Promise<Model> {
  const format = await linearFormatOf(file);
  if (!format) throw new InputError('neither an MPS file nor an LP file', { file: file.name });
  const parse =
    format === 'mps' ? (await import('./mps.js')).parseMps : (await import('./lp.js')).parseLp;
  return parse(await readText(file), file.name, warn);
}
