import { InputError } from '#core/model/errors.js';
import { type NamedBytes, unzipped } from '../files.js';
import type { Base } from '../model/base-model.js';
import { decodeText } from '../text.js';
import { linearFormatOf } from './detect.js';

/** An MPS, LP or CBF file, plain or gzipped. */
export async function readBaseFile(
  file: NamedBytes,
  warn: (warning: string) => void,
): Promise<Base> {
  const format = await linearFormatOf(file);
  if (!format) throw new InputError('not an MPS, LP or CBF file', { file: file.name });
  const bytes = await unzipped(file);
  const plain = format === 'mps' && (await import('./mps-plain.js')).parsePlainMps(bytes);
  if (plain) return { model: plain };
  const text = decodeText(bytes, file.name);
  if (format === 'cbf') return (await import('../cbf/read.js')).parseCbf(text, file.name);
  const parse =
    format === 'mps' ? (await import('./mps.js')).parseMps : (await import('./lp.js')).parseLp;
  return { model: parse(text, file.name, warn) };
}
