// The dashboard in Chromium, against a real coordinator, worker and Redis.
import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { closedGate, demands, PLUGIN, unrulyTwins } from '../cluster/models.js';
import { closedMeter, stocks } from '../cluster/plan-models.js';
import { cellsOf, eventually, inkOf, MARKUP, visit } from '../support/browser.js';
import { browserLeftOut, launchBrowser } from '../support/chromium.js';
import { startCluster } from '../support/cluster.js';
import { POWER } from '../support/power.js';

const TOKEN = 'the-token-of-this-test';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const state = (page: Page) => page.locator('.page-heading .badge').textContent();

/** Drops a file on one of the form's boxes, as from a file manager. */
async function drop(page: Page, box: string, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.getByText(box, { exact: true }).dispatchEvent('drop', { dataTransfer });
}

async function download(page: Page, name: string) {
  const started = page.waitForEvent('download');
  await page.getByRole('link', { name, exact: true }).click();
  return readFileSync(await (await started).path(), 'utf8');
}

describe.skipIf(browserLeftOut)('the dashboard', () => {
  let browser: Browser;
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => {
    browser = await launchBrowser();
    cluster = await startCluster({ token: TOKEN, flags: ['--plugin', PLUGIN] });
  });
  afterAll(() => Promise.all([browser?.close(), cluster?.stop()]));

  /** Signs in at this address. The test fails if the page breaks its policy, or throws. */
  async function open(hash: string) {
    const { page, faults } = await visit(browser, `${cluster.url}/${hash}`);
    onTestFinished(() => expect(faults).toEqual([]));
    await page.getByLabel('Token').fill(TOKEN);
    await page.keyboard.press('Enter');
    await page.getByRole('navigation').waitFor();
    return page;
  }

  it('asks for the token, runs an example, and shows it in the overview', async () => {
    const page = await open('#/');
    await page.getByText('No batches yet').waitFor();
    await eventually(() => cellsOf(page, 'Workers')).toHaveLength(1);

    await page.getByRole('link', { name: 'New batch' }).click();
    await button(page, 'shipping').click();
    await button(page, 'Run the batch').click();
    await eventually(() => state(page)).toBe('finished');
    await eventually(() => inkOf(page, 'Distribution of the objective')).toBeGreaterThan(1000);
    expect((await cellsOf(page, 'Scenarios'))[0].slice(0, 3)).toEqual([
      '0',
      'as planned',
      'optimal',
    ]);

    await page.getByRole('link', { name: 'Overview' }).click();
    await eventually(() => card(page, 'Batches').textContent()).toMatch(
      /shipping.*finished.*optimal/,
    );
    const board = await page.getByRole('link', { name: 'Bull Board' }).getAttribute('href');
    expect((await page.request.get(cluster.url + board)).status()).toBe(200);
    const policy = (await cluster.request('/')).headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self';");
  });

  it('shows each error beside its input, and then names that hold markup as text', async () => {
    const page = await open('#/submit');
    const refusal = async (box: string) => {
      await button(page, 'Run the batch').click();
      return page.getByRole('group', { name: box }).getByRole('alert').textContent();
    };
    expect(await refusal('Model file')).toContain('Choose a model file');
    await drop(
      page,
      'Model file',
      'plan.yaml',
      'variables:\n  coal: { cost: 30 }\n  gas: { cost: 1 ]',
    );
    expect(await refusal('Model file')).toMatch(/plan\.yaml, line 3, column \d+/);

    await drop(page, 'Model file', 'plan.json', JSON.stringify({ ...POWER, name: MARKUP }));
    await drop(page, 'Scenario table', 'days.csv', 'name,constraints.demnd.equal\nmild,90\n');
    expect(await refusal('Scenario table')).toMatch(/days\.csv, row 1, column 2.*"demand"/s);

    await button(page, 'Remove days.csv').click();
    const sweeps = page.getByLabel('Sweeps');
    await sweeps.fill('variables.cole.cost=1:2:3');
    await button(page, 'Run the batch').click();
    await eventually(() => sweeps.getAttribute('aria-invalid')).toBe('true');
    await sweeps.clear();

    const table = `name,constraints.demand.equal\nmild,90\n"${MARKUP.replaceAll('"', '""')}",100\ncold,150\n`;
    await page
      .getByLabel('Scenario table')
      .locator('input')
      .setInputFiles({ name: 'days.csv', mimeType: 'text/csv', buffer: Buffer.from(table) });
    await button(page, 'Run the batch').click();
    await eventually(() => state(page)).toBe('finished');
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(MARKUP);

    await button(page, MARKUP).press('Enter');
    await eventually(() => cellsOf(page, 'Each term’s share')).toEqual([
      ['Expected cost', '3,300', '80.5%'],
      ['risk, weighted', '800', '19.5%'],
    ]);
    expect((await cellsOf(page, 'Variables')).map(([name]) => name)).toEqual(['coal', MARKUP]);
    // One more unit comes from trade: 45 + 2·16²·20 / 400.
    expect((await cellsOf(page, 'Prices'))[0][1]).toBe('70.6');
    await page.keyboard.press('Escape');
    await button(page, 'cold').click();
    expect(await card(page, 'Conflict').textContent()).toContain(`${MARKUP} must be at most 50`);
    expect(await cellsOf(page, 'What would mend it')).toContainEqual([
      `raise the max of ${MARKUP}`,
      '50',
      '70',
      '+40%',
    ]);
    expect(await card(page, 'Bounds').count()).toBe(0);
    await button(page, 'Close').click();

    // From a demand of 90 to one of 100, coal stays at its max.
    await button(page, 'Least and most objective').click();
    await eventually(() => cellsOf(page, 'Variables that differ')).toEqual([
      [MARKUP, '10', '20', '+10'],
    ]);
    expect((await cellsOf(page, 'Inputs that move the objective'))[0][0]).toBe('demand.equal');
    expect((await cellsOf(page, 'Constraints that bind'))[0].slice(0, 3)).toEqual([
      'demand',
      '',
      '100.0%',
    ]);

    expect((await download(page, 'CSV')).trim().split('\n')).toHaveLength(4);
    expect(await download(page, 'Report')).toContain('must equal 150');
    await page.getByRole('link', { name: 'Overview' }).click();
    await page.getByRole('link', { name: MARKUP }).waitFor();
    expect(await page.locator('#intruder').count()).toBe(0);
  });

  it('shows results as they come, cancels the rest, and deletes the batch', async () => {
    const gate = closedGate();
    const scenarios = demands(40, { 39: { gate: gate.path } });
    const id = await cluster.submit({ model: unrulyTwins, scenarios });
    const page = await open(`#/batches/${id}`);
    await gate.reached();
    await card(page, 'Scenarios').waitFor();
    await card(page, 'Still to finish').waitFor();
    expect(await state(page)).toBe('running');

    await button(page, 'Cancel').click();
    await button(page, 'Cancel the batch').click();
    await eventually(() => state(page)).toBe('cancelled');
    await page.getByText('1–20 of 40').waitFor();
    await page.getByLabel('Status').selectOption('cancelled');
    const { counts } = await cluster.waitFor(id);
    await eventually(() => cellsOf(page, 'Scenarios')).toHaveLength(Math.min(20, counts.cancelled));

    await button(page, 'Delete').click();
    await button(page, 'Delete the batch').click();
    await card(page, 'Batches').waitFor();
    await page.goBack();
    expect(await page.getByRole('alert').textContent()).toContain('there is no such batch');
  });

  it("follows a run's bounds through a restart, and shows where it resumed", async () => {
    // While the gate is closed, each of well over a hundred cycles takes 100 ms.
    const slow = closedGate();
    const names = Array.from({ length: 24 }, (_, j) => `x${j}`);
    const each = (value: (j: number) => unknown) =>
      Object.fromEntries(names.map((name, j) => [name, value(j)]));
    const model = {
      variables: each((j) => ({ cost: j / 100 })),
      constraints: Object.fromEntries(
        [1, 2, 3, 4, 5, 6, 7].map((i) => [
          `r${i}`,
          { coefficients: each((j) => 2 + Math.sin(i * j)), equal: 10 },
        ]),
      ),
      terms: { risk: { kind: 'unruly', variables: names, flat: true, slow: slow.path } },
    };
    const page = await open('#/');
    const id = await cluster.submit({ name: 'long run', model, options: { method: 'classic' } });
    await page.getByRole('link', { name: 'long run' }).click();
    await card(page, 'Still to finish').getByRole('link').click();
    const chart = page.getByRole('img', { name: /^Upper and lower bounds/ });
    const cycle = async () => Number((await chart.getAttribute('aria-label'))!.split(' ').at(-1));
    const first = await cycle();
    await eventually(cycle).toBeGreaterThan(first);

    await cluster.coordinator.kill();
    const outage = page.getByRole('dialog').getByText('Reconnecting…');
    await outage.waitFor();
    await cluster.restartCoordinator();
    await page.getByText(/Resumed from a checkpoint at cycle \d+/).waitFor();
    await outage.waitFor({ state: 'detached' });

    slow.open();
    await card(page, 'Variables').waitFor();
    const [result] = await cluster.results(id);
    await eventually(cycle).toBe(result.cycles);
    expect(await inkOf(page, /^Upper and lower bounds/)).toBeGreaterThan(300);
    await eventually(() => state(page)).toBe('finished');
  });

  it("shows a plan's bounds closing, and then its decision", async () => {
    const meter = closedMeter(cluster);
    const id = await cluster.submit({ ...stocks({ meter: meter.path }), name: MARKUP }, 'plans');
    const page = await open('#/');
    await card(page, 'Plans').getByRole('link', { name: MARKUP }).click();
    const chart = page.getByRole('img', { name: /^Upper and lower bounds/ });
    const reached = async () => Number(/\d+$/.exec(await chart.getAttribute('aria-label')));
    const { cycles } = await meter.pass(id, 2);
    await eventually(() => inkOf(page, /^Upper and lower bounds/)).toBeGreaterThan(500);
    await meter.pass(id, cycles);
    await eventually(reached).toBeGreaterThan(cycles);
    expect(await state(page)).toBe('running');

    meter.open();
    await eventually(() => state(page)).toBe('optimal');
    expect(await cellsOf(page, 'Decision')).toHaveLength(8);
    expect(await cellsOf(page, 'Worst scenarios')).toHaveLength(6);
    expect(JSON.parse(await download(page, 'JSON')).status).toBe('optimal');
    expect(await download(page, 'Report')).toContain('"part":"plan"');
    await button(page, 'Delete').click();
    await button(page, 'Delete the plan').click();
    await eventually(() => cluster.get('/v1/plans')).toEqual([]);
  });
});
