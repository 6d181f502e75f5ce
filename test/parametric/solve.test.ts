import { expect, test } from 'vitest';
import { InputError } from '#core/model/errors.js';
import { denseModel, paperModel } from '../support/dense-model.js';
import { solveVerified } from '../support/solving.js';
import { abortedAfter, ladder, TWO_ASSETS } from './models.js';

const solve = (model, context?) => solveVerified(model, { method: 'parametric' }, context);

// Each optimum follows from symmetry, or from comparing the model's few extreme plans.
test.each([
  ['equal shares', { c: [1, 1, 1, 1], A: [[1, 1, 1, 1]], b: [2], k: 4 }, 3],
  [
    'dependent rows',
    {
      c: [0, 0, 9],
      A: [
        [1, 1, 1],
        [3, 3, 3],
      ],
      b: [2, 6],
      k: 2,
    },
    Math.SQRT2,
  ],
  ['a norm that vanishes', { c: [1, 1, 1.2], A: [[1, 1, 1]], b: [5], k: 2 }, 6],
  ['nothing in the norm', { c: [4, 3], A: [[1, 1]], b: [2], k: 0 }, 6],
  ['a linear part that is unbounded', { c: [-0.25, 0], A: [[1, -1]], b: [4], k: 2 }, 3],
])('the path alone solves a model with %s', async (_, form, objective) => {
  expect(await solve(paperModel(form))).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(objective, 12),
    cycles: 0,
  });
});

test('the price of a budget is the objective itself, which is homogeneous in it', async () => {
  const { objective, prices } = await solve(denseModel(TWO_ASSETS));
  expect(prices?.r1).toBeCloseTo(Number(objective), 12);
});

test('a weight of 0 gives the best vertex', async () => {
  const model = denseModel({ ...TWO_ASSETS, terms: [{ sigma: [3, 4], weight: 0 }] });
  expect(await solve(model)).toMatchObject({ objective: 2, variables: { x2: 1 }, cycles: 0 });
});

test('caps that cannot fill the budget give a conflict', async () => {
  const { conflict } = await solve(denseModel({ ...TWO_ASSETS, upper: [0.3, 0.3] }));
  expect(conflict).toEqual({ constraints: ['r1'], variables: ['x1', 'x2'] });
});

test('short sales that earn more than their risk give a ray', async () => {
  // Going long x2 and short x1 earns 1, with a risk of 5 that weighs 0.5.
  const terms = [{ sigma: [3, 4], weight: 0.1 }];
  const { status, ray } = await solve(denseModel({ ...TWO_ASSETS, lower: [-Infinity, 0], terms }));
  expect(status).toBe('unbounded');
  expect(ray?.x2).toBeCloseTo(-Number(ray?.x1), 9);
});

test('an abort gives the last corner, with a bound that holds', async () => {
  const model = denseModel(ladder(40));
  const best = Number((await solve(model)).objective);
  const stopped = await solve(model, { signal: abortedAfter(20) });
  expect(stopped).toMatchObject({ status: 'limit', message: 'stopped on request' });
  expect(stopped.objective).toBeLessThan(best);
  expect(stopped.bound).toBeGreaterThan(best);
});

const equations = Array.from({ length: 4001 }, () => ({ a: [1, 1], equal: 1 }));

test.each([
  ['this model has no term', { terms: [] }],
  ['this model has 2', { terms: [{ sigma: [1, 1] }, { sigma: [1, 2] }] }],
  ['is a gibbs term', { terms: [{ potential: [0, 0] }] }],
  ['at most 4000 rows', { rows: equations }],
])('a model is refused as "%s"', async (reason, change) => {
  const refusal = solve(denseModel({ ...TWO_ASSETS, ...change }));
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(reason);
});
