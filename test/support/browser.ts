/** The Chromium on the PATH, and pages that note everything that a page of ours must never do. */
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { findProgram } from './needs.ts';

export const PHONE = { width: 390, height: 800 };
export const DESKTOP = { width: 1360, height: 820 };

/** This replaces Playwright's own list, so it repeats those that keep the browser off the network. */
const DISABLED_FEATURES = [
  // The address bar's popups are pages of their own, and cost a second of CPU for every window.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'AimEnabled',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];

export function launchBrowser(): Promise<Browser> {
  const executablePath = findProgram('chromium');
  if (!executablePath) throw new Error('chromium is not on the PATH');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', `--disable-features=${DISABLED_FEATURES}`],
  });
}

export interface Visit {
  page: Page;
  /** Console errors, which include breaches of the content security policy; exceptions; requests to other origins. */
  faults: string[];
}

/** Opens the URL in a context of its own, so with no cookie. */
export async function visit(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<Visit> {
  const page = await browser.newPage({ viewport: DESKTOP, locale: 'en-US', ...options });
  const faults: string[] = [];
  // The time limit only catches a hang.
  page.setDefaultTimeout(90_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.context().on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`outside request: ${request.url()}`);
  });
  await page.goto(url);
  return { page, faults };
}

/** Waits until the view has its data and its map, if any, has settled. */
export async function whenLoaded(page: Page): Promise<void> {
  await page.locator('h1').waitFor({ state: 'attached' });
  await page.locator('.loading, [aria-busy=true]').first().waitFor({ state: 'detached' });
}

/** Waits until the canvas shows this many routers. */
export async function whenDrawn(page: Page, routers: number): Promise<void> {
  await page.locator(`canvas[data-routers-drawn="${routers}"]`).waitFor();
}

/** What axe finds serious or critical, one line per element. */
export async function seriousFindings(page: Page): Promise<string[]> {
  const { source } = createRequire(import.meta.url)('axe-core') as { source: string };
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(source);
  const { violations } = await page.evaluate<AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`));
}
