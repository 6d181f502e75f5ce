import { readFileSync } from 'node:fs';
import { decodeCheckpoint } from '#checkpoints/checkpoint.js';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { denseModel } from '../support/dense-model.js';
import { solveVerified } from '../support/solving.js';
import { factors, regions } from './models.js';

/** Runs with a clock on which each step takes a second, and stops after so many. */
async function run(model, { from = undefined, stopAfter = Infinity } = {}) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const [events, saves] = [[], []];
  const signal = { aborted: false };
  const onProgress = (progress) => {
    now += 1000;
    signal.aborted = events.push(progress) >= stopAfter;
  };
  const checkpoints = {
    load: async () => from,
    save: async (saved) => void saves.push(structuredClone(saved)),
  };
  const result = await solveVerified(model, {}, { signal, onProgress, checkpoints });
  return { result, events, saves };
}

afterEach(() => vi.restoreAllMocks());

describe('a long Newton solve', () => {
  const model = denseModel(regions());

  it('saves its iterate every two seconds', async () => {
    const { saves } = await run(model);
    expect(saves.slice(0, 3).map(({ progress }) => progress.seconds)).toEqual([2, 4, 6]);
  });

  it('saves when it is stopped, and goes on from there in fewer steps', async () => {
    const whole = await run(model);
    const stopped = await run(model, { stopAfter: 7 });
    expect(stopped.result.status).toBe('limit');
    expect(stopped.saves.at(-1).progress.steps).toBe(7);
    const rest = await run(model, { from: stopped.saves.at(-1) });
    expect(rest.events[0]).toMatchObject({ stage: 'newton', resumed: true, steps: 7 });
    expect(rest.events.length).toBeLessThan(whole.events.length - 3);
    expect(rest.result.objective / whole.result.objective).toBeCloseTo(1, 7);
  });

  it('goes on from an iterate that was saved on a shortlist', async () => {
    const wide = denseModel(factors());
    const stopped = await run(wide, { stopAfter: 3 });
    const rest = await run(wide, { from: stopped.saves.at(-1) });
    expect(rest.result).toMatchObject({ status: 'optimal', cycles: 0 });
  });

  it('opens a checkpoint of the first format', async () => {
    const from = decodeCheckpoint(
      readFileSync(new URL('fixtures/iterate-1.bin', import.meta.url)),
      [],
    );
    const { result, events } = await run(model, { from });
    expect(events[0].resumed).toBe(true);
    expect(result).toMatchObject({ status: 'optimal', cycles: 0 });
  });
});
