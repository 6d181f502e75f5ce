// The writes of a task's owner. Each happens only while its claim stands, once, and in order.
import type { Redis } from 'ioredis';
import { batchScript } from './batch-script.js';
import { ClaimLost } from './errors.js';
import type { Argument, Command } from './script.js';
import { type Claim, idOfTask } from './task.js';

/** For a script whose arguments begin with `headOf` a claim. */
export const TASK = `
local task, token = ARGV[2], ARGV[3]
local losses = task .. ':losses'
local claim = call('HGET', claims, task)
local owner, writes = string.match(claim or '', '^(%S*) ?(%d*)$')
local function close()
  call('HDEL', claims, task)
  call('HDEL', checkpoints, losses)
  call('HINCRBY', status, string.match(task, '_(%a+)_') .. 's', -1)
end`;

export type Write = ReturnType<typeof batchScript<string[] | null>>;

/**
 * Its own arguments begin at ARGV[5]. A write that is sent again changes nothing. Where a failover
 * has lost the one before, the claim ends, and the next owner goes on from what is left.
 */
export function fenced(body: string, onRefusal = ''): Write {
  return batchScript(`${TASK}
local number = tonumber(ARGV[4])
if owner ~= token or number > writes + 1 then ${onRefusal} return false end
if number <= tonumber(writes) then return posted end
call('HSET', claims, task, token .. ' ' .. number)
${body}
return posted`);
}

export function headOf({ task, token }: Claim): Argument[] {
  return [idOfTask(task), token];
}

/** One owner's line to the store. */
export class Fence {
  /** The ids of the tasks that its writes have opened. */
  readonly posted: string[] = [];
  private writes = 0;
  private last = Promise.resolve();

  constructor(
    readonly redis: Redis,
    readonly claim: Claim,
  ) {}

  /** Once one write has failed, all that follow fail with it. */
  write(write: Write, args: Argument[], first?: Command): Promise<void> {
    const { redis, claim } = this;
    const words = [...headOf(claim), ++this.writes, ...args];
    return (this.last = this.last.then(async () => {
      const posted = await write(redis, claim.task.batch, words, { first });
      if (!posted) throw new ClaimLost();
      this.posted.push(...posted);
    }));
  }
}
