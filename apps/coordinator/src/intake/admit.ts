import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import { readBatch, removeBatch } from '#cluster/store/batches.js';
import type { Blocks } from '#cluster/store/blocks.js';
import { batchKey } from '#cluster/store/keys.js';
import { encodeSource } from '#cluster/store/models.js';
import { replicate } from '#cluster/store/replicas.js';
import { readTotals } from '#cluster/store/totals.js';
import { beginUpload, findEarlier, type Idempotency, openBatch } from '#cluster/store/uploads.js';
import type { Accepted, Problem } from '#cluster/wire/submission.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import {
  type Application,
  idempotencyOf,
  KEY_REUSED,
  queueIsFull,
  tooLarge,
} from './application.js';
import { bytesOfResults, lacksRoom } from './room.js';
import { type Batch, readSubmission } from './submission.js';
import { uploadScenarios } from './upload.js';

/** Checks a request and stores its batch, whole or not at all. */
export async function admit(
  blocks: Blocks,
  application: Application,
  plugins: TermPlugin[],
): Promise<Accepted | Problem> {
  const { redis } = blocks;
  const { body, maxQueued } = application;
  const idempotency = idempotencyOf(application);
  const earlier = idempotency && (await answerAgain(redis, idempotency));
  if (earlier) return earlier;
  const batch = await readSubmission(body, plugins);
  const { total } = batch.about;
  const refusal = tooLarge('batch', total, application);
  if (refusal) return refusal;
  if ((await readTotals(redis)).pending + total > maxQueued) return queueIsFull('batch', maxQueued);
  return store(blocks, batch, application, idempotency);
}

async function store(
  blocks: Blocks,
  { about, source, model, rule, listed }: Batch,
  { retention, maxQueued }: Application,
  idempotency?: Idempotency,
): Promise<Accepted | Problem> {
  const { redis } = blocks;
  const { total, warnings } = about;
  const tenant = { id: randomBytes(8).toString('hex'), home: await blocks.home() };
  const { id, home } = tenant;
  const encoded = encodeSource(source);
  const results = home ? 0 : bytesOfResults(model, about.options, total);
  const facts = { ...about, model: encoded.hash, inBlocks: true, home } as const;
  const refusal = await lacksRoom(redis, 'batch', encoded.bytes.length + results);
  if (refusal) return refusal;
  let isKept = false;
  try {
    await beginUpload(redis, tenant, encoded);
    const count = await uploadScenarios(blocks, tenant, rule, listed);
    const crowded = await lacksRoom(redis, 'batch', results);
    if (crowded) return crowded;
    const opening = { facts, blocks: count, retention, maxQueued, idempotency };
    // With a key, a retry may have been told of this batch by the time that we would remove it.
    isKept = idempotency !== undefined;
    if ((await openBatch(redis, id, opening)) === 'opened') {
      await replicate(redis, batchKey(id, 'status'));
      isKept = true;
      return { id, total, warnings };
    }
    isKept = false;
  } finally {
    // What cannot be removed now expires.
    if (!isKept) await removeBatch(blocks, id).catch(() => undefined);
  }
  return (
    (idempotency && (await answerAgain(redis, idempotency))) ?? queueIsFull('batch', maxQueued)
  );
}

/** The answer to a request whose key has been seen before. */
async function answerAgain(
  redis: Redis,
  { key, body }: Idempotency,
): Promise<Accepted | Problem | undefined> {
  const earlier = await findEarlier(redis, key);
  const batch = earlier && (await readBatch(redis, earlier.id));
  if (!earlier || !batch) return undefined;
  if (earlier.body !== body) return KEY_REUSED;
  await replicate(redis, batchKey(batch.id, 'status'));
  return { id: batch.id, total: batch.total, warnings: batch.warnings };
}
