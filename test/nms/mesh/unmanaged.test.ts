/** Routers without an agent, seen only through the others' topology tables. */
import { describe, expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import type { LinkDetail, LinksAvailability, Topology } from '../../../nms/http/api.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { scriptedPair, scriptedWorld } from '../scripted.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import type { Watcher } from './truth.ts';

const tcs = (text: string) =>
  text.split(' ').map((pair) => pair.split('>').map((n) => `10.0.0.${n}`) as [string, string]);
const outages = async (nms: Watcher, a: number, b: number) =>
  (await nms.get<LinkDetail>(`/links/${at(a)}/${at(b)}`)).outages;
const past = async (nms: Watcher, n: number) => (await nms.router(at(n))).states.map(({ state }) => state);

/** The seed has the neighbors 2 and 3, which both reach 4. */
async function watchDiamond(advertised: string) {
  const world = scriptedWorld();
  const seed = world.add('10.0.0.1').sees('10.0.0.2', 'symmetric').sees('10.0.0.3', 'symmetric');
  const nms = await watch(world, { meshPrefixes: [world.home] });
  const advertise = async (text: string, forMs: number) => {
    seed.advertised = text ? tcs(text) : [];
    await nms.run(forMs);
  };
  await advertise(advertised, 10 * SECOND);
  return { nms, seed, advertise };
}

describe('a link between routers without an agent', () => {
  it('alerts if it keeps breaking', async () => {
    const lab = startLab(meshOf('1-2 2-3 3-4'), { home: at(1) });
    const nms = await watch(lab, { meshPrefixes: [at(1)] });
    await nms.run(20 * SECOND);
    flap(lab.mesh, at(2), at(3), { downMs: 30 * SECOND, upMs: 20 * SECOND, times: 3 });
    await nms.run(160 * SECOND);
    expect(await outages(nms, 2, 3)).toMatchObject(Array(3).fill({ cause: 'withdrawn', backAt: expect.any(String) }));
    expect(await outages(nms, 3, 4)).toEqual([]);
    const flapping = (await nms.alerts()).filter(({ kind }) => kind === 'neighbor-flapping');
    expect(flapping).toMatchObject([{ routers: ['10.0.0.2', '10.0.0.3'] }]);
    expect(await past(nms, 4)).toEqual(Array(3).fill(['unmanaged', 'gone']).flat());
  });

  it('has a metric for the way back once a TC gives one, and the worse of the two as its cost', async () => {
    const { nms, seed, advertise } = await watchDiamond('2>4');
    const link = async () => (await nms.get<Topology>('/topology')).links.find(({ target }) => target === '10.0.0.4');
    expect(await link()).toMatchObject({ cost: 1024, properties: { targetToSourceMetric: null } });
    seed.reverseMetric = 4096;
    await advertise('2>4', 70 * SECOND);
    expect(await link()).toMatchObject({
      cost: 4096,
      properties: { sourceToTargetMetric: 1024, targetToSourceMetric: 4096 },
    });
  });

  it('is not scored when MPRs change, even with a moment between the old and the new', async () => {
    const { nms, advertise } = await watchDiamond('2>4');
    for (const mpr of [3, 2, 3, 2, 3, 2]) {
      await advertise('', 5 * SECOND);
      await advertise(`${mpr}>4`, 20 * SECOND);
    }
    expect([await outages(nms, 2, 4), await outages(nms, 3, 4), await past(nms, 4), await nms.alerts()]).toEqual([
      [],
      [],
      [],
      [],
    ]);
  });

  it('is not observed while it is merely not advertised, but while it is lost', async () => {
    const { nms, advertise } = await watchDiamond('2>4');
    const figures = async (query = '') => {
      const { links } = await nms.get<LinksAvailability>(`/reports/availability/links?router=10.0.0.4${query}`);
      return links.find(({ a, b }) => [a.address, b.address].includes('10.0.0.2'));
    };
    await advertise('3>4', MINUTE);
    await advertise('2>4', 20 * SECOND);
    const before = await figures();
    expect(before?.observedMs).toBeGreaterThan(20 * SECOND);
    expect(before?.observedMs).toBeLessThan(40 * SECOND);
    expect(await figures('&from=2026-01-01T00:00:30Z&to=2026-01-01T00:01:00Z')).toBeUndefined();
    await advertise('', 30 * SECOND);
    await advertise('2>4', 20 * SECOND);
    expect(await figures()).toMatchObject({ outages: 1, observedMs: (before?.observedMs ?? 0) + 50 * SECOND });
  });

  it('is scored when only a detour is left', async () => {
    const { nms, advertise } = await watchDiamond('2>4 3>5 4>5');
    await advertise('3>5 5>4', 20 * SECOND);
    expect(await outages(nms, 2, 4)).toMatchObject([{ cause: 'withdrawn', backAt: null, seenBy: [] }]);
    expect(await past(nms, 4)).toEqual([]);
  });

  it("goes once, and at once, although a dead router's TC lingers", async () => {
    const { nms, advertise } = await watchDiamond('2>4 4>2 4>5 5>4');
    await advertise('4>2 4>5 5>4', 20 * SECOND);
    expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2', '10.0.0.1 10.0.0.3']);
    const { goneSince } = await nms.router(at(4));
    expect(goneSince).toMatch(/T00:00:1\d/);
    await nms.run(280 * SECOND);
    await advertise('', 30 * SECOND);
    expect([(await outages(nms, 2, 4)).length, await outages(nms, 4, 5), await past(nms, 4)]).toEqual([
      1,
      [],
      ['gone'],
    ]);
  });
});

it('draws the mesh from another router while the seed is down, and no longer once that is back', async () => {
  const { near, far, ...world } = scriptedPair();
  far.sees('10.0.0.3', 'symmetric');
  near.advertised = tcs('2>3 3>4');
  far.advertised = tcs('3>4 4>5');
  const nms = await watch(world);
  await nms.run(30 * SECOND);
  expect(await nms.links()).not.toContain('10.0.0.4 10.0.0.5');
  near.silent = true;
  await nms.run(2 * MINUTE);
  expect(await nms.links()).toEqual(expect.arrayContaining(['10.0.0.3 10.0.0.4', '10.0.0.4 10.0.0.5']));
  expect([await past(nms, 4), await outages(nms, 3, 4)]).toEqual([[], []]);
  near.silent = false;
  await nms.run(MINUTE);
  expect(await nms.links()).not.toContain('10.0.0.4 10.0.0.5');
});
