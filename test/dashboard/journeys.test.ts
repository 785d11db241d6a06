import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import type { RouterDetail, Status, Topology } from '../../nms/http/api.ts';
import { DESKTOP, launchBrowser, PHONE, seriousFindings, visit, whenDrawn, whenLoaded } from '../support/browser.ts';
import { type Demo, startDemo, until } from '../support/demo.ts';
import { describeWith } from '../support/needs.ts';

const ROUTERS = 8;

/** Runs in the page. Only a router that is up is drawn in a solid green. */
function findRouterPixel(canvas: HTMLCanvasElement) {
  const { data } = (canvas.getContext('2d') as CanvasRenderingContext2D).getImageData(
    0,
    0,
    canvas.width,
    canvas.height,
  );
  const pixel = data.findIndex((red, at) => at % 4 === 0 && data[at + 1] > red + 100 && data[at + 3] === 255) / 4;
  return { x: pixel % canvas.width, y: Math.floor(pixel / canvas.width) };
}

describeWith({ programs: ['chromium'] }, 'the dashboard on the demo', () => {
  let demo: Demo;
  let browser: Browser;
  let page: Page;
  let faults: string[];
  let home: RouterDetail;
  let peer: RouterDetail['neighbors'][number];

  beforeAll(async () => {
    demo = await startDemo(['--routers', String(ROUTERS), '--calm']);
    browser = await launchBrowser();
    ({ page, faults } = await visit(browser, demo.loginUrl, { timezoneId: 'Asia/Kolkata' }));
    await until('every router', async () => (await demo.api<Status>('/status')).routers.up === ROUTERS);
    home = await demo.api<RouterDetail>(`/routers/${demo.home}`);
    [peer] = home.neighbors;
  });
  afterAll(async () => {
    await browser?.close();
    await demo?.stop();
  });

  afterEach(async () => {
    await page.unrouteAll({ behavior: 'wait' });
    await page.setViewportSize(DESKTOP);
    expect(faults.splice(0)).toEqual([]);
  });

  const open = (path: string) => page.goto(demo.url + path);
  const link = (name: string | RegExp) => page.getByRole('link', { name });
  const button = (name: string) => page.getByRole('button', { name });
  const forgive = (pattern: RegExp) => faults.splice(0, Infinity, ...faults.filter((fault) => !pattern.test(fault)));
  /** Changes the real reply on its way to the page. */
  const rewrite = <T>(route: string, change: (body: T) => T) =>
    page.route(`**/api/v1${route}*`, async (request) => {
      const path = request.request().url().split('/api/v1')[1];
      await request.fulfill({ json: change(await demo.api<T>(path)) });
    });

  it('sets HELLO_INTERVAL in seconds, after showing what follows, and takes it back', async () => {
    const holdTimeMs = async () =>
      (await demo.api<RouterDetail>(`/routers/${home.address}`)).interfaces[0].helloHoldTimeMs;
    await open('/routers');
    await page.getByRole('row').getByRole('link', { name: home.name }).click();
    const field = page.getByLabel('Send a HELLO every');
    await field.fill('soon');
    await page.getByText('Type a time such as').waitFor();
    await field.fill('4');
    await page.getByRole('row', { name: 'H_HOLD_TIME 6 s 12 s' }).waitFor();
    await field.press('Enter');
    await page.getByText('Applied.').waitFor();
    await until('the longer hold time', async () => (await holdTimeMs()) === 12_000);

    await button('Back to 2 s').click();
    await until('the first hold time', async () => (await holdTimeMs()) === 6000);
  });

  it('opens the router that is clicked on the canvas', async () => {
    await open('/');
    await whenDrawn(page, ROUTERS);
    await page
      .locator('.graph canvas')
      .click({ position: await page.locator('.graph canvas').evaluate(findRouterPixel) });
    await link('Open this router').waitFor();
    expect(demo.routers.map(({ address }) => `${demo.url}/map?router=${address}`)).toContain(page.url());
  });

  it('finds a router, its links and a path by keyboard alone', async () => {
    await open('/map');
    await page.getByRole('combobox', { name: 'Find a router' }).pressSequentially(home.name.toUpperCase());
    await page.keyboard.press('Enter');
    const panel = page.getByRole('region', { name: 'Details' });
    await panel.getByRole('link', { name: peer.name }).waitFor();
    expect(await panel.getByRole('listitem').count()).toBe(home.neighbors.length);

    await link('Path from here').press('Enter');
    await page.locator('h2:focus', { hasText: 'Path between' }).waitFor();
    await page.getByRole('combobox', { name: 'Last router' }).pressSequentially(peer.address);
    await page.keyboard.press('Enter');
    await page.reload();
    await page.getByRole('heading', { name: '1 hop' }).waitFor();
    expect(await page.getByRole('list', { name: 'Hops' }).getByRole('link').allInnerTexts()).toEqual([
      home.name,
      peer.name,
    ]);
  });

  it('raises an alert for a link that is broken from the map, and leads from it to the evidence', async () => {
    // Short hold times let the routers notice each break in a second.
    await demo.api('/changes', 'POST', { routers: [home.address, peer.address], set: { helloInterval: 250 } });
    await open(`/map?link=${home.address}&peer=${peer.address}`);
    await until('an alert in the menu', async () => {
      for (const action of ['Break the link', 'Mend the link']) {
        await button(action).click();
        await page.waitForTimeout(1200);
      }
      return link(/^Alerts \d/).isVisible();
    });
    await link('Overview').click();
    await page.getByRole('heading', { name: 'The mesh needs attention' }).waitFor();
    await link(/^Alerts/).click();
    const alert = page.getByRole('listitem').filter({ hasText: 'The link between' });
    const text = await alert.innerText();
    expect(text).toContain(home.name);
    expect(text).toContain(peer.name);
    await alert.getByRole('link', { name: 'Show on the map' }).click();
    await page.getByRole('region', { name: 'Details' }).getByText('Flapping').waitFor();
  });

  it('has no serious axe finding, and does not scroll sideways, on any view', async () => {
    const paths = [
      '/',
      '/map',
      `/map?link=${home.address}&peer=${peer.address}`,
      '/routers',
      `/routers/${home.address}`,
      '/alerts',
    ];
    for (const path of paths) {
      await open(path);
      await whenLoaded(page);
      if (path.startsWith('/routers/'))
        await page.getByRole('img', { name: /HELLOs sent per minute. Periodic: from \d/ }).waitFor();
      for (const [colorScheme, size] of [
        ['dark', PHONE],
        ['light', DESKTOP],
      ] as const) {
        await page.setViewportSize(size);
        await page.emulateMedia({ colorScheme });
        await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
        expect(await seriousFindings(page), `${path} ${colorScheme}`).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBe(size.width);
      }
    }
  });

  it("keeps a router's name as text", async () => {
    const name = `<img src=x onerror=alert(1)>${'W'.repeat(200)}`;
    await rewrite<Topology>('/topology', (topology) => ({
      ...topology,
      nodes: topology.nodes.map((node) => ({ ...node, label: name })),
    }));
    await page.setViewportSize(PHONE);
    await open(`/map?router=${home.address}`);
    await whenDrawn(page, ROUTERS);
    expect(await page.getByRole('heading', { level: 2 }).innerText()).toBe(name);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.width);
  });

  it("says when polling has stopped, in the viewer's zone, and when the connection is lost", async () => {
    await rewrite<Status>('/status', (status) => ({ ...status, stale: true, lastPollAt: '2020-01-05T10:00:00Z' }));
    await open('/');
    await page.getByText(/No router has answered since Jan 5, 3:30\sPM/).waitFor();
    await page.getByRole('heading', { name: 'The state of the mesh is unknown' }).waitFor();
    await page.unrouteAll({ behavior: 'wait' });

    await page.context().setOffline(true);
    await page.getByText('The connection to Meshwarden is lost').waitFor();
    await page.context().setOffline(false);
    await page.getByText('Live', { exact: true }).waitFor();
    expect(await page.getByRole('alert').allTextContents()).toEqual(['']);
    forgive(/ERR_INTERNET_DISCONNECTED/);
  });

  it('logs out, refuses a wrong token, and logs in to the view that was asked for', async () => {
    await open('/');
    await button('Log out').click();
    await button('Log in').waitFor();
    await open('/alerts');
    const field = page.getByLabel('Login link or token');
    await field.fill('wrong');
    await field.press('Enter');
    await page.getByText('The token is wrong').waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    await field.fill(` ${demo.loginUrl} `);
    await field.press('Enter');
    await page.getByRole('heading', { name: 'Alerts' }).waitFor();
    forgive(/status of 401/);
  });
});
