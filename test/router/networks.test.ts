import { describe, expect, it } from 'vitest';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { describeWith } from '../support/needs.ts';
import { complaintsOfTshark } from '../support/pcap.ts';
import { configOf, ip, Node, range, wire } from './harness.ts';

/** Dual-stack routers 1 to n, joined by point-to-point links whose ends are all fe80::1 and fe80::2. */
function dualStack(count: number, links: [number, number][]) {
  const clock = new VirtualClock();
  const ends = (n: number) => links.flatMap((link, l) => (link.includes(n) ? [{ l, side: link.indexOf(n) + 1 }] : []));
  const nodes = range(count + 1).map((n) => {
    const interfaces = ends(n).map(({ l, side }) => `10.1.${l}.${side} fe80::${side}`);
    return new Node(clock, n === 0 ? {} : configOf(`10.255.0.${n} fd00:ff::${n}`, ...interfaces));
  });
  const node = (n: number) => nodes[n] as Node;
  const setLink = (l: number, up: boolean) => {
    const [a = 0, b = 0] = links[l] ?? [];
    const [aIndex = 0, bIndex = 0] = [a, b].map((n) => ends(n).findIndex((end) => end.l === l) + 1);
    wire(node(a), node(b), up, [aIndex, bIndex]);
  };
  for (const l of links.keys()) setLink(l, true);
  /** The interface and hop count of the routes in both families. */
  const ways = (from: number, to: number) =>
    [`10.255.0.${to}`, `fd00:ff::${to}`].map((address) => {
      const route = node(from).router.routeTo(ip(address));
      return route && `${route.iface.name} ${route.hops}`;
    });
  return { clock, node, setLink, ways };
}

const line = (count: number) =>
  dualStack(
    count,
    range(count - 1).map((n) => [n + 1, n + 2]),
  );
const diamond = () =>
  dualStack(4, [
    [1, 2],
    [1, 3],
    [2, 4],
    [3, 4],
  ]);

describe('routers with several interfaces and both families', () => {
  it('routes along a line within seconds of a cold start, to interface addresses too', () => {
    const { clock, node, ways } = line(5);
    clock.runFor(6000);
    expect([ways(1, 5), ways(5, 1), ways(3, 5)]).toEqual([
      ['wlan0 4', 'wlan0 4'],
      ['wlan0 4', 'wlan0 4'],
      ['wlan1 2', 'wlan1 2'],
    ]);
    expect([node(1).route('10.1.3.2'), node(1).route('fd00:ff::5')]).toEqual(['10.1.0.2/4096', 'fe80::2/4096']);
    expect(range(5).map((n) => node(n + 1).drops)).toEqual(Array(5).fill({}));
  });

  it('keeps apart two neighbors that have one link-local address on different links', () => {
    const { clock, node, ways } = diamond();
    clock.runFor(6000);
    const { router } = node(1);
    expect([...router.stacks.ipv6.nhdp.neighborhood.neighbors].map((one) => `${router.nameOf(one)}`).sort()).toEqual([
      '10.255.0.2',
      '10.255.0.3',
    ]);
    expect([ways(1, 2), ways(1, 3)]).toEqual([
      ['wlan0 1', 'wlan0 1'],
      ['wlan1 1', 'wlan1 1'],
    ]);
  });

  it.each([2, 3])('reroutes at once when router %i says goodbye', (leaver) => {
    const { clock, node, ways } = diamond();
    clock.runFor(20_000);
    node(leaver).router.sayGoodbye();
    node(leaver).router.stop();
    clock.runFor(50);
    const other = `wlan${3 - leaver} 2`;
    expect([ways(1, 4), ways(4, 1)]).toEqual([
      [other, other],
      [other, other],
    ]);
    clock.runFor(3000);
    expect(ways(1, leaver)).toEqual([undefined, undefined]);
  });

  it.each([0, 1])('reroutes within H_HOLD_TIME and a triggered TC after link %i is cut silently', (link) => {
    const { clock, setLink, ways } = diamond();
    clock.runFor(20_000);
    setLink(link, false);
    clock.runFor(7300);
    const other = `wlan${1 - link} 2`;
    expect([ways(1, 4), ways(4, 1)]).toEqual([
      [other, other],
      [other, other],
    ]);
  });

  it('moves to the second of two parallel links without losing the neighbor', () => {
    const { clock, node, setLink, ways } = dualStack(2, [
      [1, 2],
      [1, 2],
    ]);
    clock.runFor(6000);
    const states: string[] = [];
    node(1).router.nhdpEvents.neighbor.on(({ state }) => states.push(state));
    for (const link of [0, 1]) {
      setLink(link, false);
      clock.runFor(7000);
      expect(ways(1, 2)).toEqual([`wlan${1 - link} 1`, `wlan${1 - link} 1`]);
      setLink(link, true);
      clock.runFor(7000);
    }
    expect(states).toEqual([]);
  });

  it('works with willingness 15 everywhere', () => {
    const { clock, node, ways } = line(5);
    for (const n of range(5))
      node(n + 1).router.configure({ parameters: { router: { willFlooding: 15, willRouting: 15 } } });
    clock.runFor(10_000);
    expect(ways(1, 5)).toEqual(['wlan0 4', 'wlan0 4']);
  });

  it('follows a new originator address', () => {
    const { clock, node } = line(5);
    clock.runFor(10_000);
    node(4).router.configure({ originators: [ip('10.255.0.44'), ip('fd00:ff::4')] });
    clock.runFor(6000);
    expect(['10.255.0.44', '10.255.0.5', '10.255.0.4'].map((to) => node(1).route(to))).toEqual([
      '10.1.0.2/3072',
      '10.1.0.2/4096',
      undefined,
    ]);
  });

  it('stops and starts OLSRv2 while NHDP goes on', () => {
    const { clock, node, ways } = line(3);
    const { router } = node(2);
    const run = (olsrv2: boolean) => {
      router.configure({ interfaces: router.config.interfaces.map((one) => ({ ...one, olsrv2 })) });
      clock.runFor(5000);
      return [
        ways(1, 3)[0],
        ways(2, 3)[0],
        node(2)
          .nhdp.links()
          .map((link) => link.status),
      ];
    };
    clock.runFor(10_000);
    expect(run(false)).toEqual([undefined, undefined, ['symmetric', 'symmetric']]);
    expect(run(true)).toEqual(['wlan0 2', 'wlan1 1', ['symmetric', 'symmetric']]);
  });

  it('leaves no timer, route or packet behind when it stops', () => {
    const { clock, node } = line(4);
    clock.runFor(20_000);
    const sent = range(4).map((n) => node(n + 1).sent.length);
    for (const n of range(4)) node(n + 1).router.stop();
    const timers: number[] = [];
    const at = clock.at.bind(clock);
    clock.at = (timeMs, action) => {
      timers.push(timeMs);
      return at(timeMs, action);
    };
    clock.runFor(100_000);
    expect([timers, range(4).map((n) => node(n + 1).sent.length)]).toEqual([[], sent]);
    expect(node(1).olsrv2.routingSet.routes.size).toBe(0);
  });
});

describeWith({ programs: ['tshark'] }, "tshark on the routers' packets", () => {
  it('finds nothing malformed', () => {
    const { clock, node, setLink } = line(4);
    const attachedNetworks = range(400).map((n) => ({
      network: ip(`fd00:${n}:${n}::/64`),
      distance: 1,
      metric: n + 1,
    }));
    node(4).router.configure({ attachedNetworks });
    clock.runFor(10_000);
    setLink(0, false);
    clock.runFor(10_000);
    node(2).router.sayGoodbye();
    const packets = node(2).sent.map(({ timeMs, octets }) => ({ timeMs, payload: octets, source: ip('10.0.0.2') }));
    expect(packets.length).toBeGreaterThan(50);
    expect(complaintsOfTshark(packets)).toEqual([]);
  });
});
