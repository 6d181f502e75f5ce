import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const ADVICE = 'Put chromium on PATH, or set GENLP_CHROMIUM to a Chromium or Chrome.';

function findBrowser(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.GENLP_CHROMIUM || onPath.find((path) => existsSync(path));
}

/** Never in CI, where a missing browser fails the tests. */
export const browserLeftOut = !findBrowser() && !process.env.CI;

/** Vitest runs this once, after its summary, where it cannot be missed. */
export function teardown(): void {
  if (browserLeftOut) console.warn(`The browser tests were LEFT OUT: no browser found. ${ADVICE}`);
}

export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(`The browser tests cannot be skipped in CI. ${ADVICE}`);
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath });
}
