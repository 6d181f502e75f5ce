import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';
import { decodeStored, encodeStored } from '#checkpoints/codec.js';
import type { ModelSource } from '#formats/types.js';
import { stored } from './errors.js';
import { modelKey } from './keys.js';

export interface EncodedSource {
  readonly hash: string;
  readonly bytes: Buffer;
}

/** The label is left out, so the same content under another name is still stored once. */
export function encodeSource({ document, files }: ModelSource): EncodedSource {
  const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  const bytes = encodeStored([Buffer.from(JSON.stringify(document)), sorted]);
  return { hash: createHash('sha256').update(bytes).digest('hex'), bytes };
}

export async function readModel(redis: Redis, hash: string): Promise<ModelSource | undefined> {
  const bytes = await stored(redis.getBuffer(modelKey(hash)));
  return bytes ? decodeSource(bytes) : undefined;
}

export function decodeSource(bytes: Buffer): ModelSource {
  const [json, files] = decodeStored(bytes) as [Uint8Array, [string, Uint8Array][]];
  return { document: JSON.parse(new TextDecoder().decode(json)), files: new Map(files) };
}
