import * as z from 'zod';
import { planOptionsSchema } from '#batch/options.js';
import type { PlanResult } from '#core/model/plan.js';
import { batchStatusSchema, progressSchema } from './batch.js';

export const PLAN_OUTCOMES = ['optimal', 'infeasible', 'unbounded', 'limit', 'failed'] as const;

/** The first letter tells a plan's id from a batch's. */
export const PLAN_ID = /^p[0-9a-f]{16}$/;

const resultSchema = z.unknown().meta({
  type: 'object',
  description: 'as `genlp plan --json` gives it',
}) as z.ZodType<PlanResult>;

export const planStatusSchema = batchStatusSchema
  .omit({ total: true, done: true, counts: true, secondsLeft: true })
  .extend({
    options: planOptionsSchema,
    scenarios: z.int(),
    cycles: z.int().describe('as last checkpointed, like the next four'),
    objective: z.number().optional().describe('of the best decision so far'),
    bound: z.number().optional(),
    gap: z.number().optional(),
    seconds: z.number().optional(),
    stopping: z.boolean().optional().describe('it has been cancelled, and is about to end'),
    outcome: z.enum(PLAN_OUTCOMES).optional().describe("the result's status"),
    result: resultSchema.optional(),
    history: z.array(progressSchema).optional().describe('oldest first, thinned where it is long'),
  });

export type PlanStatus = z.infer<typeof planStatusSchema>;
