// Batches of `genlp-store/1`. Their scenarios and results stay where they are, one to a field.
import type { Redis } from 'ioredis';
import type { Scenario } from '#formats/types.js';
import { batchScript } from './batch-script.js';
import { stored } from './errors.js';
import { batchKey, KEYS, QUEUE_PREFIX, STORE_FORMAT } from './keys.js';

export const OLD_FORMAT = 'genlp-store/1';

// Open tasks go back to be cut anew. With the old list gone, a service of that release that wakes
// from a pause can write nothing.
const convert = batchScript<null>(
  `
local ranges = {}
local old = call('HKEYS', tasks)
call('UNLINK', tasks)
for _, task in ipairs(old) do
  local kind, from, to = string.match(task, '_(%a+)_(%d+)_(%d+)_')
  call('HDEL', checkpoints, task .. ':losses')
  if kind == 'run' then call('RPUSH', parked, from) else table.insert(ranges, {from + 0, to}) end
end
table.sort(ranges, function(a, b) return a[1] > b[1] end)
for _, range in ipairs(ranges) do putBack(range[1], range[2]) end
if #old == 0 then return end
for _, field in ipairs(call('HKEYS', checkpoints)) do
  local index = string.match(field, '^(%d+):')
  if index then call('ZADD', noted, index, index) end
end`,
  ['tasks'],
);

/** Any number of services may do this at once, and the next goes on where one has died. */
export async function migrate(redis: Redis): Promise<void> {
  // Only old jobs have a priority. They would never come up, and their tasks are about to go.
  for (const queue of ['start', 'runs']) {
    const prefix = `${QUEUE_PREFIX}:${queue}`;
    for (const job of await stored(redis.zrange(`${prefix}:prioritized`, 0, '-1'))) {
      await stored(redis.unlink(`${prefix}:${job}`));
    }
    await stored(redis.unlink(`${prefix}:prioritized`, 'genlp:outbox'));
  }
  for (const id of await stored(redis.smembers(KEYS.open))) {
    await convert(redis, id, [], { keys: [`genlp:batch:${id}:tasks`] });
  }
  // As a script that removes first, which a Redis that is full allows.
  await stored(redis.eval(STAMP, 1, KEYS.format, STORE_FORMAT));
}

const STAMP = `redis.call('DEL', KEYS[1]) redis.call('SET', KEYS[1], ARGV[1])`;

/** Each result's JSON, or null where there is none. */
export function readOldResults(
  redis: Redis,
  id: string,
  indexes: readonly number[],
): Promise<(string | null)[]> {
  return readFields(redis, batchKey(id, 'results'), indexes);
}

export async function readOldScenarios(
  redis: Redis,
  id: string,
  indexes: readonly number[],
): Promise<Scenario[]> {
  const texts = await readFields(redis, batchKey(id, 'scenarios'), indexes);
  return texts.map((text) => {
    if (text === null) throw new Error('the batch has been removed');
    return JSON.parse(text) as Scenario;
  });
}

async function readFields(
  redis: Redis,
  key: string,
  indexes: readonly number[],
): Promise<(string | null)[]> {
  if (indexes.length === 0) return [];
  return (await stored(redis.call('HMGET', [key, ...indexes]))) as (string | null)[];
}
