import type { Redis } from 'ioredis';
import {
  decodeCheckpoint,
  decodeHandover,
  encodeCheckpoint,
  encodeHandover,
} from '#checkpoints/checkpoint.js';
import { History } from '#checkpoints/history.js';
import type { Checkpoint, CheckpointStore, Progress } from '#core/model/context.js';
import type { Handover } from '#core/methods/common/task.js';
import { ClaimLost, stored } from './errors.js';
import { type Fence, fenced } from './fence.js';
import { batchKey } from './keys.js';
import type { Argument } from './script.js';

/** Lua that drops a scenario's checkpoint, from one of its parts on. */
export const FORGET = `
local function dropParts(index, first)
  for n = first, (call('HGET', checkpoints, index .. ':parts') or 0) - 1 do
    call('HDEL', checkpoints, index .. ':' .. n)
  end
end
local function forget(index)
  dropParts(index, 0)
  call('HDEL', checkpoints, index .. ':head', index .. ':parts', index .. ':handover',
    index .. ':crashes', index .. ':cause')
end`;

const SAVE = `${FORGET}
local index, history = ARGV[5], ARGV[6]
local function save(head, parts, part)
  dropParts(index, tonumber(parts))
  call('HSET', checkpoints, index .. ':head', head, index .. ':parts', parts)
  if part then call('HSET', checkpoints, index .. ':' .. (parts - 1), part) end
end
call('ZADD', noted, index, index)
if history ~= '[]' then call('HSET', histories, index, history) end
call('HDEL', checkpoints, losses)`;

const save = fenced(`${SAVE}\nsave(unpack(ARGV, 7))`);

const handOver = fenced(`${SAVE}
forget(index)
call('HSET', checkpoints, index .. ':handover', ARGV[7])
if ARGV[8] then save(unpack(ARGV, 8)) end
call('RPUSH', parked, index)
refill()`);

/** All that is saved of one scenario before it has a result. Every write is fenced. */
export class ScenarioCheckpoints implements CheckpointStore {
  private history = new History();
  private saved?: Checkpoint;
  private parts = 0;

  constructor(
    private readonly fence: Fence,
    private readonly index: number,
  ) {}

  get points(): Progress[] {
    return this.history.points;
  }

  readonly onProgress = (progress: Progress): void => this.history.add(progress);

  /** Reads what earlier owners saved. A scenario that is new needs no such round trip. */
  async restore(): Promise<void> {
    const [points, [head, parts]] = await Promise.all([
      readHistory(this.fence.redis, this.fence.claim.task.batch, this.index),
      this.read(['head', 'parts']),
    ]);
    this.history = new History(points);
    if (!head) return;
    this.parts = Number(parts?.toString());
    const added = await this.read(Array.from({ length: this.parts }, (_, n) => n));
    // A successor may have dropped parts between the two reads.
    if (!added.every((part) => part !== null)) throw new ClaimLost();
    this.saved = decodeCheckpoint(head, added);
  }

  load(): Promise<Checkpoint | undefined> {
    return Promise.resolve(this.saved);
  }

  save(checkpoint: Checkpoint): Promise<void> {
    const saved = this.encode(checkpoint);
    return this.fence.write(save, [this.index, JSON.stringify(this.points), ...saved]);
  }

  /** Makes the scenario a run, which a coordinator will take from `reached`, if that is given. */
  handOver(handover: Handover, reached?: Checkpoint): Promise<void> {
    const saved = reached ? this.encode({ ...reached, fresh: true }) : [];
    const args = [this.index, JSON.stringify(this.points), encodeHandover(handover), ...saved];
    return this.fence.write(handOver, args);
  }

  async readHandover(): Promise<Handover> {
    const [bytes] = await this.read(['handover']);
    if (!bytes) throw new ClaimLost();
    return decodeHandover(bytes);
  }

  private encode(checkpoint: Checkpoint): Argument[] {
    const { head, part } = encodeCheckpoint(checkpoint);
    this.saved = undefined;
    this.parts = (checkpoint.fresh ? 0 : this.parts) + (part ? 1 : 0);
    this.history.reach(checkpoint.progress);
    return part ? [head, this.parts, part] : [head, this.parts];
  }

  private async read(fields: (string | number)[]): Promise<(Buffer | null)[]> {
    if (fields.length === 0) return [];
    const names = fields.map((field) => `${this.index}:${field}`);
    const { redis, claim } = this.fence;
    return stored(redis.hmgetBuffer(batchKey(claim.task.batch, 'checkpoints'), ...names));
  }
}

export async function readHistory(redis: Redis, id: string, index: number): Promise<Progress[]> {
  const json = await stored(redis.hget(batchKey(id, 'histories'), String(index)));
  return JSON.parse(json ?? '[]') as Progress[];
}
