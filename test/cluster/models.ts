import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { until } from '../support/cluster.js';
import { Workspace } from '../support/command.js';

export const PLUGIN = fileURLToPath(new URL('unruly-plugin.js', import.meta.url));

/** min x + y + ‖(x, y)‖ with x + y = d. By symmetry x = y, so the optimum is d (1 + 1/√2). */
export const twins = (term = { kind: 'norm', sigma: { x: 1, y: 1 } }) => ({
  name: 'twins',
  variables: { x: { cost: 1 }, y: { cost: 1 } },
  constraints: { demand: { coefficients: { x: 1, y: 1 }, equal: 1 } },
  terms: { risk: term },
});

export const unrulyTwins = twins({ kind: 'unruly', variables: ['x', 'y'] });

/** min c·x + ‖x‖ under five dense rows, for which the paper's method needs over 100 cycles. */
export function spread(fields = {}) {
  const variables = Array.from({ length: 30 }, (_, j) => `x${j}`);
  const byVariable = (make) => Object.fromEntries(variables.map((name, j) => [name, make(j)]));
  const row = (i) => ({ coefficients: byVariable((j) => 1 + ((j * (i + 2)) % 7)), equal: 10 + i });
  return {
    variables: byVariable((j) => ({ cost: j / 100 })),
    constraints: { a: row(0), b: row(1), c: row(2), d: row(3), e: row(4) },
    terms: { risk: { kind: 'unruly', variables, flat: true, ...fields } },
  };
}

/** Scenario i has the demand i + 1, and `quirks[i]` among its term's fields. */
export const demands = (count, quirks = {}) =>
  Array.from({ length: count }, (_, i) => ({
    name: `demand ${i + 1}`,
    constraints: { demand: { equal: i + 1 } },
    ...(quirks[i] && { terms: { risk: quirks[i] } }),
  }));

export const twinsOptimum = (index) => (index + 1) * (1 + Math.SQRT1_2);

export function expectTwins(results, count) {
  expect(results.map(({ index, scenario, status }) => [index, scenario, status])).toEqual(
    demands(count).map(({ name }, index) => [index, name, 'optimal']),
  );
  for (const { index, objective } of results) {
    expect(objective / twinsOptimum(index)).toBeCloseTo(1, 7);
  }
}

/** Holds a scenario of the unruly term in mid-solve, so that no test depends on timing. */
export function closedGate() {
  const path = new Workspace().path('gate');
  writeFileSync(path, '');
  writeFileSync(`${path}.reached`, '');
  return {
    path,
    /** Resolves to the id of the process that stands at the gate. */
    reached: () => until(() => Number(readFileSync(`${path}.reached`, 'utf8'))),
    open: () => rmSync(path),
  };
}
