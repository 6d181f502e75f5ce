import type { Redis } from 'ioredis';
import { KEYS, PLAN_PARTS, planKey, PLANS_KEYS } from '../keys.js';
import { type Argument, Script } from '../script.js';

// Its blocks stay until it is removed, since a failover can take its end back.
const PLAN = `
local id = ARGV[1]
local function finish(state, outcome, result)
  local time = now()
  local expiry = time + 1000 * call('HGET', status, 'retention')
  call('UNLINK', input, checkpoint)
  call('HDEL', open, id)
  call('HDEL', status, 'owner', 'stopping')
  call('HSET', status, 'state', state, 'outcome', outcome, 'result', result,
    'finishedAt', time, 'expiresAt', expiry)
  call('ZADD', expiring, expiry, id)
  call('HINCRBY', totals, outcome, 1)
end`;

/** It sees one plan's keys by their names, and how that ends. Its own arguments begin at ARGV[2]. */
export function planScript<Reply>(
  body: string,
): (redis: Redis, id: string, args?: Argument[]) => Promise<Reply> {
  const names = [...Object.keys(PLANS_KEYS), ...PLAN_PARTS, 'tenants'];
  const made = new Script<Reply>(names, `${PLAN}\n${body}`);
  return (redis, id, args = []) => {
    const keys = [...Object.values(PLANS_KEYS), ...PLAN_PARTS.map((part) => planKey(id, part))];
    return made.run(redis, [...keys, KEYS.tenants], [id, ...args]);
  };
}
