import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { Blocks } from '#cluster/store/blocks.js';
import { planKey } from '#cluster/store/keys.js';
import { findEarlierPlan, openPlan } from '#cluster/store/plans/input.js';
import { readPlan, removePlan } from '#cluster/store/plans/plans.js';
import { replicate } from '#cluster/store/replicas.js';
import type { Idempotency } from '#cluster/store/uploads.js';
import type { Accepted, Problem } from '#cluster/wire/submission.js';
import type { TermPlugin } from '#core/model/terms/custom.js';
import {
  type Application,
  idempotencyOf,
  KEY_REUSED,
  queueIsFull,
  tooLarge,
} from './application.js';
import { lacksRoom } from './room.js';
import { readPlanSubmission } from './submission.js';

/** Checks a request and stores its plan, whole or not at all. */
export async function admitPlan(
  blocks: Blocks,
  application: Application,
  plugins: TermPlugin[],
): Promise<Accepted | Problem> {
  const { redis } = blocks;
  const idempotency = idempotencyOf(application);
  const earlier = idempotency && (await answerAgain(redis, idempotency));
  if (earlier) return earlier;
  const { facts, input, problem } = await readPlanSubmission(application.body, plugins);
  const refusal = tooLarge(
    'plan',
    Math.max(facts.scenarios, facts.options.validate ?? 0),
    application,
  );
  if (refusal) return refusal;
  // One bad patch spoils a plan, so all that were written are tried now. Draws are made as needed.
  const written = input.spec.scenarios.listed ? facts.scenarios : 1;
  for (let index = 0; index < written; index++) problem.scenarios.modelOf(index);
  const crowded = await lacksRoom(redis, 'plan', blocks.storage ? 0 : application.body.length / 2);
  if (crowded) return crowded;
  const id = `p${randomBytes(8).toString('hex')}`;
  const { retention, maxQueued } = application;
  const outcome = await openPlan(blocks, id, input, { facts, retention, maxQueued, idempotency });
  if (outcome === 'opened') {
    await replicate(redis, planKey(id, 'status')).catch(async (error: unknown) => {
      // With a key, a retry may have been told of this plan by now.
      if (!idempotency) await removePlan(blocks, id);
      throw error;
    });
    return { id, total: facts.scenarios, warnings: facts.warnings };
  }
  return (idempotency && (await answerAgain(redis, idempotency))) ?? queueIsFull('plan', maxQueued);
}

async function answerAgain(
  redis: Redis,
  { key, body }: Idempotency,
): Promise<Accepted | Problem | undefined> {
  const earlier = await findEarlierPlan(redis, key);
  const plan = earlier && (await readPlan(redis, earlier.id));
  if (!earlier || !plan) return undefined;
  if (earlier.body !== body) return KEY_REUSED;
  await replicate(redis, planKey(plan.id, 'status'));
  return { id: plan.id, total: plan.scenarios, warnings: plan.warnings };
}
