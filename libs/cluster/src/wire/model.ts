import * as z from 'zod';
import { InputError } from '#core/model/errors.js';
import type { ModelSource } from '#formats/types.js';

/** A model as a request holds it: the document, and its files in base64. */
export const storedModelSchema = z.object({
  model: z.unknown(),
  files: z.record(z.string(), z.string()),
});

export type StoredModel = z.infer<typeof storedModelSchema>;

export function toStoredModel({ document, files }: ModelSource): StoredModel {
  const encoded = [...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
  return { model: document, files: Object.fromEntries(encoded) as StoredModel['files'] };
}

export function decodeFiles(files: StoredModel['files'] = {}): Map<string, Uint8Array> {
  return new Map(Object.entries(files).map(([name, text]) => [name, decodeFile(name, text)]));
}

export function decodeFile(file: string, base64: string): Uint8Array {
  // Buffer would skip other characters without a word.
  if (/[^\w+/=\r\n-]/.test(base64)) throw new InputError('its content is not base64', { file });
  return Buffer.from(base64, 'base64');
}
