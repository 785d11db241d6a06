/** The dashboard on Freifunk Aachen: the size of the first view, how soon the map is usable, and the longest task after. */
import type { Page } from 'playwright-core';
import { launchBrowser, visit, whenDrawn, whenLoaded } from '../test/support/browser.ts';
import { aachenDashboard, mesh } from './support/aachen-dashboard.ts';

const RUNS = 3;

/** Drags, zooms and searches, and sits through an update. */
async function useMap(page: Page): Promise<void> {
  await page.mouse.move(600, 400);
  await page.mouse.down();
  await page.mouse.move(500, 300, { steps: 20 });
  await page.mouse.up();
  for (let notch = 0; notch < 10; notch++) await page.mouse.wheel(0, -100);
  await page.getByLabel('Find a router').pressSequentially('node-1');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Show the whole mesh' }).click();
  await page.waitForResponse('**/topology*');
  await page.waitForTimeout(1000);
}

async function measure(url: string): Promise<Record<string, number>> {
  const { page, faults } = await visit(browser, url);
  const clockMs = async (): Promise<number> => Math.round(await page.evaluate<number>('performance.now()'));
  const usableMs = Math.round(await whenDrawn(page, mesh.nodes.length));
  await page.evaluate(`window.longestMs = 0;
    new PerformanceObserver((list) => { longestMs = Math.max(longestMs, ...list.getEntries().map((task) => task.duration)); })
      .observe({ type: 'longtask' })`);
  await whenLoaded(page);
  const settledMs = await clockMs();
  await useMap(page);
  const longestMs = await page.evaluate<number>('longestMs');
  const bytes = await page.evaluate<number>(`performance.getEntries()
    .filter(({ name }) => !name.includes('/api/')).reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0)`);
  await page.context().close();
  if (faults.length > 0) throw new Error(faults.join('\n'));
  return {
    'first view, kB': Math.round(bytes / 1000),
    'usable, ms': usableMs,
    'settled, ms': settledMs,
    'longest task, ms (0: under 50)': longestMs,
  };
}

const app = await aachenDashboard();
const origin = await app.listen({ host: '127.0.0.1', port: 0 });
const browser = await launchBrowser();
try {
  const rows = [];
  for (let run = 0; run < RUNS; run++) rows.push(await measure(`${origin}/map`));
  console.log(`The map with ${mesh.nodes.length} routers and ${mesh.links.length} links, from a cold cache`);
  console.table(rows);
} finally {
  await browser.close();
  await app.close();
}
