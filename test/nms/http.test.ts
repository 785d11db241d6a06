import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { loginPath } from '../../nms/http/access.ts';
import { scratchDir } from './scratch.ts';
import { scriptedPair } from './scripted.ts';
import { MINUTE, SECOND, TOKEN, watch } from './support.ts';

const LINK = { a: '10.0.0.1', b: '10.0.0.2', state: 'down' };
const bearer = { authorization: `Bearer ${TOKEN}` };

async function serve() {
  const world = scriptedPair();
  const dashboardDir = scratchDir();
  mkdirSync(join(dashboardDir, 'assets'));
  writeFileSync(join(dashboardDir, 'index.html'), 'the page');
  writeFileSync(join(dashboardDir, 'assets/app-1234.js'), 'the script');
  const set: string[] = [];
  const lab = { setLink: (...values: unknown[]) => void set.push(values.join(' ')) };
  const nms = await watch(world, {}, { dashboardDir, lab });
  await nms.run(SECOND);
  const logIn = async () => {
    const [cookie] = (await nms.app.inject(loginPath(TOKEN))).cookies;
    return `${cookie?.name}=${cookie?.value}`;
  };
  return { ...world, nms, app: nms.app, set, logIn };
}

describe('access', () => {
  it('needs the token on every route that tells of the mesh or changes it', async () => {
    const { app, set } = await serve();
    const reads = [
      'status',
      'topology',
      'routers',
      'alerts',
      'changes',
      ...['', '/history', '/events'].map((tail) => `routers/10.0.0.1${tail}`),
    ];
    for (const url of ['/metrics', ...reads.map((route) => `/api/v1/${route}`)]) {
      const statusWith = async (headers: Record<string, string>) => (await app.inject({ url, headers })).statusCode;
      const statuses = [{}, { authorization: `Bearer ${TOKEN}x` }, { authorization: TOKEN }, bearer].map(statusWith);
      expect(await Promise.all(statuses), url).toEqual([401, 401, 401, 200]);
    }
    for (const [method, route] of [
      ['POST', 'changes'],
      ['PUT', 'lab/links'],
      ['DELETE', 'routers/10.0.0.2'],
    ] as const) {
      expect((await app.inject({ method, url: `/api/v1/${route}`, payload: LINK })).statusCode).toBe(401);
    }
    expect(set).toEqual([]);
  });

  it('trades the login link for a cookie that is not the token, and that expires', async () => {
    const { app, nms, clock, logIn } = await serve();
    const reply = await app.inject(loginPath(TOKEN));
    expect([reply.statusCode, reply.headers.location]).toEqual([303, '/']);
    expect(reply.cookies).toMatchObject([{ httpOnly: true, sameSite: 'Strict' }]);
    const cookie = await logIn();
    expect(cookie + nms.log.join()).not.toContain('a-token');
    const statusWith = async (text: string) =>
      (await app.inject({ url: '/api/v1/status', headers: { cookie: text } })).statusCode;
    expect([await statusWith(cookie), await statusWith(`${cookie}x`)]).toEqual([200, 401]);
    const laterMs = clock.wallTime() + 31 * 24 * 60 * MINUTE;
    clock.wallTime = () => laterMs;
    expect(await statusWith(cookie)).toBe(401);

    const refused = await app.inject('/login?token=wrong');
    expect([refused.headers.location, refused.cookies]).toEqual(['/?login=failed', []]);
  });

  it('logs in with a pasted token, and out again', async () => {
    const { app } = await serve();
    const post = (token: string) => app.inject({ method: 'POST', url: '/api/v1/session', payload: { token } });
    expect((await post('wrong')).statusCode).toBe(401);
    expect((await post(` ${TOKEN}\n`)).cookies).toHaveLength(1);
    expect((await app.inject({ method: 'DELETE', url: '/api/v1/session' })).cookies).toMatchObject([{ value: '' }]);
  });

  it("takes a write by cookie only from the dashboard's own origin", async () => {
    const { app, set, logIn } = await serve();
    const own = { cookie: await logIn(), host: 'nms.example:8080' };
    const statusWith = async (headers: object) =>
      (await app.inject({ method: 'PUT', url: '/api/v1/lab/links', payload: LINK, headers: { ...own, ...headers } }))
        .statusCode;
    for (const headers of [
      {},
      { origin: 'null' },
      { origin: 'http://nms.example:9090' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect(await statusWith(headers)).toBe(403);
    }
    expect(await statusWith({ origin: 'http://nms.example:8080' })).toBe(200);
    expect(await statusWith({ 'sec-fetch-site': 'same-origin', origin: 'https://proxy.example' })).toBe(200);
    expect(set).toEqual(Array(2).fill('10.0.0.1 10.0.0.2 down'));
  });
});

describe('the server', () => {
  it("serves the dashboard's files, and its page at the page's own paths", async () => {
    const { app } = await serve();
    const open = (url: string) => app.inject({ url, headers: { accept: 'text/html' } });
    for (const url of ['/', '/?login=failed', '/alerts', '/routers/10.0.0.1', '/routers/fd00::1']) {
      const { body, headers } = await open(url);
      expect([body, headers['cache-control']], url).toEqual(['the page', 'no-store']);
      expect(headers['content-security-policy']).toContain("default-src 'self'");
    }
    expect((await open('/assets/app-1234.js')).headers['cache-control']).toContain('immutable');
    for (const url of ['/assets/gone.js', '/api/v1/nothing']) expect((await open(url)).json().statusCode).toBe(404);
  });

  it('has no lab route outside the lab, and says when the dashboard is not built', async () => {
    const nms = await watch(scriptedPair(), {}, { dashboardDir: join(scratchDir(), 'absent') });
    expect((await nms.request('PUT', '/lab/links', LINK)).statusCode).toBe(404);
    expect((await nms.app.inject('/')).json().message).toContain('npm run build');
  });

  it('names the fault in a bad request', async () => {
    const { nms } = await serve();
    for (const [route, statusCode, clue] of [
      ['/routers/10.0.0.99', 404, '10.0.0.99'],
      ['/routers/roof', 400, '"roof"'],
      ['/routers/10.0.0.1/events?from=yesterday', 400, 'ISO 8601'],
      ['/routers/10.0.0.1/events?from=2026-02-30', 400, 'ISO 8601'],
      ['/routers/10.0.0.1/history?from=2026-01-02&to=2026-01-01', 400, 'later than'],
      ['/alerts?state=opened', 400, 'open, cleared, all'],
    ] as const) {
      expect((await nms.request('GET', route)).json()).toMatchObject({
        statusCode,
        message: expect.stringContaining(clue),
      });
    }
  });

  it('names every form that a value may take', async () => {
    const { nms } = await serve();
    for (const [routers, helloInterval, message] of [
      ['every', 4000, 'routers must be an array or "all".'],
      [[1], 4000, 'routers.0 must be a string.'],
      ['all', '4s', 'set.helloInterval must be a number, a boolean, "formula" or "file".'],
    ]) {
      const reply = await nms.request('POST', '/changes', { routers, set: { helloInterval } });
      expect(reply.json()).toMatchObject({ statusCode: 400, message });
    }
  });

  it('takes an empty body for none, from a script that always says that it sends JSON', async () => {
    const { app } = await serve();
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
    for (const [method, route, payload, clue] of [
      ['POST', '/changes/9/revert', '', 'no change 9'],
      ['DELETE', '/silences/9', '', 'no silence 9'],
      ['POST', '/changes', '', 'The body must be an object'],
      ['POST', '/changes', '{"__proto__":{}}', 'not valid JSON'],
    ] as const) {
      const reply = await app.inject({ method, url: `/api/v1${route}`, payload, headers });
      expect(reply.json().message).toContain(clue);
    }
  });

  it('reads a time range in the usual spellings', async () => {
    const { nms } = await serve();
    for (const [query, count] of [
      ['from=&to=', 1],
      ['from=2026-01-01T01:00:00+01:00', 1],
      ['from=2026-01-01T00:00:00.900Z', 0],
      ['to=2025-12-31T23:59', 0],
      ['from=2027-01-01', 0],
    ] as const) {
      expect(await nms.get(`/routers/10.0.0.1/events?${query}`)).toHaveLength(count);
    }
  });

  it('counts in /metrics, and compresses a large reply', async () => {
    const { near, nms, app } = await serve();
    near.advertised = Array.from({ length: 40 }, (_, n) => ['10.0.0.2', `10.9.0.${n}`]);
    await nms.run(6 * SECOND);
    const { body } = await app.inject({ url: '/metrics', headers: bearer });
    expect(body).toContain('meshwarden_routers{state="unmanaged"} 40\n');
    expect(body).toContain('meshwarden_links{state="up"} 41\n');
    const packed = await app.inject({ url: '/api/v1/topology', headers: { ...bearer, 'accept-encoding': 'br, gzip' } });
    expect(JSON.parse(gunzipSync(packed.rawPayload).toString())).toEqual(await nms.get('/topology'));
  });

  it('names a port that is taken, and a data folder that is in use', async () => {
    const { nms, ...world } = await serve();
    const address = Address.parse('127.0.0.1');
    const { url } = await nms.listen({ address, port: 0 });
    const second = await watch(scriptedPair());
    await expect(second.listen({ address, port: Number(new URL(url).port) })).rejects.toThrow('another program');
    await expect(watch(world, { dataDir: nms.dataDir })).rejects.toThrow('another NMS');
  });
});
