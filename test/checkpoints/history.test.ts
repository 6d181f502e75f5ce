import { expect, test } from 'vitest';
import { History, HISTORY_POINTS } from '#checkpoints/history.js';

const at = (cycles, more = {}) => ({ stage: 'cycles', steps: 0, cycles, seconds: 0, ...more });

test('a short history is kept whole', () => {
  const history = new History([at(1)]);
  history.add(at(2));
  history.reach(at(2));
  history.reach(at(3));
  expect(history.points).toEqual([at(1), at(2), at(3)]);
});

test('a long one is thinned evenly, and keeps its ends and where it resumed', () => {
  const history = new History();
  for (let n = 1; n <= 10_000; n++) history.add(at(n, { resumed: n === 4322 }));
  const cycles = history.points.map((point) => point.cycles);
  expect(cycles.length).toBeLessThanOrEqual(HISTORY_POINTS);
  expect(cycles).toEqual(expect.arrayContaining([1, 4322, 10_000]));
  expect(Math.max(...cycles.slice(1).map((n, i) => n - cycles[i]))).toBeLessThan(200);
});
