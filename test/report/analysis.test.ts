import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type ScenarioResult, unsolved } from '#core/model/result.js';
import { BatchData } from '#report/batch/batch-data.js';
import { outcomeOf } from '#report/batch/digest.js';
import { distributionOf } from '#report/batch/distribution.js';
import { inputsOf } from '#report/batch/inputs.js';
import { shortName } from '#report/batch/labels.js';
import { sweepOf, sweptPaths, tradeOffOf } from '#report/batch/plots.js';
import { MOST_INDEXES, readRanges, writeRanges } from '#report/batch/ranges.js';
import { isSampled, MOST_ROWS } from '#report/batch/sample.js';
import { Spreads } from '#report/batch/spreads.js';

type Case = { patch?: object } & Partial<ScenarioResult>;

/** A batch as a browser gets it: through JSON, and with its results in reverse order. */
function batchOf(cases: Case[]): BatchData {
  const outcomes = cases.map((fields, index) =>
    outcomeOf({
      ...unsolved('failed', 'auto'),
      status: 'optimal',
      index,
      scenario: `s${index}`,
      ...fields,
    }),
  );
  const inputs = inputsOf(
    cases.map(({ patch }, index) => ({ index, text: JSON.stringify(patch ?? {}) })),
  );
  const data = new BatchData();
  data.add(JSON.parse(JSON.stringify({ outcomes: outcomes.reverse(), inputs })));
  return data;
}

const range = (count: number) => Array.from({ length: count }, (_, k) => k);
const cost = (value: number) => ({ variables: { coal: { cost: value } } });
const demand = (value: number) => ({ constraints: { demand: { equal: value } } });
const COST = 'variables.coal.cost';

describe('the distribution of the objective', () => {
  it('has the quantiles of 0, 1, … 100, and leaves out what is not optimal', () => {
    const cases: Case[] = range(101).map((objective) => ({ objective }));
    const { rows } = batchOf([
      ...cases,
      { status: 'limit', objective: 1e9 },
      { status: 'infeasible' },
    ]);
    expect(distributionOf(rows)).toMatchObject({
      count: 101,
      mean: 50,
      min: 0,
      p05: 5,
      p25: 25,
      median: 50,
      p95: 95,
      max: 100,
    });
  });

  it('interpolates as PERCENTILE does', () => {
    const { rows } = batchOf([10, 20, 30, 40].map((objective) => ({ objective })));
    expect(distributionOf(rows)).toMatchObject({ p25: 17.5, median: 25, p75: 32.5 });
  });

  it('puts every scenario in one of a few bins, in any units', () => {
    const values = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 1 });
    const property = fc.property(values, fc.integer({ min: -20, max: 20 }), (list, power) => {
      const { rows } = batchOf(list.map((value) => ({ objective: value * 10 ** power })));
      const { bins } = distributionOf(rows)!;
      expect(bins.reduce((sum, bin) => sum + bin.count, 0)).toBe(list.length);
      expect(bins.length).toBeLessThanOrEqual(42);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('the swept value', () => {
  it('is a line in the order of the value, broken where there is no optimum', () => {
    const data = batchOf([
      { patch: cost(3), objective: 30 },
      { patch: cost(1), objective: 10 },
      { patch: cost(2), status: 'infeasible' },
    ]);
    expect(sweptPaths(data)).toEqual([COST]);
    const { joined, series } = sweepOf(data, [COST], COST);
    expect(joined).toBe(true);
    expect(series[0].points.map(({ x, y }) => [x, y])).toEqual([
      [1, 10],
      [2, NaN],
      [3, 30],
    ]);
  });

  it('is not there where scenarios set different things, or the same to one value', () => {
    expect(sweptPaths(batchOf([{ patch: cost(1) }, { patch: demand(2) }]))).toEqual([]);
    expect(sweptPaths(batchOf([{ patch: cost(1) }, { patch: cost(1) }]))).toEqual([]);
  });

  it('gives a grid a line for each of a few levels, ends included', () => {
    const grid = range(12).flatMap((c) =>
      range(11).map((d) => ({ patch: { ...demand(d), ...cost(c) }, objective: c * d })),
    );
    const data = batchOf(grid);
    const sweep = sweepOf(data, sweptPaths(data), COST);
    expect(sweep.by).toBe('constraints.demand.equal');
    expect(sweep.series.map(({ level }) => level)).toEqual([0, 2, 4, 6, 8, 10]);
    expect(sweep.series[1].points.map(({ y }) => y)).toEqual(range(12).map((c) => 2 * c));
  });

  it('leaves random draws of two inputs as a cloud', () => {
    const data = batchOf(
      range(50).map((k) => ({
        patch: { ...cost(Math.sin(k)), ...demand(Math.cos(k)) },
        objective: k,
      })),
    );
    expect(sweepOf(data, sweptPaths(data), COST)).toMatchObject({ joined: false });
  });

  it('keeps an outlier and a gap when it thins a long line', () => {
    const cases: Case[] = range(20_000).map((k) => ({ patch: cost(k), objective: k }));
    cases[7777].objective = -50_000;
    cases[12_345].status = 'infeasible';
    const { points } = sweepOf(batchOf(cases), [COST], COST).series[0];
    expect(points.length).toBeLessThan(1000);
    expect(points.map(({ x }) => x)).toEqual(expect.arrayContaining([7777, 12_345]));
  });

  it('passes over lines that are not patches', () => {
    const scenarios = ['{broken', 'null', '"text"'].map((text, index) => ({ index, text }));
    expect(inputsOf(scenarios).paths).toEqual([]);
  });
});

describe('expected cost against risk', () => {
  // One standard deviation is 10 throughout, and Φ⁻¹(0.975) = 1.959964.
  const weighted = (weight: number, risk?: object): Case => ({
    patch: { terms: { risk } },
    objective: 100 + 10 * weight,
    linear: 100,
    terms: { risk: 10 * weight },
  });
  const data = batchOf([
    weighted(3, { weight: 3 }),
    weighted(1.959964, { confidence: 0.975 }),
    weighted(2),
  ]);

  it("takes out the scenario's weight, its confidence or the model's own", () => {
    const { isUnweighted, points } = tradeOffOf(data, {
      sense: 'minimize',
      risky: true,
      weight: 2,
    });
    expect(isUnweighted).toBe(true);
    expect(points.map(({ x }) => x.toFixed(4))).toEqual(['10.0000', '10.0000', '10.0000']);
  });

  it('leaves every weight in where one is not known', () => {
    const { isUnweighted, points } = tradeOffOf(data, undefined);
    expect(isUnweighted).toBe(false);
    expect(points.map(({ x }) => Math.round(x))).toEqual([20, 20, 30]);
  });
});

describe('the variables that move most', () => {
  it('counts a variable that is left out as zero, and a huge constant as still', () => {
    const spreads = new Spreads();
    spreads.add(JSON.parse('{"fixed": 1e12, "__proto__": 10, "small": 1}'));
    spreads.add({ fixed: 1e12, small: 3 });
    expect(spreads.movers(5)).toEqual([
      { name: '__proto__', min: 0, mean: 5, max: 10, deviation: 5 },
      { name: 'small', min: 1, mean: 2, max: 3, deviation: 1 },
    ]);
  });

  it('match the two-pass formula however the batch is cut into parts', () => {
    const values = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 40 });
    const property = fc.property(fc.array(values), (cut) => {
      const parts = [[0, 5], ...cut];
      const whole = new Spreads();
      for (const part of parts) {
        const spreads = new Spreads();
        for (const x of part) spreads.add(x === 0 ? {} : { x });
        whole.merge(spreads.toPart());
      }
      const all = parts.flat();
      const mean = all.reduce((sum, x) => sum + x) / all.length;
      const variance = all.reduce((sum, x) => sum + (x - mean) ** 2, 0) / all.length;
      expect(whole.movers(1)[0].mean).toBeCloseTo(mean, 10);
      expect(whole.movers(1)[0].deviation).toBeCloseTo(Math.sqrt(variance), 10);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('samples a huge batch evenly over each axis of a grid, and a smaller one not at all', () => {
  const total = 4 * MOST_ROWS;
  const perLevel = [0, 0, 0, 0];
  for (let index = 0; index < total; index++) if (isSampled(index, total)) perLevel[index % 4]++;
  for (const count of perLevel) expect(count / (MOST_ROWS / 4)).toBeCloseTo(1, 2);
  expect(range(MOST_ROWS).every((index) => isSampled(index, MOST_ROWS))).toBe(true);
});

describe('ranges of scenarios', () => {
  it('read back as they were written, or as the start of a list that is too long', () => {
    expect(writeRanges([0, 1, 2, 7, 9, 10])).toBe('0-2,7,9-10');
    expect(readRanges('0-2,7,9-10')).toEqual([0, 1, 2, 7, 9, 10]);
    expect(readRanges(writeRanges(range(10_000)))).toEqual(range(MOST_INDEXES));
    const scattered = range(10_000).map((k) => 1e6 + 2 * k);
    const read = readRanges(writeRanges(scattered))!;
    expect(read.length).toBeGreaterThan(500);
    expect(read).toEqual(scattered.slice(0, read.length));
  });

  it.each(['', 'x', '5-3', '1,1', '-1', '0-999999999'])('are refused as "%s"', (text) => {
    expect(readRanges(text)).toBeUndefined();
  });
});

it("shortens the name that a sweep gives a scenario, and not a user's own", () => {
  const swept = 'winter, variables.gas.cost=35.2631578947368, constraints.demand.equal=1234567.8';
  expect(shortName(swept)).toBe('winter, gas.cost=35.2632, demand.equal=1234568');
  expect(shortName('seed=123456789.5, cold')).toBe('seed=123456789.5, cold');
});
