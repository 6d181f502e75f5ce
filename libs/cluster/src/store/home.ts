// All services of a cluster must keep blocks in one place, which each may reach by its own path.
import { randomBytes } from 'node:crypto';
import { InputError } from '#core/model/errors.js';
import { type Blocks, markerOf } from './blocks.js';
import { stored } from './errors.js';
import { KEYS } from './keys.js';
import { readMembers } from './members.js';
import { script } from './script.js';

const NONE = '-';
const MARKER = 'This folder holds the blocks of one genlp cluster. Its Redis says what they are.\n';

const move = script<'moved' | 'overtaken' | 'in use'>(`
local seen, home, storage = unpack(ARGV)
if (call('HGET', cluster, 'home') or '${NONE}') ~= seen then return 'overtaken' end
local isUsed = call('EXISTS', members) + call('ZCOUNT', tenants, now(), '+inf') > 0
if seen ~= '${NONE}' and isUsed then return 'in use' end
call('HDEL', cluster, 'home')
call('HSET', cluster, 'home', home, 'storage', storage)
return 'moved'`);

/**
 * Gives the cluster's folder in the storage, or '' where it keeps blocks in Redis. A service that is
 * alone may choose another place, unless the old one still holds a batch.
 */
export async function joinHome(blocks: Blocks): Promise<string> {
  const { redis, storage, setting = '' } = blocks;
  for (;;) {
    const [seen, used] = await stored(redis.hmget(KEYS.cluster, 'home', 'storage'));
    if (storage ? seen && (await storage.get(markerOf(seen))) : seen === '') return seen ?? '';
    const home = storage ? randomBytes(8).toString('hex') : '';
    await storage?.create();
    await storage?.put(markerOf(home), Buffer.from(MARKER));
    // This drops those that have died.
    await readMembers(redis);
    const outcome = await move(redis, [seen ?? NONE, home, setting]);
    if (outcome === 'moved') return home;
    await storage?.removeFolder(home);
    if (outcome === 'in use') throw new InputError(mismatch(used ?? '', setting));
  }
}

function mismatch(used: string, own: string): string {
  if (used === '') {
    return 'the other services keep results in Redis: stop them all before you add --storage';
  }
  const fault = own === '' ? 'give that as --storage' : `${own} does not lead there`;
  return `this cluster keeps its batches in ${used}: ${fault}`;
}
