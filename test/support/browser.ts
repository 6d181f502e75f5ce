import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export interface Visit {
  readonly page: Page;
  /** Script errors, breaches of the security policy, and requests that go anywhere but `home`. */
  readonly faults: string[];
}

export async function visit(
  browser: Browser,
  url: string,
  options: BrowserContextOptions = {},
): Promise<Visit> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const faults: string[] = [];
  const home = url.startsWith('file:') ? url : new URL(url).origin;
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => {
    if (/Content.Security.Policy/.test(message.text())) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (![home, 'data:'].some((start) => request.url().startsWith(start)))
      faults.push(request.url());
  });
  await page.goto(url);
  return { page, faults };
}

/** A name that would run, or break the page, if it were ever taken as markup. */
export const MARKUP = '</script><!--<img id=intruder src=x onerror="document.title=1"> & "co"';

/** The text of each cell, row by row, in the card with this title. */
export function cellsOf(page: Page, card: string): Promise<string[][]> {
  return page
    .getByRole('region', { name: card, exact: true })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

/** How many of a chart's pixels are in colour. Axes and text are grey, so these are its data. */
export function inkOf(page: Page, chart: string | RegExp): Promise<number> {
  return page.getByRole('img', { name: chart }).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    let ink = 0;
    for (let p = 0; p < data.length; p += 4) {
      if (data[p + 3] > 100 && Math.abs(data[p + 2] - data[p]) > 80) ink++;
    }
    return ink;
  });
}

/** An assertion that waits for the page, for as long as a loaded machine may need. */
export function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 60_000 });
}
