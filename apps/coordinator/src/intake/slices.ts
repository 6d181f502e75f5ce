import type { Redis } from 'ioredis';
import type { Task } from '#cluster/store/task.js';
import { addScenarios } from '#cluster/store/uploads.js';
import type { Scenario, ScenarioSource } from '#formats/types.js';

/** Large enough that a slice's own cost vanishes beside the quickest solves. Workers cut slow ones. */
const LARGEST_SLICE = 2048;
/** Slices shrink to this toward the end of a batch, so that the workers end together. */
const LAST_SLICE = 256;
const SLICE_CHARACTERS = 4_000_000;
/** Even a small batch is spread over so many slices, for the workers to share. */
const FEWEST_SLICES = 16;

/** Stores the scenarios, and cuts them into slices of neighbours: those that were written together. */
export async function uploadSlices(
  redis: Redis,
  batch: string,
  scenarios: ScenarioSource,
): Promise<Task[]> {
  const slices: Task[] = [];
  let slice: Scenario[] = [];
  let characters = 0;
  for await (const scenario of scenarios) {
    slice.push(scenario);
    characters += scenario.text.length;
    const to = scenario.index + 1;
    const size = sizeOfSlice(slice[0].index, scenarios.total);
    if (slice.length < size && characters < SLICE_CHARACTERS && to < scenarios.total) continue;
    await addScenarios(redis, batch, slice);
    slices.push({ batch, kind: 'slice', from: slice[0].index, to, turn: 0 });
    slice = [];
    characters = 0;
  }
  return slices;
}

function sizeOfSlice(from: number, total: number): number {
  const share = Math.max(LAST_SLICE, (total - from) / FEWEST_SLICES);
  return Math.ceil(Math.min(share, total / FEWEST_SLICES, LARGEST_SLICE));
}
