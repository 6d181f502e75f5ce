import type { Redis } from 'ioredis';
import type { Member } from '../wire/overview.js';
import { stored } from './errors.js';
import { KEYS } from './keys.js';
import { script } from './script.js';

export type Role = 'worker' | 'coordinator';

// It begins by removing, so that a Redis that is full still shows who lives.
const announce = script<null>(`
call('HDEL', members, ARGV[1])
call('HSET', members, ARGV[1], (now() + ARGV[2]) .. ' ' .. ARGV[3])`);

const live = script<string[]>(`
local all, time, found = call('HGETALL', members), now(), {}
for i = 1, #all, 2 do
  local expiry, member = string.match(all[i + 1], '^(%d+) (.*)$')
  if tonumber(expiry) < time then call('HDEL', members, all[i]) else table.insert(found, member) end
end
return found`);

const count = script<null>(`
local threads, time = {worker = 0, coordinator = 0}, now()
for _, entry in ipairs(call('HVALS', members)) do
  local expiry, role, own = string.match(entry, '^(%d+) .-"role":"(%a+)".-"threads":(%d+)')
  if tonumber(expiry) >= time then threads[role] = threads[role] + own end
end
for role, sum in pairs(threads) do
  if tonumber(call('HGET', cluster, role)) ~= sum then call('HSET', cluster, role, sum) end
end`);

/** Says that a service lives, for the next `seconds`. */
export async function announceMember(
  redis: Redis,
  member: Member & { role: Role },
  seconds: number,
): Promise<void> {
  await announce(redis, [member.id, Math.round(1000 * seconds), JSON.stringify(member)]);
}

export async function removeMember(redis: Redis, id: string): Promise<void> {
  await stored(redis.hdel(KEYS.members, id));
}

/** Notes how many threads each role has, which is how many tasks a batch keeps open. */
export async function countThreads(redis: Redis): Promise<void> {
  await count(redis);
}

/** Oldest first. */
export async function readMembers(redis: Redis): Promise<Record<Role, Member[]>> {
  const members: Record<Role, Member[]> = { worker: [], coordinator: [] };
  const all = (await live(redis)).map((text) => JSON.parse(text) as Member & { role: Role });
  all.sort((a, b) => a.startedAt.localeCompare(b.startedAt));
  for (const { role, ...member } of all) members[role].push(member);
  return members;
}
