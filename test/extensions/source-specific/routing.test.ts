import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SourceSpecific } from '../../../agent/extensions/source-specific/source-specific.ts';
import { CAPABLE, readNetworks } from '../../../agent/extensions/source-specific/tlvs.ts';
import { wantedRoutes } from '../../../agent/linux/kernel/wanted.ts';
import { GATEWAY, TC } from '../../../agent/olsrv2/tlvs.ts';
import { decodeMessage, decodePacket } from '../../../agent/wire/decode.ts';
import { randomBelow, seededRandom } from '../../../core/random.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { configOf, entry, hello, ip, metric, Node, range, tc, wire } from '../../router/harness.ts';
import { describeWith, shared } from '../../support/needs.ts';
import { readPcap } from '../../support/pcap.ts';

/** `'::/0 from fd00:a::/48'`, or without `from` a plain network. */
function networkOf(text: string, cost = 1) {
  const [network, source] = text.split(' from ').map(ip);
  return { network, source, distance: 1, metric: cost };
}

/** Router n is fd00::n. `offers` has each gateway's networks. */
function meshOf(links: string, offers: Record<number, string[]>, incapable: number[] = []) {
  const clock = new VirtualClock();
  const pairs = links.split(' ').map((link) => link.split('-').map(Number));
  const nodes = new Map<number, Node>();
  for (const n of new Set(pairs.flat())) {
    const networks = (offers[n] ?? []).map((text) => networkOf(text));
    const extensions = incapable.includes(n) ? [] : [new SourceSpecific(networks.filter(({ source }) => source))];
    const attachedNetworks = networks.filter(({ source }) => !source);
    nodes.set(n, new Node(clock, { ...configOf(`fd00::${n}`), attachedNetworks }, { extensions }));
  }
  for (const [a, b] of pairs) wire(nodes.get(a), nodes.get(b));
  clock.runFor(15_000);
  /** The routers that a packet visits. It ends at the first that comes twice. */
  const trace = (start: number, destination: string, source: string) => {
    const path = [start];
    while (new Set(path).size === path.length) {
      const { router } = nodes.get(path.at(-1));
      const extension = SourceSpecific.of(router);
      const route = extension ? extension.routeFor(ip(destination), ip(source)) : router.routeTo(ip(destination));
      if (!route) break;
      path.push(Number(`${route.nextHop}`.slice('fd00::'.length)));
    }
    return path;
  };
  return { clock, nodes, trace };
}

const choicesOf = ({ router }: Node) =>
  SourceSpecific.of(router)
    .choices.map(({ network, source, gateway, state }) => `${network} from ${source} ${gateway} ${state}`)
    .sort();

const kernelOf = ({ router }: Node, isTaken = () => false) =>
  wantedRoutes(router, { ownAddresses: [], isTaken }).map(({ target, path }) => `${target} ${path}`);

describe('a mesh that routes by source', () => {
  it('matches the destination first, and then the source', () => {
    const { trace } = meshOf('1-2 1-3 1-4 1-5 1-6', {
      2: ['::/0'],
      3: ['::/0 from fd00:a::/32'],
      4: ['::/0 from fd00:a:1::/48', 'fd00:50::/64 from fd00:b::/48', 'fd00:50::/64 from fd00:c::/48'],
      5: ['fd00:50::/48'],
      6: ['fd00:50::/64'],
    });
    const exit = (destination: string, source: string) => trace(1, destination, source).at(-1);
    expect(['fd00:9::1', 'fd00:a::1', 'fd00:a:1::1'].map((source) => exit('2001:db8::1', source))).toEqual([2, 3, 4]);
    expect(['fd00:a::1', 'fd00:b::1', 'fd00:c::1'].map((source) => exit('fd00:50::1', source))).toEqual([6, 4, 4]);
    expect(exit('fd00:50:0:1::1', 'fd00:a:1::1')).toBe(5);
  });

  it('takes the nearer of two gateways, and the other when that one is cut off', () => {
    const offer = ['::/0 from fd00:a::/48'];
    const { clock, nodes } = meshOf('1-2 1-3 3-4', { 2: offer, 4: offer });
    expect(choicesOf(nodes.get(1))).toEqual([`${offer} fd00::2 routed`, `${offer} fd00::4 standby`]);
    expect(choicesOf(nodes.get(2))).toEqual([`${offer} fd00::2 local`, `${offer} fd00::4 standby`]);
    wire(nodes.get(1), nodes.get(2), false);
    clock.runFor(7000);
    expect(choicesOf(nodes.get(1))).toEqual([`${offer} fd00::2 unreachable`, `${offer} fd00::4 routed`]);
    SourceSpecific.of(nodes.get(4).router).offer([]);
    clock.runFor(10_000);
    expect(choicesOf(nodes.get(1))).toEqual([]);
  });

  it('keeps its TCs valid where an offer shares its address with a network or a neighbor', () => {
    const { clock, nodes, trace } = meshOf('1-2 2-3', { 2: ['fd00:a::/48'] });
    const offers = ['::/0 from fd00:a::/48', '::/0 from fd00::1'].map((text) => networkOf(text, 77));
    SourceSpecific.of(nodes.get(2).router).offer(offers);
    clock.runFor(20_000);
    expect(nodes.get(3).drops).toEqual({});
    expect([trace(3, '2001:db8::1', 'fd00:a::1'), trace(3, '2001:db8::1', 'fd00::1')]).toEqual(Array(2).fill([3, 2]));
    expect(trace(3, 'fd00::1', 'fd00::3')).toEqual([3, 2, 1]);
  });
});

describe('a mesh in which some routers lack the extension', () => {
  const offers = { 1: ['::/0'], 4: ['::/0 from fd00:a::/48'] };

  it('leads around them', () => {
    const { nodes, trace } = meshOf('1-2 2-3 3-4 2-5 5-6 6-4', offers, [3]);
    expect(trace(2, '2001:db8::1', 'fd00:a::1')).toEqual([2, 5, 6, 4]);
    expect(trace(3, '2001:db8::1', 'fd00:a::1')).toEqual([3, 2, 5, 6, 4]);
    expect(SourceSpecific.of(nodes.get(2).router).incapableRouters).toBe(1);
    expect(nodes.get(3).drops).toEqual({});
  });

  it('falls back on the plain route where there is no way around', () => {
    const { nodes, trace } = meshOf('1-2 2-3 3-4', offers, [3]);
    expect(trace(2, '2001:db8::1', 'fd00:a::1')).toEqual([2, 1]);
    expect(choicesOf(nodes.get(2))).toEqual(['::/0 from fd00:a::/48 fd00::4 unreachable']);
  });

  it.each(range(5))('has no loop in random mesh %i', (seed) => {
    const random = seededRandom(seed);
    const any = (count = 10) => 1 + randomBelow(random, count);
    const links = range(13).map((n) => (n < 9 ? [n + 2, any(n + 1)] : [n - 2, any(n - 3)]).join('-'));
    const offers = {};
    const texts = ['::/0', '::/0 from fd00:a::/32', '::/0 from fd00:a:1::/48', 'fd00:50::/64 from fd00:a::/32'];
    for (const text of [...texts, ...texts.slice(1)]) {
      const gateway = any();
      offers[gateway] = [...new Set([...(offers[gateway] ?? []), text])];
    }
    const { trace } = meshOf(links.join(' '), offers, [any(), any(), any()]);
    const paths = range(10).flatMap((n) =>
      ['2001:db8::1', 'fd00:50::1'].flatMap((to) => ['fd00:a::1', 'fd00:a:1::1'].map((from) => trace(n + 1, to, from))),
    );
    expect(paths.filter((path) => new Set(path).size < path.length)).toEqual([]);
    expect(paths.some((path) => path.length > 2)).toBe(true);
  });
});

describe("a neighbor's TCs", () => {
  const gateway = (extension: number) => ({ type: GATEWAY, typeExtension: extension, value: Uint8Array.of(1) });
  const from = (...octets: number[]) => ({ type: 224, typeExtension: 0, value: Uint8Array.from(octets) });
  const defaultFrom = (n: number) => entry(`fd00:${n}::/48`, gateway(2), metric(1));

  function listener() {
    const clock = new VirtualClock();
    const extension = new SourceSpecific();
    const me = new Node(clock, configOf('fd00::1 10.0.0.1', 'fd00::1 10.0.0.1'), { extensions: [extension] });
    me.hear('fd00::2', hello('fd00::2', { lists: ['fd00::1'], validityMs: 600_000 }));
    const hear = (ansn: number, addresses, part?: true) => {
      me.hear('fd00::2', tc('fd00::2', ansn, [], { addresses, part }));
      clock.runFor(200);
    };
    return { clock, me, extension, hear, sources: () => extension.choices.map(({ source }) => `${source}`).sort() };
  }

  it('are renewed by repeats, replaced when complete, and added to when split', () => {
    const { clock, hear, sources } = listener();
    for (const _ of range(4)) {
      hear(1, [defaultFrom(1), defaultFrom(2)]);
      clock.runFor(10_000);
    }
    expect(sources()).toEqual(['fd00:1::/48', 'fd00:2::/48']);
    hear(2, [defaultFrom(2), defaultFrom(3)]);
    clock.runFor(10_000);
    hear(3, [defaultFrom(4), entry('fd00:3::/48', gateway(2))], true);
    expect(sources()).toEqual(['fd00:2::/48', 'fd00:4::/48']);
    clock.runFor(6000);
    expect(sources()).toEqual(['fd00:4::/48']);
  });

  it.each([
    ['no source', entry('fd00:50::/64', gateway(1), metric(1))],
    ['an empty source', entry('fd00:50::/64', gateway(1), metric(1), from())],
    ['a short source', entry('fd00:50::/64', gateway(1), metric(1), from(48, 0xfd, 0))],
    ['a source of 129 bits', entry('fd00:50::/64', gateway(1), metric(1), from(129, ...Array(17).fill(1)))],
    ['every source', entry('::/0', gateway(2), metric(1))],
    ['a multicast source', entry('ff02::/16', gateway(2), metric(1))],
    ['a link-local destination', entry('fe80::/64', gateway(1), metric(1), from(8, 0xfd))],
    ['two metrics', entry('fd00:5::/48', gateway(2), metric(1), metric(2))],
  ])('lose only the network with %s', (_name, bad) => {
    const { extension, hear, sources } = listener();
    hear(1, [bad, defaultFrom(1)]);
    expect([sources(), extension.refused]).toEqual([['fd00:1::/48'], 1]);
  });

  it('fill no more than the cap, and can be replaced at it', () => {
    const { extension, hear, sources } = listener();
    hear(1, range(260).map(defaultFrom));
    expect([sources().length, extension.refused]).toEqual([256, 4]);
    hear(2, [defaultFrom(999)]);
    expect(sources()).toEqual(['fd00:999::/48']);
  });

  it('mean nothing in IPv4, where the router does not claim to route by source', () => {
    const { clock, me, sources } = listener();
    me.hear('10.0.0.2', hello('10.0.0.2', { selects: 3 }));
    me.hear('10.0.0.2', tc('10.0.0.2', 1, [], { addresses: [entry('10.7.0.0/16', gateway(2), metric(1))] }));
    clock.runFor(2000);
    expect([sources(), me.route('10.7.0.1'), me.route('192.0.2.1')]).toEqual([[], undefined, undefined]);
    expect(me.messages(TC).at(-1).tlvs).not.toContainEqual(CAPABLE);
  });
});

describe("the kernel's routes", () => {
  const via = (n: number) => `via fd00::${n} dev wlan0 onlink`;
  const bySource = (lines: string[]) => lines.filter((line) => line.includes(' from ')).sort();

  it('repeat a plain route for both halves of all sources, where a route by source would hide it', () => {
    const { nodes } = meshOf('1-2 1-3', { 2: ['fd00:50::/64', '::/0'], 3: ['fd00:50::/64 from fd00:b::/48'] });
    expect(bySource(kernelOf(nodes.get(1)))).toEqual([
      `fd00:50::/64 from 8000::/1 ${via(2)}`,
      `fd00:50::/64 from ::/1 ${via(2)}`,
      `fd00:50::/64 from fd00:b::/48 ${via(3)}`,
    ]);
    expect(bySource(kernelOf(nodes.get(1), () => true))).toEqual([]);
  });

  it("leave a gateway's own sources to its uplink", () => {
    const { nodes } = meshOf('1-2', { 1: ['::/0 from fd00:a:4000::/34'], 2: ['::/0 from fd00:a::/32'] });
    expect(bySource(kernelOf(nodes.get(1)))).toEqual([
      `::/0 from fd00:a:8000::/33 ${via(2)}`,
      `::/0 from fd00:a::/34 ${via(2)}`,
    ]);
  });
});

describeWith({ shared: ['olsrd2'] }, "olsrd2's capture c-attached", () => {
  const interfaces = ['b-a', 'b-c'];
  const captures = interfaces.map((name) => readPcap(shared('olsrd2', `c-attached.${name}.pcap`)));

  it('gives the kernel routes that olsrd2 had', () => {
    const state = JSON.parse(readFileSync(shared('olsrd2', 'c-attached.state.json'), 'utf8'));
    const startMs = Math.min(...captures.map(([first]) => first.timeMs));
    const clock = new VirtualClock();
    const addresses = [1, 2].map((link) => `10.1.${link}.2 fd00:${link}::2 fe80::ff:fe00:${link}02`);
    const b = new Node(clock, configOf('10.255.0.2 fd00:ff::2', ...addresses), { extensions: [new SourceSpecific()] });
    captures.forEach((packets, position) => {
      for (const { timeMs, source, payload } of packets) {
        clock.at(timeMs - startMs, () => b.router.receive(position + 1, source, payload));
      }
    });
    clock.runUntil(1000 * state.takenAtUnix - startMs);
    const theirs = Object.entries<string[]>(state.kernelRoutes).flatMap(([family, lines]) =>
      lines.map((line) => line.replace('default', family === 'ipv4' ? '0.0.0.0/0' : '::/0').split(/ src| metric/)[0]),
    );
    const ours = kernelOf(b).map((line) => line.replace(/wlan(\d)( onlink)?/, (_, index) => interfaces[index]));
    // olsrd2 makes no route to its neighbors' interface addresses.
    const comparable = ours.filter((line) => !/^(10\.1\.|fd00:\d::)/.test(line));
    expect(comparable.sort()).toEqual(theirs.sort());
    expect(theirs.filter((line) => line.includes(' from '))).toHaveLength(2);
    expect([b.drops, SourceSpecific.of(b.router).incapableRouters]).toEqual([{}, 0]);
  });

  it('holds the TLVs that we send for the same networks', () => {
    const messages = captures[1].flatMap(({ payload }) => decodePacket(payload).frames.map(decodeMessage));
    const theirs = messages.findLast(({ type, originator }) => type === TC && originator === ip('fd00:ff::4'));
    const extension = new SourceSpecific(readNetworks(theirs, 0).networks);
    const clock = new VirtualClock();
    const d = new Node(clock, configOf('fd00:ff::4'), { extensions: [extension] });
    clock.runFor(5000);
    const text = ({ type, typeExtension, value }) => `${type}.${typeExtension}=${[...value]}`;
    const bySource = ({ addresses }) =>
      addresses
        .filter(({ tlvs }) => tlvs.some(({ type, typeExtension }) => type === GATEWAY && typeExtension > 0))
        .map(({ address, tlvs }) => `${address} ${tlvs.map(text).sort()}`)
        .sort();
    const [ours] = d.messages(TC);
    expect([bySource(ours), bySource(ours).length]).toEqual([bySource(theirs), 2]);
    for (const { tlvs } of [ours, theirs]) expect(tlvs.map(text)).toContain('7.2=');
  });
});
