// Pages as the commands write them, read in a browser for the answers that they give.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { cellsOf, eventually, inkOf, MARKUP, visit } from '../support/browser.js';
import { browserLeftOut, launchBrowser } from '../support/chromium.js';
import { jsonLines, ROOT, Workspace } from '../support/command.js';
import { POWER } from '../support/power.js';

const EXAMPLE = readFileSync(join(ROOT, 'examples/power-plan/model.yaml'), 'utf8');
const PHONE = { width: 390, height: 800 };

const figures = (page: Page) => page.locator('.stats').last().textContent();
const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

describe.skipIf(browserLeftOut)('a page', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function open(command: string, files: Record<string, string | object>) {
    const space = new Workspace(files);
    await space.genlp(`${command} --out page.html`);
    const url = pathToFileURL(space.path('page.html')).href;
    const { page, faults } = await visit(browser, url, { offline: true, viewport: PHONE });
    onTestFinished(() => expect(faults).toEqual([]));
    return page;
  }

  // At the least risk, coal is 50.22, gas 17 and imports 19.78: so by the example's σ it is 625.7.
  it("of chosen points names the whole frontier's least risk, and which are dominated", async () => {
    const page = await open('frontier m.yaml --at 7000,8000,6300', { 'm.yaml': EXAMPLE });
    expect(await figures(page)).toContain(
      'Least risk625.704standard deviation, at expected cost 6,332.89',
    );
    expect((await cellsOf(page, 'Points')).map(([cost, , , side]) => [cost, side])).toEqual([
      ['7,000', 'dominated'],
      ['8,000', 'dominated'],
      ['6,300', 'efficient'],
    ]);
  });

  it('with two riskless assets has the least risk at the better, and the other in grey', async () => {
    const page = await open('frontier m.json', {
      'm.json': {
        sense: 'maximize',
        variables: { cash: { cost: 0.01 }, bills: { cost: 0.03 }, stock: { cost: 0.02 } },
        constraints: { budget: { coefficients: { cash: 1, bills: 1, stock: 1 }, equal: 1 } },
        terms: { risk: { kind: 'norm', sigma: { stock: 0.2 } } },
      },
    });
    expect(await figures(page)).toContain('Least risk0standard deviation, at expected return 0.03');
    expect((await cellsOf(page, 'Points')).map((cells) => cells[3])).toEqual([
      'dominated',
      'efficient',
    ]);
    // Only bills are efficient, so all the colour is in one dot, and none in the line down to cash.
    const ink = () => inkOf(page, 'Expected return against risk');
    await eventually(ink).toBeGreaterThan(10);
    expect(await ink()).toBeLessThan(80);
  });

  it('of an infeasible model shows what would mend it, and no bounds', async () => {
    const model = EXAMPLE.replace('equal: 170', 'equal: 220');
    const page = await open('solve m.yaml', { 'm.yaml': model });
    // All but coal give 188, and the 24 tonnes of CO2 that gas leaves allow 26⅔ of coal.
    expect((await cellsOf(page, 'What would mend it'))[0]).toEqual([
      'lower demand',
      '220',
      '214.6666',
      '−2.42%',
    ]);
    expect(await page.locator('canvas').count()).toBe(0);
  });

  it('of a batch tells the two risks apart, fits a phone, and answers a planner', async () => {
    const idle = Array.from({ length: 12 }, (_, k) => [`fixed ${k}`, { min: k + 1, max: k + 1 }]);
    const page = await open('batch m.json --scenarios s.jsonl --workers 1', {
      'm.json': { ...POWER, variables: { ...POWER.variables, ...Object.fromEntries(idle) } },
      's.jsonl': jsonLines([
        { name: 'as planned' },
        { name: MARKUP, constraints: { demand: { equal: '-10%' } } },
        {
          name: 'dear coal, with a name that is longer than a phone is wide',
          variables: { coal: { cost: 31 } },
        },
      ]),
    });
    const table = card(page, 'Scenarios');
    const headings = await table.locator('th').allTextContents();
    const [planned] = await cellsOf(page, 'Scenarios');
    expect(planned[headings.indexOf('Weighted risk')]).toMatch(/^800(\.0+)?$/);
    expect(planned[headings.indexOf('Standard deviation')]).toMatch(/^400(\.0+)?$/);
    expect(await page.getByText('Risk', { exact: true }).count()).toBe(0);

    // The second scenario costs 2,850 + 2·√(240² + 160²) = 3,426.9, and the third 80 more than 4,100.
    const inputs = await cellsOf(page, 'Inputs that move the objective');
    expect(inputs.map(([name, , ...rest]) => [name, ...rest])).toEqual([
      ['demand.equal', '673.1', '90', '100', '+67.31'],
      ['coal.cost', '80.0', '30', '31', '+80'],
    ]);
    // The price is 45 + 2·16²·x / risk: 70.6 at x = 20, and 62.75 at x = 10.
    expect(await cellsOf(page, 'Constraints that bind')).toEqual([
      ['demand', '', '100.0%', '67.98', '62.75', '70.6'],
    ]);

    const movers = async () =>
      (await cellsOf(page, 'Variables that move most')).map(([name]) => name);
    expect((await movers())[0]).toBe(MARKUP);
    expect(await movers()).not.toContain('fixed 11');
    await page.getByLabel('Search the variables').fill('D 11');
    await eventually(movers).toEqual(['fixed 11']);

    await page.getByLabel('Compare as planned').check();
    await page.getByLabel('Compare dear coal').check();
    await eventually(() => cellsOf(page, 'Inputs that differ')).toEqual([
      ['coal.cost', '30', '31', '+1'],
    ]);
    const isInView = (element) => element.getBoundingClientRect().bottom < innerHeight;
    await eventually(() => card(page, 'Inputs that differ').evaluate(isInView)).toBe(true);
    const offScreen = () =>
      page
        .locator('td')
        .evaluateAll((cells) =>
          cells
            .filter((cell) => cell.getBoundingClientRect().right > innerWidth)
            .map((cell) => cell.textContent),
        );
    expect(await offScreen()).toEqual([]);
    expect(await table.getByRole('cell', { name: /4,100/ }).isVisible()).toBe(true);

    await page.getByLabel(`Compare ${MARKUP}`).check();
    await eventually(() => cellsOf(page, 'Variables that differ')).toEqual([
      [MARKUP, '20', '10', '−10'],
    ]);
    expect(await cellsOf(page, 'Outcome')).toContainEqual([
      'Objective',
      '4,100',
      '3,426.9',
      '−673.11',
    ]);
    expect(await page.locator('#intruder').count()).toBe(0);

    await page.getByRole('button', { name: 'as planned', exact: true }).click();
    await eventually(() => figures(page)).toContain('Weighted risk8002 × standard deviation 400');
  });
});
