import { ResultBlock, type ResultLines } from '#checkpoints/result-block.js';
import type { Progress } from '#core/model/context.js';
import { Cache } from '../work/cache.js';
import type { Batch } from './batches.js';
import type { Blocks } from './blocks.js';
import { entryOf, locate } from './catalogue.js';
import { FORGET, readHistory } from './checkpoints.js';
import type { Range } from './claims.js';
import { ClaimLost } from './errors.js';
import { type Fence, fenced } from './fence.js';
import { readOldResults } from './old-batches.js';
import type { Tally } from './totals.js';

/** How many blocks a reader keeps, and how many it fetches at once. */
const BLOCKS_KEPT = 8;
const BLOCKS_AT_ONCE = 4;

/** How a task ends: what it leaves to be cut again, and the seconds that a scenario took. */
export interface Closing {
  readonly left?: Range;
  readonly pace?: number;
}

export interface Results {
  readonly name: string;
  readonly lines: ResultLines;
  readonly tally: Tally;
}

const commit = fenced(
  `${FORGET}
local entry, tally, closing = ARGV[6], cjson.decode(ARGV[7]), ARGV[8]
if tally.solved > 0 then
  local edges = cjson.decode(entry)
  call('ZADD', catalogue, edges[2], entry)
  local reach = edges[#edges] - 1 - edges[2]
  if reach > tonumber(call('HGET', status, 'reach') or 0) then call('HSET', status, 'reach', reach) end
  for k = 2, call('EXISTS', noted) * #edges, 2 do
    for _, index in ipairs(call('ZRANGEBYSCORE', noted, edges[k], edges[k + 1] - 1)) do
      forget(index)
      call('ZREM', noted, index)
      call('HDEL', histories, index)
    end
  end
  call('HDEL', checkpoints, losses)
  for field, amount in pairs(tally) do
    call(field == 'seconds' and 'HINCRBYFLOAT' or 'HINCRBY', totals, field, amount)
    if field:sub(1, 6) == 'count:' then call('HINCRBY', status, field, amount) end
  end
  call('HINCRBY', totals, 'pending', -tally.solved)
  if call('HINCRBY', status, 'done', tally.solved) == tonumber(call('HGET', status, 'total')) then
    finish('finished')
    return posted
  end
end
if closing ~= '' then
  closing = cjson.decode(closing)
  close()
  if closing.left then putBack(unpack(closing.left)) end
  if closing.pace then call('HSET', status, 'pace', closing.pace) end
  refill()
end`,
  // A write that was sent twice may find its task closed by the first, and its block in use.
  `if not call('ZSCORE', catalogue, ARGV[6]) then call('HDEL', blocks, ARGV[5]) end`,
);

/** Stores a block of results, and counts them. With `closing`, the task is done in the same step. */
export async function saveResults(
  blocks: Blocks,
  batch: Batch,
  fence: Fence,
  { name, lines, tally }: Results,
  closing?: Closing,
): Promise<void> {
  const entry = JSON.stringify(entryOf(name, lines.indexes));
  const put = tally.solved > 0 ? await blocks.put(batch, name, lines.close()) : undefined;
  const args = [name, entry, JSON.stringify(tally), closing ? JSON.stringify(closing) : ''];
  try {
    await fence.write(commit, args, put);
  } catch (error) {
    // The batch may have been removed while the block was on its way.
    if (error instanceof ClaimLost) await blocks.sweep([batch.id]).catch(() => undefined);
    throw error;
  }
}

/** Reads results by index, and keeps the blocks that it used last. */
export class ResultReader {
  private readonly cache = new Cache<ResultBlock>(BLOCKS_KEPT);

  constructor(private readonly blocks: Blocks) {}

  /** Each result's line of JSON, as `keep` makes it. The indexes ascend. */
  async read<Line>(
    batch: Batch,
    indexes: readonly number[],
    keep: (line: Buffer) => Line,
  ): Promise<(Line | undefined)[]> {
    const { redis } = this.blocks;
    const old = batch.inBlocks ? [] : await readOldResults(redis, batch.id, indexes);
    const lines = indexes.map((_, k) => (old[k] ? keep(Buffer.from(`${old[k]}\n`)) : undefined));
    const holders = (await locate(redis, batch.id, indexes)).values();
    const lane = async (): Promise<void> => {
      for (const { name, places } of holders) {
        const block = await this.open(batch, name);
        for (const place of places) {
          const line = block.line(indexes[place]);
          if (!line) throw new Error(`the block ${batch.id}/${name} lacks a result`);
          lines[place] = keep(line);
        }
      }
    };
    await Promise.all(Array.from({ length: BLOCKS_AT_ONCE }, lane));
    return lines;
  }

  async history(batch: Batch, index: number): Promise<{ ended: boolean; points: Progress[] }> {
    const { redis } = this.blocks;
    // Read first, since the result takes it along into its block.
    const points = await readHistory(redis, batch.id, index);
    const holder = (await locate(redis, batch.id, [index])).at(0);
    if (holder) {
      return { ended: true, points: [...(await this.open(batch, holder.name)).history(index)] };
    }
    return { ended: (await readOldResults(redis, batch.id, [index]))[0] !== null, points };
  }

  private open(batch: Batch, name: string): Promise<ResultBlock> {
    const make = async (): Promise<ResultBlock> =>
      new ResultBlock(await this.blocks.get(batch, name));
    return this.cache.get(`${batch.id}/${name}`, make);
  }
}
