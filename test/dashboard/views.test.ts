import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import type { Topology } from '../../nms/http/api.ts';
import { DESKTOP, PHONE, seriousFindings, whenDrawn } from '../support/browser.ts';
import { until } from '../support/demo.ts';
import { describeWith } from '../support/needs.ts';
import { greenIn, HOME, HOSTILE, LEAF, LONG, ROUTERS, useDashboard } from './support.ts';

const [A, B] = [HOSTILE.address, HOME.address];
/** Each with the selector of its links to further views. The journeys check an alert's page and a change's. */
const VIEWS = {
  '/': '',
  '/map?layout=geography&show=gateways': '',
  [`/map?router=${A}`]: '',
  [`/map?link=${A}&peer=${B}`]: '',
  [`/map?tool=path&from=${A}&to=${B}`]: '',
  [`/links/${A}/${B}`]: '',
  '/routers': '',
  [`/routers/${A}`]: '[aria-label="Parts of the router"] a:not([aria-current])',
  '/alerts': '',
  [`/reports?router=${A}`]: '.tiles a',
  '/reports/messages': '',
  [`/tuning?routers=${A}`]: '',
  '/settings': '[aria-label=Settings] a:not([aria-current])',
  '/nowhere': '',
};

describeWith({ programs: ['chromium'] }, 'the views', () => {
  const dashboard = useDashboard();

  // Axe is slow, so the views take turns at the two looks.
  it.for([
    { look: 'dark on a phone', colorScheme: 'dark', viewport: PHONE, turn: 0 },
    { look: 'light and wide', colorScheme: 'light', viewport: DESKTOP, turn: 1 },
  ] as const)('keep names as text, fit, and have no serious axe finding: $look', LONG, async (look, test) => {
    const { colorScheme, viewport, turn } = look;
    const { page, open } = await dashboard.tab(test, { colorScheme, viewport });
    const paths = Object.keys(VIEWS);
    for (const [index, path] of paths.entries()) {
      const isTurn = index % 2 === turn;
      if (!isTurn && viewport !== PHONE && !VIEWS[path]) continue;
      await open(path);
      const { title, ...shown } = await page.evaluate(() => ({
        title: document.title,
        width: document.documentElement.scrollWidth,
        images: document.images.length,
      }));
      expect.soft(shown, path).toEqual({ width: viewport.width, images: 0 });
      expect.soft(title.includes('not found'), path).toBe(path === '/nowhere');
      if (isTurn) expect.soft(await seriousFindings(page), path).toEqual([]);
      if (!VIEWS[path]) continue;
      paths.push(
        ...(await page.locator(VIEWS[path]).evaluateAll((all) => all.map((a) => `${a.getAttribute('href')}`))),
      );
    }
    expect(paths.length).toBeGreaterThanOrEqual(34);
  });

  it("find a router by click and by keyboard, and the routers' own path", async (test) => {
    const { page, link, card, see, open } = await dashboard.tab(test);
    await whenDrawn(page, ROUTERS.length);
    const canvas = page.locator('.graph canvas');
    await canvas.click({ position: await greenIn(canvas) });
    await link('Open this router').waitFor();
    expect(page.url()).toMatch(/\/map\?router=10\.0\.0\.[1-4]$/);

    await open('/map');
    await page.getByLabel('Find a router').pressSequentially('BAK');
    await page.keyboard.press('Enter');
    await card('Details').getByRole('heading', { name: LEAF.name }).waitFor();
    await link('Path from here').press('Enter');
    await page.locator('h2:focus', { hasText: 'Path between' }).waitFor();
    await page.getByLabel('Last router').fill(HOSTILE.address);
    await page.keyboard.press('Enter');
    await see("From the routers' own tables");
    const hops = page.getByRole('list', { name: 'Hops' });
    expect(await hops.getByRole('link').allTextContents()).toEqual([LEAF.name, HOME.name, HOSTILE.name]);
    expect(await hops.innerText()).not.toContain('estimated');
  });

  it('give a report as CSV, with its gaps, and zoom into it', async (test) => {
    const { page, link, button, see, open } = await dashboard.tab(test);
    const report = `/reports/messages?router=${HOME.address}`;
    await open(report);
    const heatMap = page.getByRole('img', { name: /^Intervals, over time/ });
    await until('the heat map', async () => (await greenIn(heatMap)).share > 0.005);

    // A time that has been collected in full, so that it stays the same.
    const { lastPollAt } = await dashboard.demo.api<{ lastPollAt: string }>(`/routers/${HOME.address}`);
    const [from, to] = [600_000, 3000].map((agoMs) => new Date(Date.parse(lastPollAt) - agoMs).toISOString());
    await open(`${report}&from=${from}&to=${to}`);
    const [download] = await Promise.all([page.waitForEvent('download'), link('CSV of Time between HELLOs').click()]);
    const rows = parse<Record<string, string>>(readFileSync(await download.path()), { columns: true, bom: true });
    const sent = rows.reduce((sum, row) => sum + (row.message === 'hello' ? Number(row.periodic) : 0), 0);
    await see(`Periodic: ${sent}, from`);

    const chart = page.getByRole('img', { name: /^HELLOs per minute.* gaps? in the data/ });
    await chart.dragTo(chart, { sourcePosition: { x: 300, y: 50 }, targetPosition: { x: 600, y: 50 } });
    const shownMinutes = () => {
      const query = new URL(page.url()).searchParams;
      return (Date.parse(`${query.get('to')}`) - Date.parse(`${query.get('from')}`)) / 60_000;
    };
    await see('No data for this time');
    const zoomed = shownMinutes();
    expect(zoomed).toBeCloseTo(3, 0);
    await button('Zoom out').click();
    expect(shownMinutes()).toBeCloseTo(2 * zoomed, 1);
  });

  it('take a name and coordinates that are typed in, and a maintenance window', async (test) => {
    const { page, dialog, button, see, open, submit } = await dashboard.tab(test, { timezoneId: 'Asia/Kolkata' });
    const type = async (term: string, text: string) => {
      await page.getByRole('textbox', { name: term }).fill(text);
      await page.keyboard.press('Enter');
    };
    await open(`/routers/${LEAF.address}`);
    await button('Edit the coordinates').click();
    await type('Coordinates', '141, 12');
    await see('Type the latitude and then the longitude');
    await type('Coordinates', '41,89 12,49');
    await see('41.89, 12.49');
    await button('Edit the name').click();
    await type('Name', 'bakery-roof');
    await page.getByRole('heading', { name: 'bakery-roof' }).waitFor();
    const { nodes } = await dashboard.demo.api<Topology>('/topology');
    const { location } = nodes.find(({ label }) => label === 'bakery-roof')?.properties ?? {};
    expect(location).toEqual({ latitude: 41.89, longitude: 12.49 });

    await open('/settings/maintenance');
    await button('Add a window').click();
    await dialog.getByLabel('The whole mesh').check();
    expect(await seriousFindings(page)).toEqual([]);
    await submit({ 'What is being done': 'New mast', Start: '2099-01-05T15:30', End: '2099-01-05T17:00' });
    await see(/Jan 5, 3:30\sPM to Jan 5, 5:00\sPM/);
    expect(await dashboard.demo.api('/maintenance-windows')).toMatchObject([
      { name: 'New mast', next: { from: '2099-01-05T10:00:00.000Z' } },
    ]);
  });
});
