import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import { loginPath } from '../../../nms/http/access.ts';
import type { HttpSettings } from '../../../nms/http/settings.ts';
import { startLab } from '../../support/lab.ts';
import { meshOf } from '../../support/meshes.ts';
import { describeWith } from '../../support/needs.ts';
import { scratchDir } from '../scratch.ts';
import { MINUTE, TOKEN, watch } from '../support.ts';

const PASSWORD = 'a ladder and a mast';

async function serve(http: HttpSettings = {}, more = {}) {
  const lab = startLab(meshOf('1-2'));
  // The routers play no part here, and only slow the clock.
  for (const address of lab.addresses) lab.mesh.stop(address);
  const nms = await watch(lab, { http, ...more }, { lab: { setLink() {} } });
  const as = (headers: object, remoteAddress?: string) => (method: string, route: string, payload?: object) =>
    nms.app.inject({
      method,
      url: route.startsWith('/') ? route : `/api/v1/${route}`,
      payload,
      headers,
      remoteAddress,
    });
  const browser = ({ cookies: [cookie] }) =>
    as({ cookie: `${cookie.name}=${cookie.value}`, 'sec-fetch-site': 'same-origin' });
  const admin = as({ authorization: `Bearer ${TOKEN}` });
  const logIn = (name: string, password = PASSWORD, from = as({})) => from('POST', 'session', { name, password });
  const bearer = async (role: string) => {
    const { token } = (await admin('POST', 'tokens', { name: role, role })).json();
    return as({ authorization: `Bearer ${token}` });
  };
  /** Every operation in the OpenAPI document, with the role that it states. */
  const operations = async () =>
    Object.entries((await admin('GET', 'openapi.json')).json().paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { security, summary }]) => ({
        method: method.toUpperCase(),
        url: path.replace(/\{\w+\}/g, '0'),
        role: security?.[0].token[0],
        summary,
      })),
    );
  return { clock: lab.clock, nms, as, browser, admin, logIn, bearer, operations };
}

describe('roles', () => {
  it('keeps every route but logging in and health from those below its role', async () => {
    const { as, bearer, operations } = await serve();
    const all = await operations();
    expect(all.filter(({ summary }) => !summary)).toEqual([]);
    expect(
      all
        .filter(({ role }) => !role)
        .map(({ method, url }) => `${method} ${url}`)
        .sort(),
    ).toEqual(['DELETE /api/v1/session', 'GET /healthz', 'GET /login', 'POST /api/v1/session']);
    const callers = [
      [as({}), ['viewer', 'operator', 'admin'], 401],
      [await bearer('viewer'), ['operator', 'admin'], 403],
      [await bearer('operator'), ['admin'], 403],
    ] as const;
    for (const [call, above, status] of callers) {
      const barred = all.filter(({ role }) => above.includes(role));
      expect(barred.length).toBeGreaterThan(5);
      for (const { method, url } of barred)
        expect((await call(method, url)).statusCode, `${method} ${url}`).toBe(status);
    }
  });

  it('lets a viewer change nothing but their own password', async () => {
    const { operations } = await serve();
    const writes = (await operations()).filter(({ method, role }) => method !== 'GET' && role === 'viewer');
    expect(writes.map(({ url }) => url)).toEqual(['/api/v1/session/password']);
  });

  it('lets only an admin forget a router', async () => {
    const { operations } = await serve();
    const removal = (await operations()).find(({ method, url }) => method === 'DELETE' && url === '/api/v1/routers/0');
    expect(removal?.role).toBe('admin');
  });

  it('shows guests the map and nothing else, if it is public', async () => {
    const { as, nms, operations } = await serve({ publicMap: true });
    const open = [];
    for (const { method, url, role } of await operations()) {
      // The event stream never ends, so only its beginning is awaited.
      const reply = role && (await nms.app.inject({ method, url, payloadAsStream: true }));
      if (reply && reply.statusCode !== 401) open.push(`${method} ${url}`);
    }
    expect(open.sort()).toEqual(['live', 'session', 'status', 'topology'].map((route) => `GET /api/v1/${route}`));
    expect((await as({})('GET', 'session')).json().role).toBe('guest');
  });
});

describe('accounts', () => {
  it('log in, follow their role at once, and are logged out by a new password and by removal', async () => {
    const { admin, logIn, browser, nms } = await serve();
    expect(
      (await admin('POST', 'accounts', { name: 'Roof.Crew', role: 'viewer', password: PASSWORD })).statusCode,
    ).toBe(201);
    const [phone, laptop] = (await Promise.all([logIn('roof.crew'), logIn('ROOF.CREW ')])).map(browser);
    expect((await phone('GET', 'accounts')).statusCode).toBe(403);
    await admin('PATCH', 'accounts/roof.crew', { role: 'admin' });
    expect((await phone('GET', 'accounts')).json()).toEqual([
      { name: 'Roof.Crew', role: 'admin', createdAt: expect.any(String) },
    ]);

    const password = 'another long one';
    expect((await phone('PUT', 'session/password', { current: 'not it', password })).statusCode).toBe(403);
    const renewed = browser(await phone('PUT', 'session/password', { current: PASSWORD, password }));
    expect((await laptop('GET', 'status')).statusCode).toBe(401);
    expect((await renewed('GET', 'session')).json()).toEqual({ name: 'Roof.Crew', role: 'admin', hasPassword: true });

    const files = readdirSync(nms.dataDir).filter((file) => file.startsWith('meshwarden.db'));
    const written = [...files.map((file) => readFileSync(join(nms.dataDir, file), 'latin1')), ...nms.log].join();
    expect([PASSWORD, password, TOKEN, 'Roof.Crew'].map((text) => written.includes(text))).toEqual([
      false,
      false,
      false,
      true,
    ]);

    await admin('DELETE', 'accounts/Roof.Crew');
    expect((await renewed('GET', 'status')).statusCode).toBe(401);
  });

  it('refuses a short password and a name that could pass for a token', async () => {
    const { admin } = await serve();
    const add = async (name: string, password: string) =>
      (await admin('POST', 'accounts', { name, role: 'viewer', password })).json().message;
    expect(await add('crew', 'short')).toMatch(/password .*10/);
    expect(await add('admin token', PASSWORD)).toMatch(/A name begins/);
  });
});

describe('tokens and sessions', () => {
  it('shows a token once, and ends it and its sessions when it is revoked', async () => {
    const { admin, as, browser } = await serve();
    const { id, token } = (await admin('POST', 'tokens', { name: 'grafana', role: 'viewer' })).json();
    const callers = [as({ authorization: `Bearer ${token}` }), browser(await as({})('GET', loginPath(token)))];
    const names = () => Promise.all(callers.map(async (call) => (await call('GET', 'session')).json().name));
    expect(await names()).toEqual(['token grafana', 'token grafana']);
    expect((await admin('GET', 'tokens')).json()).toEqual([
      { id, name: 'grafana', role: 'viewer', createdAt: expect.any(String), lastUsedAt: expect.any(String) },
    ]);
    await admin('DELETE', `tokens/${id}`);
    expect(await names()).toEqual([undefined, undefined]);
  });

  it('ends a session on the server at log-out, and when the admin token is replaced', async () => {
    const first = await serve();
    const link = () => first.as({})('GET', loginPath(TOKEN));
    const [left, kept] = [await link(), await link()];
    await first.browser(left)('DELETE', 'session');
    await first.nms.stop();
    const statusAfterRestart = async (token: string) => {
      const { browser, nms } = await serve({}, { dataDir: first.nms.dataDir, token });
      const replies = await Promise.all([left, kept].map((reply) => browser(reply)('GET', 'status')));
      await nms.stop();
      return replies.map(({ statusCode }) => statusCode);
    };
    expect(await statusAfterRestart(TOKEN)).toEqual([401, 200]);
    expect(await statusAfterRestart('a-new-token')).toEqual([401, 401]);
  });
});

describe('guessing', () => {
  it('stops after ten wrong passwords from one client, even the right one, until it has waited', async () => {
    const { admin, as, logIn, clock } = await serve({ trustedProxies: [Address.parse('127.0.0.1')] });
    await admin('POST', 'accounts', { name: 'crew', role: 'viewer', password: PASSWORD });
    const behindProxy = (client: string) => as({ 'x-forwarded-for': client });
    const guess = async (n: number) => (await logIn('crew', `guess ${n}`, behindProxy(`fd00::${n + 1}`))).statusCode;
    const statuses = [];
    for (const first of [0, 6]) statuses.push(...(await Promise.all([0, 1, 2, 3, 4, 5].map((n) => guess(first + n)))));
    expect(statuses.sort()).toEqual([...Array(10).fill(401), 429, 429]);
    const refused = await logIn('crew', PASSWORD, behindProxy('fd00::99'));
    expect([refused.statusCode, refused.headers['retry-after']]).toEqual([429, '60']);
    expect((await logIn('crew', PASSWORD, behindProxy('192.0.2.1'))).statusCode).toBe(204);
    clock.runFor(MINUTE);
    expect((await logIn('crew', PASSWORD, behindProxy('fd00::99'))).statusCode).toBe(204);
  });

  it('limits guesses at the admin token whatever a client claims to be, but not one stale token', async () => {
    const { as, admin } = await serve();
    const attempt = async (token: string, n: number) =>
      (await as({ authorization: `Bearer ${token}`, 'x-forwarded-for': `192.0.2.${n}` })('GET', 'status')).statusCode;
    for (let n = 0; n < 50; n++) expect(await attempt('stale', n)).toBe(401);
    expect((await admin('GET', 'status')).statusCode).toBe(200);
    for (let n = 0; n < 29; n++) expect(await attempt(`guess-${n}`, n)).toBe(401);
    expect([await attempt('one-more', 1), await attempt(TOKEN, 2)]).toEqual([429, 429]);
  });
});

describeWith({ programs: ['openssl'] }, 'TLS', () => {
  const tls = (folder: string) => ({ cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') });
  const issue = ({ cert, key }) => {
    const request =
      'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=nms -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'pipe' });
    return readFileSync(cert);
  };
  const visit = (url: string, ca: Buffer) =>
    new Promise((resolve) => {
      get(url, { ca, agent: false }, (reply) => resolve(reply.resume().headers['set-cookie']?.[0])).on(
        'error',
        ({ code }) => resolve(code),
      );
    });

  it('serves HTTPS with a Secure cookie, and takes up a renewed certificate', async () => {
    const paths = tls(scratchDir());
    const old = issue(paths);
    const { nms, clock } = await serve({ tls: paths }, { pollIntervalMs: 60 * MINUTE });
    const { loginUrl } = await nms.listen({ address: Address.parse('127.0.0.1'), port: 0 });
    expect(await visit(loginUrl, old)).toMatch(/; Secure/);
    const renewed = issue(paths);
    expect(await visit(loginUrl, renewed)).toMatch(/SELF_SIGNED/);
    clock.runFor(61 * MINUTE);
    expect(await visit(loginUrl, renewed)).toMatch(/; Secure/);
  });

  it('names the files if the key is not that of the certificate', async () => {
    const [one, other] = [tls(scratchDir()), tls(scratchDir())];
    for (const paths of [one, other]) issue(paths);
    await expect(serve({ tls: { cert: one.cert, key: other.key } })).rejects.toThrow(
      /not a PEM certificate and its key/,
    );
  });
});
