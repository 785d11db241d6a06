/** The Chromium on the PATH, and pages that note everything that a page of ours must never do. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { findProgram } from './needs.ts';

/** For the functions that run in the page. The content security policy lets no string be polled. */
declare const document: { querySelector(selector: string): unknown };

export const PHONE = { width: 390, height: 800 };
export const DESKTOP = { width: 1360, height: 820 };

/** This replaces Playwright's own list, so it repeats those that keep the browser off the network. */
const DISABLED_FEATURES = [
  // The address bar's popups are pages of their own, and cost a second of CPU for every window.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  // So does a renderer that is started in advance.
  'SpareRendererForSitePerProcess',
  // The rest are Playwright's.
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
  const isLoaded = () => document.querySelector('h1') && !document.querySelector('.loading, [aria-busy=true]');
  // A locator would soon look only twice a second.
  await page.waitForFunction(isLoaded, undefined, { polling: 30 });
}

/** Waits until the canvas shows this many routers, and returns how many milliseconds the page had been open by then. */
export async function whenDrawn(page: Page, routers: number): Promise<number> {
  const selector = `canvas[data-routers-drawn="${routers}"]`;
  const drawn = await page.waitForFunction((canvas) => document.querySelector(canvas) && performance.now(), selector);
  return Number(await drawn.jsonValue());
}

/** What axe finds serious or critical, one line per element. */
export async function seriousFindings(page: Page): Promise<string[]> {
  const axe = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(readFileSync(axe, 'utf8'));
  // `region` is slow, and never serious.
  const options = { resultTypes: ['violations'], preload: false, rules: { region: { enabled: false } } };
  const { violations } = await page.evaluate<AxeResults>(`axe.run(${JSON.stringify(options)})`);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`));
}
