import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, readModel, solve, solveBatch, verify } from '#api/index.js';
import { ROOT, Workspace } from '../support/command.js';
import { optimumAt, TWO_PLANTS, withDemand } from '../support/two-plants.js';

async function collect(results: ReturnType<typeof solveBatch>) {
  const all = [];
  for await (const result of results) all.push(result);
  return all.sort((a, b) => a.index - b.index);
}

describe('solve', () => {
  it('takes a document, a file, or a model that was read', async () => {
    const file = new Workspace({ 'm.json': TWO_PLANTS }).path('m.json');
    for (const model of [TWO_PLANTS, file, await readModel(file)]) {
      expect((await solve(model)).objective).toBeCloseTo(optimumAt(8), 6);
    }
  });

  it('gives a result that verifies under its own scenario, and under no other', async () => {
    const model = await readModel(TWO_PLANTS);
    const scenario = { ...withDemand(30), variables: { east: { max: Infinity } } };
    const result = await solve(model, { scenario });
    expect(result.status).toBe('optimal');
    expect(await verify(model, result, { scenario })).toMatchObject({ valid: true, problems: [] });
    expect(await verify(model, result)).toMatchObject({ valid: false });
  });

  it.each([
    [{ tolerance: -1 }, 'tolerance: must be a number above 0'],
    [{ tolerence: 1e-6 }, 'tolerence: there is no such option'],
    [{ scenario: { variables: { eest: { cost: 1 } } } }, 'east'],
  ])('rejects %j', async (options, message) => {
    const solving = solve(TWO_PLANTS, options);
    await expect(solving).rejects.toThrow(InputError);
    await expect(solving).rejects.toThrow(message);
  });
});

describe('readModel', () => {
  it('shows names and warnings, and nothing of the inside', async () => {
    expect(await readModel(TWO_PLANTS)).toEqual({
      name: 'two plants',
      variables: ['east', 'west'],
      constraints: ['demand'],
      terms: ['risk'],
      warnings: [],
    });
  });

  it('adds risk to an LP file', async () => {
    const file = new Workspace({ 'm.lp': 'min\n 4 x\nst\n need: x >= 5\nend\n' }).path('m.lp');
    // 20, and twice a quarter of it.
    const model = await readModel(file, { relativeSigma: 0.25, weight: 2 });
    expect((await solve(model)).objective).toBeCloseTo(30, 6);
  });
});

it('passes on warnings about the model', async () => {
  const text = 'min\n x\nst\n need: x <= 5\nbounds\n x <= -1\nend\n';
  const file = new Workspace({ 'm.lp': text }).path('m.lp');
  const heard: string[] = [];
  const onWarning = (warning: string) => void heard.push(warning);
  await solve(file, { onWarning });
  await collect(solveBatch(file, { onWarning }));
  expect(heard).toEqual(Array(2).fill(expect.stringContaining('negative upper bound')));
});

describe('solveBatch', () => {
  it('takes each patch through each sweep', async () => {
    const options = { scenarios: [2, 6].map(withDemand), sweeps: ['terms.risk.weight=1:2:2'] };
    const objectives = (await collect(solveBatch(TWO_PLANTS, options))).map((r) => r.objective);
    const expected = [optimumAt(2, 1), optimumAt(2, 2), optimumAt(6, 1), optimumAt(6, 2)];
    expect(objectives).toEqual(expected.map((value) => expect.closeTo(value, 5)));
  });

  it('ends early once its signal is aborted', async () => {
    const controller = new AbortController();
    const sweeps = ['terms.risk.weight=1:2:100000'];
    const statuses = [];
    for await (const result of solveBatch(TWO_PLANTS, {
      sweeps,
      workers: 1,
      signal: controller.signal,
    })) {
      statuses.push(result.status);
      controller.abort();
    }
    expect(statuses.length).toBeLessThanOrEqual(512);
    expect(new Set(statuses)).toEqual(new Set(['optimal']));
  });

  it('takes a plugin as a file or as an object', async () => {
    const file = join(ROOT, 'test/cli/fixtures/faulty-plugin.js');
    const model = { ...TWO_PLANTS, terms: { extra: { kind: 'faulty' } } };
    for (const plugin of [file, (await import(file)).default]) {
      const results = await collect(
        solveBatch(model, { plugins: [plugin], scenarios: [withDemand(5)] }),
      );
      expect(results).toMatchObject([{ index: 0, objective: expect.closeTo(15) }]);
    }
  });
});
