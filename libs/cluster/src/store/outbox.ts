import type { Redis } from 'ioredis';
import { stored } from './connection.js';
import { batchKey, KEYS } from './keys.js';
import { script } from './script.js';
import { type Task, taskOfId } from './task.js';

const PAGE = 1000;

const repost = script<null>(`
if call('EXISTS', outbox) == 1 then return end
for _, id in ipairs(call('SMEMBERS', open)) do
  for _, task in ipairs(call('HKEYS', '${batchKey("' .. id .. '", 'tasks')}')) do
    call('SADD', outbox, task)
  end
end`);

/**
 * A task enters the outbox in the step that opens it, and leaves only once `enqueue` has taken
 * it. So a crash at any moment can queue a task twice, which is harmless, but never not at all.
 */
export async function drainOutbox(
  redis: Redis,
  enqueue: (tasks: Task[]) => Promise<void>,
): Promise<void> {
  for (;;) {
    const ids = await stored(redis.srandmember(KEYS.outbox, PAGE));
    if (ids.length === 0) return;
    await enqueue(ids.map(taskOfId));
    await stored(redis.srem(KEYS.outbox, ids));
  }
}

/** Puts every open task in the outbox again. */
export async function repostTasks(redis: Redis): Promise<void> {
  await repost(redis, []);
}
