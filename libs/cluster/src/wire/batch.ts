import * as z from 'zod';
import { solveOptionsSchema } from '#batch/options.js';
import { STATUSES } from '#core/model/result.js';

export const batchStatusSchema = z.object({
  id: z.string(),
  name: z.string(),
  state: z.enum(['queued', 'running', 'finished', 'cancelled']),
  total: z.int(),
  done: z.int().describe('scenarios with a result, cancelled ones included'),
  counts: z.partialRecord(z.enum(STATUSES), z.int()).describe('results by status, without zeros'),
  sense: z.enum(['minimize', 'maximize']),
  options: solveOptionsSchema,
  warnings: z.array(z.string()),
  createdAt: z.iso.datetime(),
  startedAt: z.iso.datetime().optional(),
  finishedAt: z.iso.datetime().optional().describe('when it finished or was cancelled'),
  expiresAt: z.iso.datetime().optional(),
  secondsLeft: z.number().optional().describe('an estimate, while it runs'),
  waitingFor: z.string().optional().describe('in words, while it cannot go on'),
});

export type BatchStatus = z.infer<typeof batchStatusSchema>;

export function hasEnded({ state }: Pick<BatchStatus, 'state'>): boolean {
  return state === 'finished' || state === 'cancelled';
}

export const progressSchema = z.object({
  stage: z.enum(['newton', 'cycles']),
  steps: z.int(),
  cycles: z.int(),
  objective: z.number().optional(),
  bound: z.number().optional(),
  gap: z.number().optional(),
  columns: z.int().optional(),
  seconds: z.number(),
  resumed: z.boolean().optional().describe('here the solve went on from a checkpoint'),
});

/** A scenario without a result yet. Only a result has a `status`. */
export const scenarioProgressSchema = progressSchema
  .partial()
  .extend({ index: z.int(), scenario: z.string(), cycles: z.int() });

export type ScenarioProgress = z.infer<typeof scenarioProgressSchema>;

export const scenarioHistorySchema = z.object({
  index: z.int(),
  ended: z.boolean().describe('whether the scenario has its result'),
  points: z.array(progressSchema).describe('oldest first, thinned where there are many'),
});

export type ScenarioHistory = z.infer<typeof scenarioHistorySchema>;
