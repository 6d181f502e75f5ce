import * as z from 'zod';

export const STALL_CAUSES = [
  'redis-full',
  'redis-read-only',
  'redis-refuses',
  'storage',
  'no-worker',
] as const;

/** Why work cannot go on. */
export const stallSchema = z.object({
  cause: z.enum(STALL_CAUSES),
  waitingFor: z.string().describe('in words'),
});

export type Stall = z.infer<typeof stallSchema>;
