/**
 * The built dashboard on Freifunk Aachen: the size of the first view, how soon the map is usable, and the longest task
 * after that. The API's replies are made from the topology file, so that two thousand routers do not share the CPU.
 */
import Fastify from 'fastify';
import type { Page } from 'playwright-core';
import { readTopologyFile } from '../lab/topology/read.ts';
import type { LiveUpdate, Session, Status } from '../nms/http/api.ts';
import { builtDashboardDir, serveDashboard } from '../nms/http/dashboard.ts';
import { launchBrowser, visit, whenLoaded } from '../test/support/browser.ts';
import { shared } from '../test/support/needs.ts';

const RUNS = 3;
const { topology: mesh } = readTopologyFile(shared('topologies/freifunk-aachen.meshnet-lab.json'));
const since = new Date().toISOString();
const metricOf = (loss: number): number => Math.round(1024 / Math.max(0.01, 1 - loss));

const graph = {
  nodes: mesh.nodes.map(({ id, name, location }, index) => {
    const roles = { gateway: index % 200 === 0, mpr: index % 4 === 0 };
    return { id, label: name, properties: { state: 'up', location, ...roles } };
  }),
  links: mesh.links.map(({ a, b, lossAToB, lossBToA }, index) => {
    const flapping = index % 100 === 0;
    const metrics = { sourceToTargetMetric: metricOf(lossAToB), targetToSourceMetric: metricOf(lossBToA) };
    const measured = { sourceToTargetQuality: 1 - lossAToB, targetToSourceQuality: 1 - lossBToA };
    const mprs = { sourceIsMpr: false, targetIsMpr: false };
    const properties = {
      state: 'up',
      since,
      flapping,
      flapScore: flapping ? 3000 : 0,
      ...metrics,
      ...measured,
      ...mprs,
    };
    return { source: a, target: b, cost: Math.max(...Object.values(metrics)), properties };
  }),
};

function status(): Status {
  const now = new Date().toISOString();
  return {
    simulated: true,
    now,
    pollIntervalMs: 5000,
    lastPollAt: now,
    historyFrom: since,
    stale: false,
    routers: { up: mesh.nodes.length, unreachable: 0, unmanaged: 0 },
    links: { up: mesh.links.length, down: 0 },
    openAlerts: 0,
    flap: { openAbove: 2500, clearBelow: 750, penalty: 1000, halfLifeMs: 900_000, ceiling: 12_000 },
  };
}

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
  // Asked in the page at every frame: a locator would look only twice a second.
  const drawn = `document.querySelector('canvas[data-routers-drawn="${mesh.nodes.length}"]') && performance.now()`;
  const usableMs = Math.round(Number(await (await page.waitForFunction(drawn)).jsonValue()));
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

const app = Fastify();
app.get('/api/v1/status', async () => status());
app.get('/api/v1/session', async (): Promise<Session> => ({ name: 'viewer', role: 'viewer', hasPassword: false }));
app.get('/api/v1/topology', async () => graph);
// The worst case: the mesh changes every second.
app.get('/api/v1/live', (_request, reply) => {
  const stream = reply.hijack().raw.writeHead(200, { 'content-type': 'text/event-stream' });
  const timer = setInterval(() => {
    const update: LiveUpdate = { revision: `${Date.now()}`, meshRevision: `${Date.now()}`, status: status() };
    stream.write(`data: ${JSON.stringify(update)}\n\n`);
  }, 1000);
  stream.on('close', () => clearInterval(timer));
});
await serveDashboard(app, builtDashboardDir());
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
