/** Against real HTTP and SMTP servers on loopback. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Address } from '../../../core/address.ts';
import type { Notice } from '../../../nms/alerts/delivery/notice.ts';
import { MOST_WAITING } from '../../../nms/alerts/delivery/outbox.ts';
import { readNmsConfig } from '../../../nms/config.ts';
import type { Channel, Delivery } from '../../../nms/http/api.ts';
import type { SettingsInput } from '../../../nms/settings.ts';
import { scratchDir } from '../scratch.ts';
import { scriptedPair } from '../scripted.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { alertsAlone, mailServer, webServer, withChannels } from './support.ts';

const NAME = '<!channel> @here *x* [a](b) =?utf-8?q?=0A?= Süd\r\nBcc: x@example.org';
const SECRET = 'hush-hush';
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function watchPair(settings: Partial<SettingsInput> = {}) {
  const { near, far, ...world } = scriptedPair();
  far.name = NAME;
  const nms = await watch(world, settings);
  await nms.run(10 * SECOND);
  const flapThrice = async () => {
    for (const state of Array(3).fill(['down', 'symmetric']).flat()) {
      near.sees('10.0.0.2', state);
      await nms.run(5 * SECOND);
    }
  };
  return { world, nms, flapThrice };
}

function mailChannel({ host, port }: { host: string; port: number }) {
  const login = { user: 'nms', password: SECRET, from: 'Mesh <nms@example.org>', to: ['roofs@example.org'] };
  return { type: 'email' as const, security: 'none' as const, host, port, ...login };
}

it("tells every kind of channel, with a link back and with a router's name as mere text", async () => {
  const [web, smtp] = [await webServer(), await mailServer(SECRET)];
  const { nms, flapThrice } = await watchPair({
    http: { publicUrl: 'https://mesh.example.org' },
    ...withChannels(
      { name: 'plain', type: 'webhook', url: `${web.origin}/plain`, token: SECRET },
      { name: 'slack', type: 'slack', url: `${web.origin}/slack` },
      { name: 'mattermost', type: 'mattermost', url: `${web.origin}/mattermost` },
      { name: 'ntfy', type: 'ntfy', url: `${web.origin.replace('//', '//me:p%40ss@')}/ntfy/our-mesh` },
      { name: 'pager', type: 'webhook', url: `${web.origin}/pager`, severity: 'critical' },
      { name: 'off', type: 'webhook', url: `${web.origin}/off`, enabled: false },
      { name: 'mail', ...mailChannel(smtp) },
    ),
  });
  await flapThrice();
  await eventually(() => expect([web.requests.length, smtp.mails.length]).toEqual([4, 1]));
  expect(await nms.get('/deliveries')).toHaveLength(5);
  const link = 'https://mesh.example.org/alerts?alert=1';
  const sentTo = (path: string) => web.requests.find(({ url }) => url === path);
  const text = (await nms.alerts())[0]?.summary;
  expect(text).toContain('<!channel> @here');

  expect(sentTo('/plain')).toMatchObject({
    headers: { authorization: `Bearer ${SECRET}` },
    body: { event: 'opened', url: link, text, alert: { id: 1, routers: ['10.0.0.1', '10.0.0.2'] } },
  });
  expect(sentTo('/ntfy/')).toMatchObject({
    headers: { authorization: `Basic ${btoa('me:p@ss')}` },
    body: { topic: 'our-mesh', title: 'Flapping link', message: text, click: link },
  });
  const slack = sentTo('/slack')?.body;
  expect(slack).toMatchObject({
    mrkdwn: false,
    blocks: [{}, { text: { type: 'plain_text' } }, { text: { text: `<${link}|Open in Meshwarden>` } }],
  });
  expect(JSON.stringify(slack)).not.toMatch(/<!|@here/);
  expect(sentTo('/mattermost')?.body.text).toContain('&lt;\\!channel&gt; \\@\u2060here \\*x\\* \\[a\\]\\(b\\)');

  const [mail] = smtp.mails;
  expect(mail).toMatchObject({ recipients: ['roofs@example.org'], text: expect.stringContaining(link) });
  expect(mail?.subject).toMatch(/^\[Meshwarden\] Flapping link: .*= \?utf-8\?q\?=0A\?= Süd +Bcc: x@example.org/);
  expect(mail?.headers.map(({ key }) => key)).not.toContain('bcc');
});

describe('the outbox', () => {
  it('keeps polling while a server hangs, and sends the same message after a restart', async () => {
    const web = await webServer();
    web.status = 0;
    const settings = withChannels({ name: 'hook', type: 'webhook', url: web.origin });
    const { world, nms, flapThrice } = await watchPair(settings);
    await flapThrice();
    await eventually(() => expect(web.requests).toHaveLength(1));
    await nms.run(MINUTE);
    expect(await nms.get('/status')).toMatchObject({ stale: false });
    await nms.stop();

    web.status = 200;
    const again = await watch(world, { ...settings, dataDir: nms.dataDir });
    await again.run(MINUTE);
    await eventually(async () => expect(await again.get('/deliveries')).toMatchObject([{ state: 'sent' }]));
    expect(web.requests[1]?.body).toEqual(web.requests[0]?.body);
  });

  async function outboxAlone() {
    const web = await webServer();
    const world = alertsAlone({
      pollIntervalMs: 86_400_000,
      ...withChannels({ name: 'hook', type: 'webhook', url: web.origin }),
    });
    const { part, store, clock } = world;
    const queue = (id: string) => part.outbox.add('hook', 1, { id, event: 'opened' } as Notice);
    const attempts = () => store.outbox.list(null, null, 1000).reduce((sum, letter) => sum + letter.attempts, 0);
    /** Lets the next attempt be made. Gives the seconds that it waited for it. */
    const next = async () => {
      const [before, waitMs] = [attempts(), (store.outbox.firstWaiting('hook')?.atMs ?? 0) - clock.wallTime()];
      clock.runFor(Math.max(0, waitMs));
      await eventually(() => expect(attempts()).toBe(before + 1));
      return Math.max(0, waitMs) / SECOND;
    };
    return { ...world, web, queue, next };
  }

  it('backs off, obeys Retry-After, keeps the order, and lets no bad message hold up the rest', async () => {
    const { web, queue, next, store } = await outboxAlone();
    for (const id of ['first', 'bad', 'last']) queue(id);
    web.status = 503;
    expect([await next(), await next(), await next()]).toEqual([0, 5, 10]);
    Object.assign(web, { status: 429, headers: { 'retry-after': '300' } });
    await next();
    Object.assign(web, { status: 200, headers: {} });
    expect(await next()).toBe(300);
    web.status = 400;
    for (let n = 0; n < 3; n++) await next();
    web.status = 204;
    await next();
    expect(web.requests.filter(({ status }) => status < 300).map(({ body }) => body.id)).toEqual(['first', 'last']);
    expect(store.outbox.list(null, null, 9).map(({ state }) => state)).toEqual(['sent', 'failed', 'sent']);
  });

  it('drops the oldest messages when it is full', async () => {
    const { queue, store } = await outboxAlone();
    for (let n = 0; n < MOST_WAITING + 7; n++) queue(`${n}`);
    expect(store.outbox.summaryOf('hook').waiting).toBe(MOST_WAITING);
    expect(store.outbox.firstWaiting('hook')?.id).toBe(8);
  });
});

describe('channels', () => {
  it('are made, tested and removed through the API, and their secrets never come back', async () => {
    const [web, other, smtp] = [await webServer(), await webServer(), await mailServer('another')];
    const { nms, flapThrice } = await watchPair(withChannels({ name: 'fixed', ...mailChannel(smtp) }));
    const { url: ownUrl } = await nms.listen({ address: Address.parse('127.0.0.1'), port: 0 });
    const replies: string[] = [];
    const call = async (...request: Parameters<typeof nms.request>) => {
      const { statusCode, body } = await nms.request(...request);
      replies.push(body);
      return { status: statusCode, body: body && JSON.parse(body) };
    };
    await call('PUT', '/channels/chat', { type: 'webhook', url: `${web.origin}/${SECRET}`, token: SECRET });
    const edited = await call('PUT', '/channels/chat', { type: 'webhook', severity: 'notice' });
    expect(edited.body as Channel).toMatchObject({ source: 'api', server: web.origin, hasToken: true });
    expect((await call('POST', '/channels/chat/test')).body).toMatchObject({ delivered: true });
    expect(web.requests).toMatchObject([{ url: `/${SECRET}`, body: { event: 'test', url: `${ownUrl}/alerts` } }]);

    Object.assign(web, { status: 307, headers: { location: other.origin } });
    expect((await call('POST', '/channels/chat/test')).body.message).toBe(
      'The server answered 307 Temporary Redirect.',
    );
    expect(other.requests).toEqual([]);
    expect((await call('POST', '/channels/fixed/test')).body.message).toMatch(/rejects the user or the password/);
    await flapThrice();
    await eventually(async () => {
      expect(await nms.get<Delivery[]>('/deliveries')).toMatchObject(Array(2).fill({ problem: expect.any(String) }));
    });
    expect((await call('GET', '/channels')).body).toMatchObject([{ source: 'file', waiting: 1 }, { waiting: 1 }]);

    expect((await call('PUT', '/channels/chat', { type: 'webhook', url: other.origin })).body.hasToken).toBe(false);
    expect((await call('PUT', '/channels/new', { type: 'slack', url: `hooks/${SECRET}` })).status).toBe(400);
    expect((await call('DELETE', '/channels/fixed')).status).toBe(409);
    expect((await call('DELETE', '/channels/chat')).status).toBe(204);
    expect((await call('GET', '/deliveries?channel=chat')).body).toMatchObject([{ state: 'failed' }]);
    expect([...replies, ...nms.log].join()).not.toContain(SECRET);
  });

  it.each([
    [false, /STARTTLS/],
    [true, /certificate|TLS/],
  ])('give no password to a mail server whose TLS is missing or untrusted: %s', async (hasTls, words) => {
    const smtp = await mailServer(SECRET, { hasTls });
    const channel = { name: 'mail', ...mailChannel(smtp), security: undefined };
    const { delivered, message } = await alertsAlone().part.herald.test(channel);
    expect([delivered, message, smtp.logins]).toEqual([false, expect.stringMatching(words), []]);
  });

  const read = (channels: string) => {
    const path = join(scratchDir(), 'nms.yaml');
    const snmp = 'snmp: { user: nms, authPassphrase: first-secret, privPassphrase: second-secret }';
    writeFileSync(
      path,
      `dataDir: .\nseeds: 10.0.0.1\nmeshPrefixes: 10.0.0.0/8\n${snmp}\nalerts:\n  channels: ${channels}`,
    );
    return readNmsConfig(path).settings.alerts?.channels;
  };

  it('are read from the file', () => {
    expect(read('[{ type: E-Mail, host: mail.example.org, from: a@example.org, to: b@example.org }]')).toMatchObject([
      { name: 'email', type: 'email', to: ['b@example.org'] },
    ]);
  });

  it.each([
    [
      `[{ type: slack, url: hooks/${SECRET} }]`,
      /line 6: alerts.channels\[0\] needs a url that begins with [htps:/ or]+$/,
    ],
    ['[{ type: ntfy, url: "https://ntfy.example.org" }]', /ends in the topic/],
    ['[{ type: ntfy, url: "https://example.org/a", host: x }]', /has host, which the type ntfy does not use/],
    ['[{ type: email, host: "example.org:25" }]', /without a port/],
    ['[{ type: email, host: x, from: a@b, to: "c@d, e@f" }]', /not one e-mail address/],
    ['[{ type: slack, url: "https://example.org" }, { type: slack, url: "https://example.org" }]', /two named/],
  ])('in the file are refused with the reason: %s', (channels, reason) => {
    expect(() => read(channels)).toThrow(reason);
  });
});
