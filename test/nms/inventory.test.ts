import { describe, expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { scriptedPair, scriptedWorld } from './scripted.ts';
import { MINUTE, SECOND, watch } from './support.ts';

const prefixes = (...texts: string[]) => ({ meshPrefixes: texts.map(Address.parse) });

describe('discovery', () => {
  it('follows neighbors at once, without waiting for their turn', async () => {
    const world = scriptedWorld();
    for (let n = 1; n <= 6; n++) world.add(`10.0.0.${n}`).sees(`10.0.0.${n < 6 ? n + 1 : 5}`, 'symmetric');
    const nms = await watch(world, { pollIntervalMs: MINUTE });
    await nms.run(SECOND);
    expect(Object.values(await nms.states())).toEqual(Array(6).fill('up'));
    expect(await nms.links()).toHaveLength(5);
  });

  it('draws routers without an agent from the seed, and probes them ever more rarely', async () => {
    const world = scriptedWorld();
    const seed = world.add('10.0.0.1').sees('10.0.0.2', 'symmetric');
    seed.advertised = [['10.0.0.2', '10.0.0.3']];
    const nms = await watch(world);
    await nms.run(10 * MINUTE);
    expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.2': 'unmanaged', '10.0.0.3': 'unmanaged' });
    expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2', '10.0.0.2 10.0.0.3']);
    expect((await nms.router('10.0.0.3')).neighbors).toMatchObject([{ state: 'symmetric', inMetric: 1024 }]);

    world.sent.clear();
    seed.advertised = [];
    await nms.run(5 * MINUTE);
    expect(world.sent.get('10.0.0.3')).toBeLessThanOrEqual(4);
    expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2']);
    expect(await nms.alerts()).toEqual([]);
  });

  it.each([
    ['10.0.0.0/16', ['192.0.2.1', 'fd00::9']],
    ['0.0.0.0/0', ['127.0.0.1', '169.254.0.9', '224.0.0.1']],
  ])('with the prefix %s, shows %j and sends them nothing', async (prefix, outsiders) => {
    const world = scriptedWorld();
    world.add('10.0.0.1').advertised = outsiders.map((outsider) => ['10.0.0.1', outsider]);
    const nms = await watch(world, prefixes(prefix));
    await nms.run(20 * SECOND);
    await nms.change(outsiders, 4000);
    expect((await nms.request('GET', `/routers/${outsiders[0]}/tables/routes`)).statusCode).toBe(502);
    expect([...world.sent.keys()]).toEqual(['10.0.0.1']);
    for (const outsider of outsiders) expect((await nms.router(outsider)).problem).toContain('meshPrefixes');
  });

  it('stops growing at maxRouters', async () => {
    const world = scriptedWorld();
    world.add('10.0.0.1').advertised = Array.from({ length: 50 }, (_, n) => ['10.0.0.1', `10.0.1.${n}`]);
    const nms = await watch(world, { maxRouters: 10 });
    await nms.run(20 * SECOND);
    expect(await nms.routers()).toHaveLength(10);
    expect(nms.log.filter((line) => line.includes('maxRouters'))).toHaveLength(1);
  });
});

describe('identity', () => {
  it.each([[['10.0.0.0/16']], [['fd00::/64']]])(
    'makes one router and one link of a dual-stack pair, inside %j',
    async (inside) => {
      const world = scriptedWorld();
      const near = world.add('10.0.0.1', 'fd00::1').sees('10.0.0.2', 'symmetric').sees('fd00::2', 'symmetric');
      world.add('10.0.0.2', 'fd00::2', '10.0.9.2').sees('10.0.0.1', 'symmetric').sees('fd00::1', 'symmetric');
      const nms = await watch(world, prefixes(...inside));
      await nms.run(10 * SECOND);
      expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.2': 'up' });
      expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2']);
      expect((await nms.router('FD00:0::2')).address).toBe('10.0.0.2');

      const score = async () =>
        (await nms.router('10.0.0.1')).neighbors.map(({ flapScore }) => Math.round(flapScore / 1000));
      near.sees('fd00::2', 'down', 'symmetric');
      await nms.run(6 * SECOND);
      expect(await score()).toEqual([0]);
      near.sees('fd00::2', 'down', 'symmetric').sees('10.0.0.2', 'down', 'symmetric');
      await nms.run(6 * SECOND);
      expect(await score()).toEqual([1]);
    },
  );

  it.each([
    [prefixes('10.0.0.0/16'), ['10.0.0.2', '10.0.0.3']],
    [prefixes('fd00::/64', '127.0.0.1/32'), ['fd00::2', 'fd00::3']],
    [prefixes('127.0.0.1/32'), ['10.0.0.2', '10.0.0.3', 'fd00::2', 'fd00::3']],
    [{ ...prefixes('10.0.0.0/16'), topologyFamilies: ['ipv6'] }, ['fd00::2', 'fd00::3']],
  ])('draws a dual-stack mesh without agents in the chosen families (%#)', async (settings, drawn) => {
    const world = scriptedWorld();
    world.add('10.0.0.1', 'fd00::1').advertised = ['10.0.0.', 'fd00::'].flatMap((net) => [
      [`${net}1`, `${net}2`],
      [`${net}2`, `${net}3`],
    ]);
    const nms = await watch(world, settings);
    await nms.run(20 * SECOND);
    expect(Object.keys(await nms.states()).sort()).toEqual(['10.0.0.1', ...drawn]);
  });

  it('names a seed by its originator, however many of its addresses are given', async () => {
    const world = scriptedWorld();
    world.add('10.0.0.1', '192.168.1.1', '192.168.2.1');
    const nms = await watch(world, { seeds: ['192.168.1.1', '192.168.2.1'].map(Address.parse) });
    await nms.run(2 * MINUTE);
    expect(await nms.states()).toEqual({ '10.0.0.1': 'up' });
  });

  it('keeps routers apart that share an address, also when one is silent', async () => {
    const { near, far, ...world } = scriptedPair();
    for (const router of [near, far]) router.addresses.push(Address.parse('10.0.53.53'));
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    near.silent = true;
    await nms.run(2 * MINUTE);
    expect(await nms.routers()).toMatchObject([
      { address: '10.0.0.1', name: 'near', state: 'unreachable' },
      { address: '10.0.0.2', name: 'far', state: 'up' },
    ]);
  });

  it('keeps the history of a router that gets a new originator address', async () => {
    const { near, far, ...world } = scriptedPair();
    far.addresses.push(Address.parse('10.0.9.2'));
    const nms = await watch(world);
    await nms.run(20 * SECOND);
    const [first] = await nms.samples('10.0.0.2');
    far.originator = Address.parse('10.0.0.7');
    far.addresses[0] = far.originator;
    near.sees('10.0.0.2', 'down');
    await nms.run(20 * SECOND);
    expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.7': 'up' });
    expect((await nms.samples('10.0.0.7'))[0]).toEqual(first);
  });

  it('reads a name and a place, and keeps control characters out', async () => {
    const { near, ...world } = scriptedPair();
    Object.assign(near, { name: 'Città\n<b>', location: '41.9, -12.5' });
    const nms = await watch(world);
    await nms.run(SECOND);
    expect(await nms.router('10.0.0.1')).toMatchObject({
      name: 'Città <b>',
      location: { latitude: 41.9, longitude: -12.5 },
      interfaces: [{ index: 3, name: 'wlan0', helloIntervalMs: 2000, helloHoldTimeMs: 6000 }],
    });
  });

  it('forgets a router on request, but only one that has left the mesh', async () => {
    const { near, far, ...world } = scriptedPair();
    const nms = await watch(world);
    const remove = async (address: string) => (await nms.request('DELETE', `/routers/${address}`)).statusCode;
    await nms.run(SECOND);
    expect([await remove('10.0.0.1'), await remove('10.0.0.2')]).toEqual([409, 409]);
    far.silent = true;
    near.sees('10.0.0.2', 'down');
    await nms.run(2 * MINUTE);
    expect(await remove('10.0.0.2')).toBe(204);
    await nms.run(2 * MINUTE);
    expect(await nms.states()).toEqual({ '10.0.0.1': 'up' });
    expect(await nms.alerts('open')).toEqual([]);
  });
});
