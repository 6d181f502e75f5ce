import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Progress } from '#core/model/context.js';
import { type ScenarioResult, unsolved } from '#core/model/result.js';
import { Solver } from '#core/solve/solver.js';
import { compileModel } from '#formats/compile.js';
import { sourceOf } from '#formats/source.js';
import { curveOf } from '#report/frontier/curve.js';
import type { ReportInput } from '#report/input.js';
import { writeReport } from '#report/write.js';
import { cellsOf, eventually, inkOf, MARKUP, visit } from '../support/browser.js';
import { browserLeftOut, launchBrowser } from '../support/chromium.js';
import { ROOT, Workspace } from '../support/command.js';
import { POWER } from '../support/power.js';

const folder = mkdtempSync(join(tmpdir(), 'genlp-report-'));
afterAll(() => rmSync(folder, { recursive: true }));

const compiled = await compileModel(await sourceOf(POWER));
const { model } = compiled;

async function* stream<T>(count: number, make: (index: number) => T | Promise<T>) {
  for (let index = 0; index < count; index++) yield make(index);
}

const demand = (equal: number) => ({ constraints: { demand: { equal } } });

/** The frontier of POWER runs from coal at its max to trade at its max; trade is 100 − coal. */
const corner = (coal: number) => ({
  linear: 30 * coal + 45 * (100 - coal),
  risk: Math.hypot(3 * coal, 16 * (100 - coal)),
  efficient: coal === 80,
  variables: { coal, [MARKUP]: 100 - coal },
});
const FRONTIER = { kind: 'frontier', model, points: [corner(50), corner(80)] } as const;

it("draws a frontier's true curve between its corners", () => {
  const { line } = curveOf(FRONTIER);
  expect(line.length).toBeGreaterThan(100);
  for (const { linear, risk } of line)
    expect(risk).toBeCloseTo(corner((4500 - linear) / 15).risk, 8);
});

it('claims no least risk for part of a frontier, and no best cost for one without end', () => {
  expect(curveOf(FRONTIER)).toMatchObject({ safest: { risk: 400 }, boldest: { linear: 3300 } });
  const { safest, line } = curveOf({ ...FRONTIER, isPartial: true });
  expect([safest, line]).toEqual([undefined, []]);
  expect(curveOf({ ...FRONTIER, endless: [-1] }).boldest).toBeUndefined();
});

describe.skipIf(browserLeftOut)('a report in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function open(input: ReportInput) {
    const path = join(mkdtempSync(join(folder, 'page-')), 'report.html');
    await writeReport(path, input);
    return { path, ...(await visit(browser, pathToFileURL(path).href, { offline: true })) };
  }

  it('shows a solve, with names that hold markup as text, in either theme', async () => {
    const history: Progress[] = [];
    const solver = new Solver({ method: 'cycles' });
    const result = await solver.solve(model, { onProgress: (event) => history.push(event) });
    const { page, faults } = await open({ kind: 'solve', title: MARKUP, model, result, history });

    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(MARKUP);
    expect(await page.title()).toBe(MARKUP);
    expect(await cellsOf(page, 'Variables')).toEqual([
      ['coal', '80', '0 to 80at max'],
      [MARKUP, '20', '0 to 50'],
    ]);
    expect(await cellsOf(page, 'Each term’s share')).toEqual([
      ['Expected cost', '3,300', '80.5%'],
      ['risk, weighted', '800', '19.5%'],
    ]);
    expect(await page.locator('#intruder').count()).toBe(0);

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.getByRole('button', { name: 'Use the dark theme' }).click();
    expect(await background()).not.toBe(light);
    expect(faults).toEqual([]);

    await page.addScriptTag({ content: 'document.title = "ran"' }).catch(() => undefined);
    expect(await page.title(), 'its policy lets no other script run').toBe(MARKUP);
  });

  it("tells a scenario's conflict by that scenario's own limits, by keyboard, on a phone", async () => {
    const patches = [90, 100, 120, 150].map(demand);
    const solver = new Solver();
    const { page, faults } = await open({
      kind: 'batch',
      title: 'demand',
      compiled,
      scenarios: stream(4, (index) => ({ index, text: JSON.stringify(patches[index]) })),
      results: stream(4, async (index) => ({
        ...(await solver.solve(compiled.patch(patches[index]))),
        index,
        scenario: `day ${index}`,
      })),
    });
    await page.setViewportSize({ width: 360, height: 700 });

    await eventually(() =>
      inkOf(page, 'Objective against constraints.demand.equal'),
    ).toBeGreaterThan(100);
    await eventually(() => inkOf(page, 'Expected cost against risk')).toBeGreaterThan(30);
    const [mover] = await cellsOf(page, 'Variables that move most');
    expect(mover.slice(0, 5)).toEqual([MARKUP, '', '10', '23.33', '40']);
    await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    const link = page.getByRole('button', { name: 'day 3' });
    await link.press('Enter');
    const conflict = await page.getByRole('region', { name: 'Conflict' }).textContent();
    expect(conflict).toContain('must equal 150');
    expect(conflict).toContain('coal must be at most 80');
    await page.keyboard.press('Escape');
    await eventually(() => link.evaluate((button) => button === document.activeElement)).toBe(true);
    expect(faults).toEqual([]);
  });

  it('sorts and filters 100,000 scenarios, with one page of them drawn', async () => {
    // 7,919 is prime, so the objectives are 0 to 99,999, shuffled. The last is at index 82,321.
    const results = stream(100_000, (index): ScenarioResult => {
      const objective = (index * 7919) % 100_000;
      const figures = { status: 'optimal', objective, linear: objective, gap: 0 } as const;
      return { ...unsolved('failed', 'auto'), ...figures, index, scenario: `draw ${index}` };
    });
    const { page, path, faults } = await open({ kind: 'batch', title: 'draws', results });
    const names = async () => (await cellsOf(page, 'Scenarios')).map((cells) => cells[1]);

    expect(statSync(path).size).toBeLessThan(8e6);
    await eventually(() => inkOf(page, 'Distribution of the objective')).toBeGreaterThan(1000);
    expect(await page.locator('.stats').textContent()).toContain('95% quantile94,999');
    const heading = page.getByRole('button', { name: 'Objective', exact: true });
    await heading.click();
    await heading.click();
    await eventually(async () => (await names())[0]).toBe('draw 82321');
    expect(await names()).toHaveLength(20);

    await page.getByRole('searchbox').fill('DRAW 54321');
    await eventually(names).toEqual(['draw 54321']);
    await page.getByRole('button', { name: 'draw 54321' }).click();
    expect(await page.getByRole('dialog').textContent()).toContain(
      'only the first scenarios in full',
    );
    expect(faults).toEqual([]);
  });

  it('shows a frontier', async () => {
    const { page, faults } = await open({ ...FRONTIER, riskFree: 0 });
    await eventually(() => inkOf(page, 'Variables along the frontier')).toBeGreaterThan(100);
    expect((await cellsOf(page, 'Points'))[0].slice(0, 3)).toEqual(['3,300', '400.000', '2']);
    expect(await page.locator('body').innerText()).toMatch(/Best Sharpe ratio\s+8\.25/i);
    expect(faults).toEqual([]);
  });

  it("shows each constraint's margin and probability", async () => {
    const row = { coefficients: { stock: 1 }, min: 100, risk: { weight: 2, limitSigma: 15 } };
    const document = { variables: { stock: { cost: 1 } }, constraints: { [MARKUP]: row } };
    const { model } = await compileModel(await sourceOf(document));
    const { page, faults } = await open({
      kind: 'solve',
      model,
      result: await new Solver().solve(model),
    });
    expect(await cellsOf(page, 'Constraints with risk')).toEqual([[MARKUP, '30', '97.72%']]);
    expect(faults).toEqual([]);
  });

  // Birge and Louveaux give the farmer's acres, profits, EVPI and VSS.
  it('shows a plan on a phone: the decision, its outcomes, and what planning is worth', async () => {
    const farmer = join(ROOT, 'examples/farmer');
    const years = readFileSync(join(farmer, 'years.csv'), 'utf8');
    const space = new Workspace({
      'y.csv': years.replace('dry', `"${MARKUP.replaceAll('"', '""')}"`),
    });
    await space.genlp(`plan ${farmer}/model.yaml --scenarios y.csv --out plan.html`);
    const phone = { offline: true, viewport: { width: 390, height: 800 } };
    const { page, faults } = await visit(
      browser,
      pathToFileURL(space.path('plan.html')).href,
      phone,
    );
    await eventually(() => inkOf(page, 'Spread of outcomes')).toBeGreaterThan(500);
    expect((await cellsOf(page, 'Decision')).join(' ')).toBe('beets,250 wheat,170 corn,80');
    expect((await cellsOf(page, 'Worst scenarios'))[0]).toEqual([MARKUP, '−48,820', '33.3%']);
    const text = await page.locator('main').textContent();
    expect(text).toMatch(/−108,390mean outcome.*CVaR−48,820mean of the worst 5%/);
    expect(text).toMatch(/does 1,150 \(1.1%\) better.*could do 7,015.56 \(6.5%\) better/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    expect(faults).toEqual([]);
  });

  it.each([
    [{ status: 'infeasible', conflict: { scenarios: ['slump', 'boom'] } }, /no plan.*slumpboom/],
    [{ status: 'unbounded', ray: { ahead: 1 } }, /no best plan.*ahead1/],
    [{ status: 'limit', objective: 12, bound: 9, vss: 'inf' }, /at most 3\..*would break a limit/],
  ] as const)('says in words why a plan is not optimal: %j', async (fields, words) => {
    const result = { format: 'genlp-plan/1', scenarios: 3, cycles: 2, seconds: 1, ...fields };
    const { page, faults } = await open({ kind: 'plan', sense: 'minimize', result });
    await eventually(() => page.locator('main').textContent()).toMatch(words);
    expect(faults).toEqual([]);
  });
});
