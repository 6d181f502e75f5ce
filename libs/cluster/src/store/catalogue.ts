// Which results each block holds. A block counts from the moment that it has its entry here.
import type { Redis } from 'ioredis';
import { batchScript } from './batch-script.js';

/** The block's name, and its indexes in ascending spans: each one's first, and the one after its last. */
export type Entry = readonly [name: string, ...edges: number[]];

/** Lua that finds the entries that may hold indexes in a range. `reach` is the widest block's. */
export const ENTRIES = `
local function entries(first, last)
  return call('ZRANGEBYSCORE', catalogue, first - (call('HGET', status, 'reach') or 0), last)
end`;

const find = batchScript<string[]>(`${ENTRIES}\nreturn entries(ARGV[2], ARGV[3])`);

export function entryOf(name: string, indexes: readonly number[]): Entry {
  const edges: number[] = [];
  for (const index of Float64Array.from(indexes).sort()) {
    if (edges.at(-1) === index) edges[edges.length - 1]++;
    else edges.push(index, index + 1);
  }
  return [name, ...edges];
}

export function readEntry(json: string): Entry {
  return JSON.parse(json) as Entry;
}

export function spansOf([, ...edges]: Entry): [first: number, end: number][] {
  return Array.from({ length: edges.length / 2 }, (_, k) => [edges[2 * k], edges[2 * k + 1]]);
}

/** For each block that holds any of the ascending `indexes`: the places of those in the list. */
export async function locate(
  redis: Redis,
  id: string,
  indexes: readonly number[],
): Promise<{ name: string; places: number[] }[]> {
  if (indexes.length === 0) return [];
  const entries = await find(redis, id, [indexes[0], indexes[indexes.length - 1]]);
  return entries.map(readEntry).flatMap((entry) => {
    const places: number[] = [];
    for (const [first, end] of spansOf(entry)) {
      for (let k = countBelow(indexes, first); indexes[k] < end; k++) places.push(k);
    }
    return places.length > 0 ? { name: entry[0], places } : [];
  });
}

/** How many of the ascending numbers are less than `value`. */
export function countBelow(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
