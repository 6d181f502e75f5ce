import * as z from 'zod';
import { stallSchema } from './stall.js';

const depthSchema = z.object({ waiting: z.int(), active: z.int() });

const memberSchema = z.object({
  id: z.string(),
  host: z.string(),
  pid: z.int(),
  threads: z.int(),
  busy: z.int().describe('threads at work'),
  memoryBytes: z.int().describe('resident memory'),
  cpuSeconds: z.number(),
  startedAt: z.iso.datetime(),
  stall: stallSchema.optional().describe('while it cannot work'),
});

export type Member = z.infer<typeof memberSchema>;

export const overviewSchema = z.object({
  workers: z.array(memberSchema),
  coordinators: z.array(memberSchema),
  queues: z.object({
    start: depthSchema,
    runs: depthSchema,
    pricing: depthSchema,
    plans: depthSchema,
    groups: depthSchema,
  }),
  pending: z.int().describe('scenarios without a result, over all batches'),
  stall: stallSchema.optional().describe('while the cluster cannot work'),
  resetAt: z.iso.datetime().optional().describe('when Redis was found to have lost its data'),
  history: z
    .array(
      z.object({
        at: z.iso.datetime(),
        throughput: z.number().describe('scenarios a second'),
        waiting: z.int().describe('jobs, over all queues'),
        pending: z.int(),
      }),
    )
    .describe('the last five minutes, oldest first'),
});

export type Overview = z.infer<typeof overviewSchema>;
