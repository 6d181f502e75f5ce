import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { closedGate, demands, PLUGIN, unrulyTwins } from '../cluster/models.js';
import { jsonLines, resultsIn, ROOT, Workspace } from '../support/command.js';
import { optimumAt, TWO_PLANTS, withDemand } from '../support/two-plants.js';

const FAULTY = join(ROOT, 'test/cli/fixtures/faulty-plugin.js');

describe('genlp batch', () => {
  it('gives each scenario its own answer, on several threads', async () => {
    // Demands from 1 to 18, out of order.
    const levels = Array.from({ length: 300 }, (_, i) => 1 + ((i * 37) % 171) / 10);
    const space = new Workspace({
      'm.json': TWO_PLANTS,
      's.jsonl': jsonLines(levels.map(withDemand)),
    });
    const { code, stdout, stderr } = await space.genlp(
      'batch m.json --scenarios s.jsonl --workers 3',
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining('300 optimal')]);
    expect(resultsIn(stdout)).toMatchObject(
      levels.map((demand, index) => ({ index, objective: expect.closeTo(optimumAt(demand), 5) })),
    );
  });

  it('goes on past a bad scenario, and exits with 4', async () => {
    const typo = { name: 'typo', variables: { eest: { cost: 1 } } };
    const scenarios = jsonLines([withDemand(2), typo, withDemand(25)]);
    const space = new Workspace({ 'm.json': TWO_PLANTS, 's.jsonl': scenarios });
    const { code, stderr } = await space.genlp('batch m.json --scenarios s.jsonl --out r.jsonl');
    expect([code, stderr]).toEqual([
      4,
      expect.stringMatching(/invalid: typo: s\.jsonl, line 2.*east/),
    ]);
    const statuses = resultsIn(space.read('r.jsonl')).map(({ status }) => status);
    expect(statuses).toEqual(['optimal', 'invalid', 'infeasible']);
  });

  it('fails only the scenario whose thread crashes', async () => {
    const model = { ...TWO_PLANTS, terms: { extra: { kind: 'faulty' } } };
    const crash = { name: 'fatal', terms: { extra: { crash: true } } };
    const scenarios = jsonLines([withDemand(1), withDemand(2), crash, withDemand(3)]);
    const space = new Workspace({ 'm.json': model, 's.jsonl': scenarios });
    const run = await space.genlp(
      `batch m.json --scenarios s.jsonl --workers 1 --plugin ${FAULTY}`,
    );
    expect(run.code).toBe(4);
    expect(resultsIn(run.stdout)).toMatchObject([
      { objective: expect.closeTo(3) },
      { objective: expect.closeTo(6) },
      { scenario: 'fatal', status: 'failed', message: expect.stringContaining('code 9') },
      { objective: expect.closeTo(9) },
    ]);
  });

  it('stops a term that never returns at the time limit, and goes on', async () => {
    const scenarios = jsonLines(demands(3, { 1: { gate: closedGate().path } }));
    const space = new Workspace({ 'm.json': unrulyTwins, 's.jsonl': scenarios });
    const flags = `--workers 1 --time-limit 1 --plugin ${PLUGIN}`;
    const { stdout } = await space.genlp(`batch m.json --scenarios s.jsonl ${flags}`);
    expect(resultsIn(stdout).map(({ status }) => status)).toEqual(['optimal', 'limit', 'optimal']);
  });

  it('writes a report', async () => {
    const space = new Workspace({ 'm.json': TWO_PLANTS });
    const run = await space.genlp('batch m.json --sweep terms.risk.weight=0:2:5 --out r.html');
    expect(run.code).toBe(0);
    expect(space.read('r.html')).toMatch(/^<!doctype html>[^]*two plants/i);
    expect(existsSync(space.path('r.html.partial.jsonl'))).toBe(false);
  });
});
