/** A demo of four routers and a Chromium for one file's tests. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, type TestContext } from 'vitest';
import type { Status } from '../../nms/http/api.ts';
import { launchBrowser, visit, whenLoaded } from '../support/browser.ts';
import { type Demo, startDemo, until } from '../support/demo.ts';

/** For a long test. It only catches a hang: on a busy machine, a browser is ten times slower. */
export const LONG = { timeout: 300_000 };

export const HOME = { address: '10.0.0.1', name: 'town-hall' };
export const LIBRARY = { address: '10.0.0.2', name: 'library' };
/** Its own sysName, so every view that names it is put to the test. */
export const HOSTILE = { address: '10.0.0.3', name: `=1+1"><img src=x onerror=alert(1)>${'W'.repeat(120)}` };
export const LEAF = { address: '10.0.0.4', name: 'bakery' };
export const ROUTERS = [HOME, LIBRARY, HOSTILE, LEAF];

const LINKS = [
  [HOME, LIBRARY],
  [HOME, HOSTILE],
  [HOME, LEAF],
  [LIBRARY, HOSTILE],
];
const GRAPH = {
  type: 'NetworkGraph',
  protocol: 'olsrv2',
  version: '1',
  metric: 'etx',
  nodes: ROUTERS.map(({ address, name }, index) => ({
    id: address,
    label: name,
    properties: { location: { lat: 41.9 + index / 100, lng: 12.5 + (index % 2) / 100 } },
  })),
  links: LINKS.map(([a, b]) => ({ source: a.address, target: b.address, cost: 1 })),
};

export function useDashboard() {
  let browser: Browser;
  const dashboard = {
    demo: undefined as unknown as Demo,

    /** A page of the test's own, logged in. Any fault that is not forgiven fails the test. */
    async tab({ onTestFinished, expect }: TestContext, options: BrowserContextOptions = {}) {
      const { demo } = dashboard;
      const { page, faults } = await visit(browser, demo.loginUrl, { reducedMotion: 'reduce', ...options });
      const forgiven: RegExp[] = [];
      onTestFinished(async () => {
        await page.unrouteAll({ behavior: 'ignoreErrors' });
        const unforgiven = faults.filter((fault) => !forgiven.some((pattern) => pattern.test(fault)));
        await page.context().close();
        expect(unforgiven).toEqual([]);
      });
      await whenLoaded(page);
      return { ...handlesOf(page, demo), forgive: (pattern: RegExp) => forgiven.push(pattern) };
    },
  };

  beforeAll(async () => {
    const dir = mkdtempSync(join(tmpdir(), 'meshwarden-test-'));
    writeFileSync(join(dir, 'mesh.json'), JSON.stringify(GRAPH));
    const start = async () => {
      dashboard.demo = await startDemo(['--topology', join(dir, 'mesh.json'), '--calm']);
      await until('the whole mesh', async () => {
        const { routers, links } = await dashboard.demo.api<Status>('/status');
        return routers.up === ROUTERS.length && links.up === LINKS.length;
      });
    };
    [browser] = await Promise.all([launchBrowser(), start()]).finally(() => rmSync(dir, { recursive: true }));
  });
  afterAll(() => Promise.all([browser?.close(), dashboard.demo?.stop()]));
  return dashboard;
}

function handlesOf(page: Page, demo: Demo) {
  const role = (kind: 'link' | 'button' | 'region') => (name: string | RegExp) => page.getByRole(kind, { name });
  const dialog = page.getByRole('dialog');
  return {
    page,
    dialog,
    link: role('link'),
    button: role('button'),
    card: role('region'),
    see: (text: string | RegExp, within: Page | Locator = page) => within.getByText(text).first().waitFor(),

    /** As the Back button would: far cheaper than loading the page. */
    async open(path: string) {
      await page.evaluate((href) => {
        history.pushState(null, '', href);
        dispatchEvent(new PopStateEvent('popstate'));
      }, path);
      await whenLoaded(page);
    },

    /** Fills the open dialog's fields by their labels, and sends it. */
    async submit(fields: Record<string, string> = {}) {
      for (const [label, text] of Object.entries(fields)) await dialog.getByLabel(label, { exact: true }).fill(text);
      await dialog.locator('[type=submit]').press('Enter');
    },

    /** Changes the real reply on its way to the page. */
    rewrite: <T>(route: string, change: (body: T) => T) =>
      page.route(`**/api/v1${route}*`, async (request) => {
        const path = request.request().url().split('/api/v1')[1];
        await request.fulfill({ json: change(await demo.api<T>(path)) });
      }),
  };
}

/** Where a canvas is green, as what is up and what is periodic are drawn: the first solid pixel, and their share. */
export function greenIn(canvas: Locator) {
  return canvas.evaluate((element: HTMLCanvasElement) => {
    const { width, height } = element;
    const { data } = (element.getContext('2d') as CanvasRenderingContext2D).getImageData(0, 0, width, height);
    let [first, count] = [-1, 0];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 1] <= data[at] + 100) continue;
      count++;
      if (first < 0 && data[at + 3] === 255) first = at / 4;
    }
    return { x: first % width, y: Math.floor(first / width), share: count / (width * height) };
  });
}
