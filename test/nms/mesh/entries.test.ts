/** Routers that people enter, and routers that change their address. */
import { describe, expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import type { LinkDetail, LinksAvailability, Topology } from '../../../nms/http/api.ts';
import { credentials, scriptedPair } from '../scripted.ts';
import { MINUTE, SECOND, TOKEN, watch } from '../support.ts';
import type { Watcher } from './truth.ts';

const own = { ...credentials, authPassphrase: 'its-own-secret' };

const upload = (nms: Watcher, payload: string | Buffer, query = '', type = 'text/csv') =>
  nms.app.inject({
    method: 'POST',
    url: `/api/v1/routers/import${query}`,
    payload,
    headers: { authorization: `Bearer ${TOKEN}`, 'content-type': type },
  });

describe('a router that is entered', () => {
  it('is polled with its own credentials, which no reply or log shows, and keeps what was typed', async () => {
    const world = scriptedPair();
    Object.assign(world.add('10.0.0.9'), { name: 'own name' }).boot(own);
    const nms = await watch(world);
    const location = { latitude: 1, longitude: 2 };
    const added = await nms.request('POST', '/routers', {
      address: '10.0.0.9',
      name: 'Tower',
      location,
      credentials: own,
    });
    await nms.run(SECOND);
    const router = await nms.router('10.0.0.9');
    expect([added.statusCode, router]).toMatchObject([
      201,
      { state: 'up', name: 'Tower', location, ownCredentials: true },
    ]);
    const renamed = await nms.request('PATCH', '/routers/10.0.0.9', { name: null });
    expect(renamed.json()).toMatchObject({ name: 'own name', location });

    await nms.request('DELETE', '/routers/10.0.0.9/credentials');
    await nms.run(MINUTE);
    expect(await nms.router('10.0.0.9')).toMatchObject({ state: 'unreachable', failure: 'wrong-key' });
    const refused = await nms.request('PUT', '/routers/10.0.0.9/credentials', { ...own, privPassphrase: 'secret' });
    await nms.request('PUT', '/routers/10.0.0.9/credentials', own);
    await nms.run(SECOND);
    expect([refused.statusCode, (await nms.router('10.0.0.9')).state]).toEqual([400, 'up']);
    expect(JSON.stringify([added.body, router, refused.body, nms.log])).not.toContain('secret');
  });

  it('comes from a CSV file with all the others or not at all', async () => {
    const nms = await watch(scriptedPair());
    await nms.run(SECOND);
    const file = 'address;name\n10.0.0.2;Mill\n10.0.0.7;Barn\n';
    const refused = await upload(nms, `${file}192.0.2.1;Elsewhere\n`);
    expect([refused.statusCode, refused.json().message]).toEqual([
      400,
      expect.stringMatching(/^Line 4: .* meshPrefixes/),
    ]);
    const preview = (await upload(nms, file, '?dryRun=true')).json();
    expect(preview.routers).toMatchObject([{ outcome: 'updated' }, { outcome: 'added' }]);
    expect((await nms.routers()).map(({ name }) => name)).toEqual(['near', 'far']);
    expect((await upload(nms, file)).json()).toEqual(preview);
    expect((await nms.routers()).map(({ name }) => name)).toEqual(['near', 'Mill', 'Barn']);
    expect([(await upload(nms, '')).statusCode, (await nms.request('POST', '/routers/import', {})).statusCode]).toEqual(
      [400, 400],
    );
  });

  it('comes in the code page that the Content-Type names, unless the query or the file knows better', async () => {
    const nms = await watch(scriptedPair());
    for (const [form, mark, charset, query] of [
      ['latin1', '', '"Windows-1252"', ''],
      ['latin1', '', 'koi8-r', '?encoding=windows-1252'],
      ['utf16le', '\ufeff', 'utf-8', ''],
      ['utf8', '', 'iso-8859-1', ''],
    ] as const) {
      const file = Buffer.from(`${mark}address;name\n10.0.0.7;Mühle`, form);
      const reply = await upload(nms, file, query, `text/csv; charset=${charset}`);
      expect(reply.json()).toMatchObject({ routers: [{ name: 'Mühle' }] });
    }
  });
});

describe('history', () => {
  async function watchPair() {
    const world = scriptedPair();
    const nms = await watch(world);
    await nms.run(20 * SECOND);
    const [first] = await nms.samples('10.0.0.2');
    const expectCarriedOn = async () => {
      await nms.run(20 * SECOND);
      expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.7': 'up' });
      expect([(await nms.samples('10.0.0.7'))[0], await nms.links()]).toEqual([first, ['10.0.0.1 10.0.0.7']]);
    };
    return { ...world, nms, expectCarriedOn };
  }

  it('follows a router that turns up at a wholly new address', async () => {
    const { near, far, expectCarriedOn } = await watchPair();
    far.originator = Address.parse('10.0.0.7');
    far.addresses = [far.originator];
    near.sees('10.0.0.2', 'down').sees('10.0.0.7', 'symmetric');
    await expectCarriedOn();
  });

  it('passes to a replacement at another address, on request', async () => {
    const { near, far, add, nms, expectCarriedOn } = await watchPair();
    const replace = async () =>
      (await nms.request('POST', '/routers/10.0.0.2/replacement', { address: '10.0.0.7' })).statusCode;
    expect(await replace()).toBe(409);
    far.silent = true;
    add('10.0.0.7').sees('10.0.0.1', 'symmetric');
    near.sees('10.0.0.2', 'down').sees('10.0.0.7', 'symmetric');
    await nms.run(MINUTE);
    expect(await replace()).toBe(200);
    await expectCarriedOn();
    const { outages } = await nms.get<LinkDetail>('/links/10.0.0.1/10.0.0.7');
    expect(outages.filter(({ backAt }) => backAt === null)).toEqual([]);
    expect((await nms.get<Topology>('/topology?at=2026-01-01T00:01:00Z')).links).toHaveLength(1);
    const { links } = await nms.get<LinksAvailability>('/reports/availability/links');
    expect(links[0]?.availability).toBeGreaterThan(0.9);
  });

  it("of a link is added to its twin's, and follows a link whose ends change places", async () => {
    const { near, far, add, nms } = await watchPair();
    const third = add('10.0.0.3').sees('10.0.0.1', 'symmetric');
    near.sees('10.0.0.3', 'symmetric').sees('10.0.0.2', 'down');
    far.silent = true;
    await nms.run(30 * SECOND);
    add('10.0.0.7');
    for (const state of ['symmetric', 'down', 'symmetric'] as const) {
      for (const neighbor of [near, third]) neighbor.sees('10.0.0.7', state);
      await nms.run(10 * SECOND);
    }
    const outages = async (pair: string) => (await nms.get<LinkDetail>(`/links/${pair}`)).outages;
    const read = async () => [await outages('10.0.0.1/10.0.0.7'), await outages('10.0.0.3/10.0.0.7')];
    const [twin = [], turned] = await read();
    expect([twin.length, turned]).toMatchObject([1, [{ seenBy: ['10.0.0.3'] }]]);
    await nms.request('POST', '/routers/10.0.0.2/replacement', { address: '10.0.0.7' });
    expect(await read()).toMatchObject([[...twin, { backAt: expect.stringMatching(/T00:00:5/) }], turned]);
    const drawn = async (time: string) => (await nms.get<Topology>(`/topology?at=2026-01-01T${time}Z`)).links.length;
    expect([await drawn('00:00:40'), await drawn('00:00:59'), await drawn('00:01:19')]).toEqual([1, 3, 3]);
  });

  it('is kept apart for routers that were cloned with one SNMP engine id', async () => {
    const { near, far, add, nms } = await watchPair();
    Object.assign(add('10.0.0.7'), { engineId: far.engineId }).boot();
    near.sees('10.0.0.7', 'symmetric');
    await nms.run(15 * SECOND);
    expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.2': 'up', '10.0.0.7': 'up' });
  });
});

it('waits longer for a slow path, and then sends each request once', async () => {
  const world = scriptedPair();
  world.path.delayMs = 2500;
  const nms = await watch(world, { pollIntervalMs: 30 * SECOND });
  await nms.run(100 * SECOND);
  world.sent.clear();
  await nms.run(MINUTE);
  expect(world.sent.get('10.0.0.2')).toBe(2);
});
