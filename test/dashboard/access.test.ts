/** What the page shows to whom, and when its data is old. */
import { expect, it } from 'vitest';
import type { Session, Status } from '../../nms/http/api.ts';
import { seriousFindings } from '../support/browser.ts';
import { describeWith } from '../support/needs.ts';
import { HOME, LEAF, useDashboard } from './support.ts';

const [A, B] = [HOME.address, LEAF.address];

describeWith({ programs: ['chromium'] }, 'the dashboard', () => {
  const dashboard = useDashboard();

  it('lets an admin add a viewer, who can log in and change nothing', async (test) => {
    const { page, button, see, open, submit, forgive } = await dashboard.tab(test);
    const login = { Name: 'wall', Password: 'a screen on the wall' };
    await dashboard.demo.api('/silences', 'POST', { durationMs: 600_000 });
    await dashboard.demo.api('/changes', 'POST', { routers: [A], set: { tcInterval: 4000 } });
    await open('/settings/accounts');
    await button('Add an account').click();
    await submit(login);
    await button('Edit wall').waitFor();
    forgive(/status of 401/);
    await Promise.all([page.waitForEvent('load'), button('Log out').click()]);
    for (const [label, text] of Object.entries(login)) await page.getByLabel(label).fill(text);
    expect(await seriousFindings(page)).toEqual([]);
    await page.keyboard.press('Enter');
    await see('wall (viewer)');

    const reading = /^\s*(Zoom|Show|Now|Back to the whole mesh|Look again|Search|Kind|Find a router|Time)/;
    const paths = [`/map?router=${A}`, `/map?link=${A}&peer=${B}`, `/links/${A}/${B}`, `/routers/${A}`, '/alerts'];
    for (const path of [...paths, `/tuning?routers=${A}`, '/tuning/1', '/settings', '/settings/accounts']) {
      await open(path);
      const controls = page.locator('main :is(button, input, select)');
      const names = await controls.evaluateAll((all) => all.map((one) => `${one.ariaLabel ?? one.textContent}`));
      expect
        .soft(
          names.filter((name) => !reading.test(name)),
          path,
        )
        .toEqual([]);
    }
    await see('This is for an admin');

    forgive(/status of 403/);
    const status = await page.evaluate(
      async (routers) => {
        const body = JSON.stringify({ routers, set: { helloInterval: 4000 } });
        const headers = { 'content-type': 'application/json' };
        return (await fetch('/api/v1/changes', { method: 'POST', headers, body })).status;
      },
      [A],
    );
    expect([status, await dashboard.demo.api('/changes')]).toMatchObject([403, { length: 1 }]);
  });

  it('gives a guest the map from the public routes alone', async (test) => {
    const { page, link, button, see, open, rewrite } = await dashboard.tab(test);
    await rewrite<Session>('/session', () => ({ name: 'guest', role: 'guest', hasPassword: false }));
    await page.goto('about:blank');
    const asked = new Set<string>();
    page.on('request', (request) => asked.add(/\/api\/v1(\/[^?]*)/.exec(request.url())?.[1] ?? '/session'));
    await page.goto(dashboard.demo.url);
    await page.waitForURL('**/map');
    for (const pick of [`router=${A}`, `link=${A}&peer=${B}`, `tool=path&from=${A}&to=${B}`])
      await open(`/map?${pick}`);
    await see('The routers have not been asked');
    expect([...asked].sort()).toEqual(['/live', '/session', '/status', '/topology']);
    expect(await page.getByRole('navigation', { name: 'Main' }).getByRole('link').count()).toBe(2);
    await link('Log in').click();
    await button('Log in').waitFor();
  });

  it("says when the connection is lost, and in the viewer's zone when the routers last answered", async (test) => {
    const { page, see, rewrite, forgive } = await dashboard.tab(test, { timezoneId: 'Asia/Kolkata' });
    forgive(/ERR_INTERNET_DISCONNECTED|ERR_NETWORK_CHANGED/);
    await page.context().setOffline(true);
    await see('The connection to Meshwarden is lost');
    await see('The state of the mesh is unknown');
    // From here on it has to poll, as behind a proxy that ends the event stream.
    await page.route('**/api/v1/live', (route) => route.fulfill({ contentType: 'text/event-stream', body: '' }));
    await page.context().setOffline(false);
    await see('The mesh is well');
    expect(await page.getByRole('alert').allTextContents()).toEqual(['']);

    await rewrite<Status>('/status', (status) => ({ ...status, stale: true, lastPollAt: '2020-01-05T10:00:00Z' }));
    await see(/No router has answered since Jan 5, 3:30\sPM/);
    await see('The state of the mesh is unknown');
    await page.waitForFunction(() => document.title.startsWith('(Old data)'));
  });

  it("lets an admin break a link and stop a router from the demo's map", async (test) => {
    const { button, see, open } = await dashboard.tab(test);
    await see('Simulated');
    await open(`/map?link=${A}&peer=${B}`);
    await button('Make it flap').click();
    await see('The link breaks again and again');
    await button(/^\s*Break/).click();
    await see('The link is broken');
    await open(`/map?router=${B}`);
    await button('Stop the router').click();
    await see('The router has no power');
    expect(await dashboard.demo.api('/lab')).toMatchObject({ links: [{ state: 'down' }], stoppedRouters: [B] });
  });
});
