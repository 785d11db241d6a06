/** The three journeys wait for the mesh most of their time, so they run side by side, each in a page of its own. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { it } from 'vitest';
import type { Alert } from '../../nms/http/api.ts';
import { PHONE, seriousFindings, whenLoaded } from '../support/browser.ts';
import { until } from '../support/demo.ts';
import { describeWith } from '../support/needs.ts';
import { greenIn, HOME, HOSTILE, LIBRARY, LONG, useDashboard } from './support.ts';

const HELLO_INTERVAL = '1.3.6.1.2.1.213.1.1.1.1.4.1';

describeWith({ programs: ['chromium', 'snmpget'] }, 'a volunteer', () => {
  const dashboard = useDashboard();
  const openAlerts = () => dashboard.demo.api<Alert[]>('/alerts?state=open');

  // The link flaps once, when both journeys that follow it are watching, or one has failed.
  let watchers = 0;
  let flapping: Promise<unknown> | undefined;
  const flap = async () => {
    const { api, setLink } = dashboard.demo;
    // Short hold times let the routers notice each break in a second.
    await api('/changes', 'POST', { routers: [LIBRARY.address, HOSTILE.address], set: { helloInterval: 200 } });
    await until('both pages', () => watchers >= 2, 150_000, 50).catch(() => {});
    await until('an alert', async () => {
      for (const state of ['down', 'up'] as const) {
        await setLink(LIBRARY.address, HOSTILE.address, state);
        await sleep(1000);
      }
      return (await openAlerts()).length > 0;
    });
  };
  const whenFlapping = () => {
    watchers++;
    flapping ??= flap();
    return flapping;
  };

  it.concurrent('finds the unstable link, its outages and the time before them', LONG, async (test) => {
    const { expect } = test;
    const { page, link, button, card, see } = await dashboard.tab(test);
    await see('The mesh is well');
    await whenFlapping();
    await see('1 link is flapping');
    await see(/dropped \d+ times/, card('Open alerts'));
    expect(await page.title()).toBe('(1) Overview · Meshwarden');

    const worst = page.getByRole('list', { name: 'Least stable links' }).getByRole('link').first();
    expect((await worst.textContent())?.split(' – ').sort()).toEqual([HOSTILE.name, LIBRARY.name]);
    await worst.click();
    await see('With no further drop, the alert clears in');
    const outages = card('Outages').locator('tbody tr');
    await outages.nth(2).waitFor();
    await see(/HELLOs stopped arriving|gave the link up|packets were lost/, outages);
    expect(await seriousFindings(page)).toEqual([]);

    await link('Show on the map').click();
    await see('Flapping', card('Details'));
    await button('Back to the whole mesh').click();
    await page.getByRole('slider').press('Home');
    await see('No link has dropped lately');
    expect(page.url()).toContain('at=');
    await button('Now').click();
    await see('Flapping', card('Details'));
  });

  it.concurrent('sets HELLO_INTERVAL, sees the histogram move, and reverts it', LONG, async (test) => {
    const { expect } = test;
    const { page, dialog, link, button, card, see, open, submit } = await dashboard.tab(test);
    const onRouter = async () => (await dashboard.demo.runTool('snmpget', HOME.address, HELLO_INTERVAL))[0];
    /** Where the highest bar of periodic HELLOs begins, by the histogram's own CSV. */
    const peakMs = async () => {
      const csv = await page.request.get(dashboard.demo.url + (await link('CSV of Time between').getAttribute('href')));
      const bars = parse<Record<string, string>>(await csv.text(), { columns: true, bom: true });
      const [peak] = bars.filter(({ message }) => message === 'hello').sort((a, b) => +b.periodic - +a.periodic);
      return Number(peak.fromMs);
    };
    await open(`/reports/messages?router=${HOME.address}`);
    await see(/Periodic: \d+, from/);
    expect(await peakMs()).toBeGreaterThan(400);

    await link('Tuning').click();
    await page.getByLabel('Add a router').fill(HOME.name);
    await page.keyboard.press('Enter');
    await page.getByLabel('Time between HELLOs').fill('soon');
    await page.keyboard.press('Enter');
    await see('For HELLO_INTERVAL, type a time');
    await page.getByLabel('Time between HELLOs').fill('0,4');
    await page.keyboard.press('Enter');
    await dialog.getByRole('row', { name: /H_HOLD_TIME.* 6 s 1\.2 s/ }).waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    expect(await onRouter()).toMatch(/: 2000$/);
    await submit({ 'Why, for the log (optional)': 'To find breaks sooner' });
    await see('Why: To find breaks sooner');
    const change = page.url();

    await link('See the effect').click();
    await see(/Periodic: \d+, from \d+ ms to [\d.]+ s/);
    await page.getByRole('img', { name: /^HELLOs per minute.*Marked: HELLO_INTERVAL 400 ms/ }).waitFor();
    await card('Time between HELLOs').getByRole('link', { name: 'after' }).click();
    await see(/^Since /);
    await whenLoaded(page);
    await see(/Periodic: \d\d+, from \d+ ms/);
    expect(await peakMs()).toBeLessThanOrEqual(400);
    for (const chart of [/^IPv4 HELLOs/, /^HELLOs per minute/]) {
      await until(`${chart}`, async () => (await greenIn(page.getByRole('img', { name: chart }))).share > 0.005);
    }

    await open(change);
    await see('Confirmed', card('Routers'));
    expect([await onRouter(), await seriousFindings(page)]).toEqual([expect.stringMatching(/: 400$/), []]);
    await button('Revert').click();
    await submit();
    await link('See the change that this one takes back').waitFor();
    await see('Meshwarden checks it in');
    expect(await onRouter()).toMatch(/: 2000$/);
  });

  it.concurrent('receives an alert on a new channel and a phone, and acknowledges it', LONG, async (test) => {
    const { expect, onTestFinished } = test;
    const received: string[] = [];
    const hook = createServer(async (request, response) => {
      received.push(await text(request));
      response.end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void hook.close());
    await once(hook, 'listening');

    const { page, dialog, link, button, card, see, open, submit } = await dashboard.tab(test, { viewport: PHONE });
    await open('/settings/channels');
    await button('Add a channel').click();
    await dialog.getByLabel('Type').selectOption('Webhook');
    await submit({ Name: 'crew', URL: `http://127.0.0.1:${(hook.address() as AddressInfo).port}/` });
    await button('Send a test').click();
    await page.locator('.notice.tone-good').waitFor();
    expect(received).toHaveLength(1);

    await link('Alerts').click();
    await see('No open alerts');
    await whenFlapping();
    await link(/The link between .* dropped \d+ times/).click();
    await see('Check the antennas');
    await see('Sent', card('Messages'));
    expect(received[1]).toContain('neighbor-flapping');

    await button('Acknowledge').press('Enter');
    await submit({ 'Note (optional)': 'On my way up' });
    await see(/Acknowledged by .*On my way up/);
    await page.locator('button:focus', { hasText: 'Hand back' }).waitFor();
    await button('Silence').click();
    await submit();
    await see('No messages are sent about it until');
    expect(await openAlerts()).toMatchObject([{ acknowledged: { note: 'On my way up' }, silence: {} }]);
    expect([await page.evaluate('document.documentElement.scrollWidth'), await seriousFindings(page)]).toEqual([
      PHONE.width,
      [],
    ]);

    await card('Evidence').getByRole('link').first().click();
    await card('Outages').waitFor();
    await link('Alerts').click();
    await card('Silences').waitFor();
    expect([await page.evaluate('document.documentElement.scrollWidth'), await seriousFindings(page)]).toEqual([
      PHONE.width,
      [],
    ]);
    await page.getByLabel('Search by router').fill(HOME.name);
    await see('No alert matches');
  });
});
