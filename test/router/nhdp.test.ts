import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../agent/limits.ts';
import { HELLO, LINK_STATUS, LOCAL_IF, OTHER_NEIGHB, octetTlv, timeTlvs } from '../../agent/nhdp/tlvs.ts';
import { MPR } from '../../agent/olsrv2/tlvs.ts';
import { encodeMessage, encodePacket } from '../../agent/wire/encode.ts';
import type { Message } from '../../agent/wire/message.ts';
import { decodeTime } from '../../agent/wire/time.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import {
  configOf,
  entry,
  gapsOf,
  hello,
  ip,
  lone,
  ME,
  metric,
  Node,
  range,
  status,
  tc,
  tlvValue,
  wire,
} from './harness.ts';

const PEER = '10.0.0.2';
const [LOST, SYMMETRIC, HEARD] = [0, 1, 2];

describe('link sensing', () => {
  it('goes from heard to symmetric to lost to gone, and says so at each step', () => {
    const { clock, me } = lone();
    const seen: string[] = [];
    me.router.nhdpEvents.neighbor.on((neighbor, _change, _previous, cause) => {
      seen.push(`${clock.now()} ${neighbor.originator} ${neighbor.state} ${cause}`);
    });
    const listed = () => tlvValue(me.messages(HELLO).at(-1), PEER, LINK_STATUS);

    me.hear(PEER, hello(PEER, { lists: [] }));
    clock.runFor(2000);
    expect(listed()).toBe(HEARD);
    me.hear(PEER, hello(PEER));
    clock.runFor(5999);
    expect([listed(), me.link(PEER)?.status]).toEqual([SYMMETRIC, 'symmetric']);
    clock.runFor(1001);
    expect([listed(), me.nhdp.neighborhood.lostNeighbors.tuples.size]).toEqual([LOST, 1]);
    clock.runFor(8000);
    expect([listed(), me.link(PEER), me.nhdp.neighborhood.lostNeighbors.tuples.size]).toEqual([
      undefined,
      undefined,
      0,
    ]);
    expect(seen).toEqual([`0 ${PEER} asymmetric hello`, `2000 ${PEER} symmetric hello`, `8000 ${PEER} down timeout`]);
  });

  it('drops symmetry and the 2-hop neighbors when the neighbor reports the link lost', () => {
    const { me } = lone();
    me.hear(PEER, hello(PEER, { lists: [ME, '10.0.0.3'] }));
    expect(me.link(PEER)?.twoHops.size).toBe(1);
    me.hear(PEER, hello(PEER, { lists: ['10.0.0.3'], entries: [entry(ME, status(LOST))] }));
    expect([me.link(PEER)?.status, me.link(PEER)?.twoHops.size]).toEqual(['heard', 0]);
  });

  it('removes a 2-hop neighbor that is reported lost at once, and one that goes unmentioned when it expires', () => {
    const { clock, me } = lone();
    const twoHops = () => [...(me.link(PEER)?.twoHops.keys() ?? [])].map(String);
    me.hear(PEER, hello(PEER, { lists: [ME, '10.0.0.3', '10.0.0.4'] }));
    clock.runFor(3000);
    me.hear(PEER, hello(PEER, { entries: [entry('10.0.0.3', octetTlv(OTHER_NEIGHB, LOST))] }));
    expect(twoHops()).toEqual(['10.0.0.4']);
    clock.runFor(3000);
    expect([twoHops(), me.link(PEER)?.status]).toEqual([[], 'symmetric']);
  });

  it('takes the sender from the datagram when a HELLO has no local address', () => {
    const { me } = lone();
    const tlvs = timeTlvs(6000, 2000);
    me.hear(PEER, { type: HELLO, addressLength: 4, tlvs, addresses: [entry(ME, status(HEARD))] });
    expect(me.link(PEER)).toMatchObject({ status: 'symmetric', neighbor: { originator: ip(PEER) } });
  });

  it('joins two neighbors that turn out to be one router, and follows its loss of an address', () => {
    const { me } = lone();
    me.hear(PEER, hello(PEER));
    me.hear('10.0.0.3', hello('10.0.0.3'));
    me.hear(PEER, hello(PEER, { entries: [entry('10.0.0.3', octetTlv(LOCAL_IF, 1))] }));
    const [neighbor, ...others] = me.nhdp.neighborhood.neighbors;
    expect([neighbor?.links.size, neighbor?.state, others]).toEqual([2, 'symmetric', []]);
    me.hear(PEER, hello(PEER));
    expect([me.link('10.0.0.3'), neighbor?.addresses]).toEqual([undefined, [ip(PEER)]]);
    expect([...me.nhdp.neighborhood.lostNeighbors.tuples.keys()]).toEqual([ip('10.0.0.3')]);
  });

  it('matches a neighbor that names its interface by a range', () => {
    const { me } = lone();
    me.hear('10.9.0.7', { ...hello('10.9.0.0/24'), originator: ip('10.9.0.7') });
    me.hear('10.9.0.7', tc('10.9.0.7', 1, ['10.0.0.9']));
    me.clock.runFor(100);
    expect(me.route('10.0.0.9')).toBe('10.9.0.7/2048');
  });
});

// The numbers are those of §7.7.4 in Herberg's thesis.
describe('the NHDP interoperability cases', () => {
  it('1: keeps 900 2-hop neighbors behind 30 neighbors', () => {
    const { clock, me } = lone();
    for (const one of range(30)) {
      me.hear(
        `10.1.${one}.1`,
        hello(`10.1.${one}.1`, { lists: [ME, ...range(30).map((two) => `10.2.${one}.${two}`)] }),
      );
    }
    clock.runFor(100);
    expect(me.nhdp.links().map((link) => link.twoHops.size)).toEqual(Array(30).fill(30));
    expect(me.olsrv2.routingSet.routes.size).toBe(930);
    expect(me.route('10.2.17.4')).toBe('10.1.17.1/2048');
  });

  it.each([
    ['IPv4', ME, (n: number) => `10.1.${n >> 8}.${n & 255}`],
    ['IPv6 that does not compress', 'fd00::1', (n: number) => `fd${(n % 250).toString(16).padStart(2, '0')}::${n + 2}`],
  ])('2: lists 260 neighbors in packets that fit the MTU, %s', (_name, own, addressOf) => {
    const { clock, me } = lone(configOf(own));
    const peers = range(260).map(addressOf);
    for (const peer of peers) me.hear(peer, hello(peer, { lists: [own] }));
    clock.runFor(500);
    const hellos = me.messages(HELLO);
    expect(peers.filter((peer) => !hellos.some((one) => tlvValue(one, peer, LINK_STATUS) === SYMMETRIC))).toEqual([]);
    expect(hellos.map((one) => tlvValue(one, own, LOCAL_IF))).toEqual(hellos.map(() => 0));
    expect(Math.max(...me.sent.map(({ octets }) => octets.length))).toBeLessThanOrEqual(1452);
  });

  it('3: survives damaged packets, and is clean again once they expire', () => {
    const { clock, me } = lone();
    const random = seededRandom(3);
    const lists = [ME, '10.0.0.3', '10.0.1.4'];
    const messages = [hello(PEER, { lists, selects: 3 }), tc('10.0.0.3', 5, ['10.0.0.7', PEER])].map(encodeMessage);
    const packet = encodePacket({ sequenceNumber: 1 }, messages);
    for (const round of range(6000)) {
      const chance = round % 2 ? 0.01 : 0.04;
      me.router.receive(
        1,
        ip(PEER),
        packet.map((octet) => (random() < chance ? randomBelow(random, 256) : octet)),
      );
      clock.runFor(20);
    }
    expect(me.router.dropCounts.size).toBeGreaterThan(8);
    me.router.configure({ parameters: { allInterfaces: { helloIntervalMs: 86_400_000 } } });
    clock.runFor(60 * 86_400_000);
    expect([me.nhdp.links(), me.nhdp.neighborhood.neighbors.size]).toEqual([[], 0]);
    expect([me.olsrv2.topology.routers.size, me.olsrv2.routingSet.routes.size]).toEqual([0, 0]);
  });

  const good = hello(PEER);
  const plus = (...entries: Message['addresses']) => hello(PEER, { entries });
  it.each<[string, Message, string]>([
    ['no VALIDITY_TIME', { ...good, tlvs: good.tlvs.slice(1) }, 'missing-tlv'],
    ['two VALIDITY_TIMEs', { ...good, tlvs: [...good.tlvs, octetTlv(1, 80)] }, 'repeated-tlv'],
    ['two INTERVAL_TIMEs', { ...good, tlvs: [...good.tlvs, octetTlv(0, 80)] }, 'repeated-tlv'],
    ['two MPR_WILLINGs', { ...good, tlvs: [...good.tlvs, octetTlv(7, 1)] }, 'repeated-tlv'],
    ['an empty time', { ...good, tlvs: [{ type: 1, typeExtension: 0, value: Uint8Array.of() }] }, 'bad-time'],
    ['a hop limit of 2', { ...good, hopLimit: 2 }, 'bad-header'],
    ['a hop count of 1', { ...good, hopCount: 1 }, 'bad-header'],
    ['IPv6 addresses', hello('fd00::2', { lists: [] }), 'wrong-family'],
    ['our address as its own', hello(PEER, { lists: [], entries: [entry(ME, octetTlv(LOCAL_IF, 1))] }), 'own-address'],
    ['a range that holds our address', plus(entry('10.0.0.0/8', octetTlv(LOCAL_IF, 1))), 'own-address'],
    ['our originator', { ...hello(PEER, { lists: [] }), originator: ip(ME) }, 'own-address'],
    ['a multicast address as its own', plus(entry('224.0.0.1', octetTlv(LOCAL_IF, 1))), 'bad-address'],
    ['THIS_IF and OTHER_IF', plus(entry(PEER, octetTlv(LOCAL_IF, 1))), 'conflicting-tlvs'],
    ['LOCAL_IF and LINK_STATUS', plus(entry(PEER, status(HEARD))), 'conflicting-tlvs'],
    ['two link statuses', plus(entry(ME, status(LOST))), 'conflicting-tlvs'],
    ['two metrics', plus(entry(ME, metric(7))), 'conflicting-tlvs'],
    ['an MPR that is only heard', plus(entry('10.0.0.3', status(HEARD), octetTlv(MPR, 1))), 'conflicting-tlvs'],
    [
      'its originator as a neighbor',
      { ...plus(entry('10.0.0.3', status(HEARD))), originator: ip('10.0.0.3') },
      'bad-address',
    ],
  ])('4: drops a HELLO with %s', (_name, message, reason) => {
    const { me } = lone();
    me.hear(PEER, message);
    expect([me.drops, me.nhdp.links()]).toEqual([{ [reason]: 1 }, []]);
  });

  it('4: ignores unknown values, type extensions and surplus octets (RFC 7188)', () => {
    const { me } = lone();
    const long = { type: LINK_STATUS, typeExtension: 0, value: Uint8Array.of(SYMMETRIC, 9) };
    const extended = { type: LOCAL_IF, typeExtension: 5, value: Uint8Array.of(0) };
    me.hear(PEER, plus(entry(ME, status(255), extended), entry('10.0.0.3', status(77)), entry('10.0.0.4', long)));
    expect([me.drops, me.link(PEER)?.status]).toEqual([{}, 'symmetric']);
    expect([...(me.link(PEER)?.twoHops.keys() ?? [])]).toEqual([ip('10.0.0.4')]);
  });

  it('5: keeps triggered HELLOs within HELLO_MIN_INTERVAL and HELLO_INTERVAL', () => {
    const { clock, me } = lone();
    for (const n of range(200)) {
      me.hear(`10.1.0.${n}`, hello(`10.1.0.${n}`));
      clock.runFor(50);
    }
    clock.runFor(120_000);
    const gaps = gapsOf(me.messages(HELLO).filter((one, n, all) => one.timeMs !== all[n - 1]?.timeMs));
    expect(Math.min(...gaps)).toBeCloseTo(500);
    const quiet = gapsOf(me.messages(HELLO, 40_000));
    expect([Math.min(...quiet) >= 1500, Math.max(...gaps) <= 2000, new Set(quiet).size]).toEqual([
      true,
      true,
      quiet.length,
    ]);
  });

  it('6: keeps the promised HELLO when the interval grows, and announces the new times in it', () => {
    const { clock, me } = lone();
    clock.runFor(10_000);
    const last = me.messages(HELLO).at(-1)?.timeMs ?? 0;
    me.router.configure({ parameters: { interfaces: { wlan0: { helloIntervalMs: 8000 } } } });
    clock.runFor(60_000);
    const hellos = me.messages(HELLO, last);
    const [promised = 0, ...later] = gapsOf(hellos);
    expect([promised <= 2000, Math.min(...later) >= 6000, Math.max(...later) <= 8000]).toEqual([true, true, true]);
    const times = [0, 1].map((type) => decodeTime(hellos[1]?.tlvs.find((tlv) => tlv.type === type)?.value[0] ?? 0));
    expect(times).toEqual([8000, 24_000]);
  });

  it('6: follows a shorter interval at once', () => {
    const { clock, me } = lone({ parameters: { allInterfaces: { helloIntervalMs: 60_000 } } });
    clock.runFor(20_000);
    me.router.configure({ parameters: { allInterfaces: { helloIntervalMs: 1000 } } });
    clock.runFor(5000);
    expect(me.messages(HELLO, 20_000).length).toBeGreaterThanOrEqual(5);
  });

  it('6: moves the expiry of lost links and neighbors with their hold times', () => {
    const { clock, me } = lone();
    me.hear(PEER, hello(PEER));
    clock.runFor(7000);
    me.router.configure({ parameters: { allInterfaces: { lHoldTimeMs: 2000 }, router: { nHoldTimeMs: 30_000 } } });
    clock.runFor(1000);
    expect([me.link(PEER), me.nhdp.neighborhood.lostNeighbors.tuples.get(ip(PEER))?.timeMs]).toEqual([
      undefined,
      36_000,
    ]);
  });

  it('6: refuses parameters that conflict, and keeps the old ones', () => {
    const { me } = lone();
    const parameters = { interfaces: { wlan0: { helloIntervalMs: 4000, hHoldTimeMs: 3000 } } };
    expect(() => me.router.configure({ parameters })).toThrow(/wlan0: REFRESH_INTERVAL \(4000 ms\).*H_HOLD_TIME/);
    expect(me.router.config.parameters).toEqual({});
  });

  it('7: follows addresses and interfaces that come and go', () => {
    const { clock, me } = lone();
    const peer = new Node(clock, configOf(PEER));
    const known = () => [...peer.nhdp.neighborhood.neighbors].flatMap(({ addresses }) => addresses.map(String)).sort();
    wire(me, peer);
    wire(me, peer, true, [2, 1]);
    me.router.configure(configOf(ME, `${ME} 10.0.1.1`, '10.0.2.1'));
    clock.runFor(4000);
    expect([known(), peer.nhdp.links().map((link) => link.status)]).toEqual([
      [ME, '10.0.1.1', '10.0.2.1'],
      ['symmetric', 'symmetric'],
    ]);
    me.router.configure(configOf(ME));
    expect(me.nhdp.local.removed.map(({ address }) => `${address}`)).toEqual(['10.0.1.1', '10.0.2.1']);
    clock.runFor(1000);
    expect([known(), peer.nhdp.links().length, peer.route('10.0.2.1')]).toEqual([[ME], 1, undefined]);
    clock.runFor(6000);
    expect([me.nhdp.local.removed, me.link(PEER)?.twoHops.size, me.drops]).toEqual([[], 0, {}]);
  });

  it('7: forgets a neighbor whose address becomes its own', () => {
    const { me } = lone();
    me.hear(PEER, hello(PEER));
    me.hear('10.0.0.3', hello('10.0.0.3', { lists: [ME, PEER] }));
    me.router.configure(configOf(ME, `${ME} ${PEER}`));
    expect([me.link(PEER), me.link('10.0.0.3')?.twoHops.size]).toEqual([undefined, 0]);
    expect(me.nhdp.neighborhood.lostNeighbors.tuples.size).toBe(0);
  });

  it('8: counts packets across the wrap of their sequence numbers, and not across a restart', () => {
    const { me } = lone();
    for (const sequenceNumber of [65_533, 65_534, 1, 1, 30_000]) me.hear(PEER, hello(PEER), { sequenceNumber });
    expect(me.link(PEER)?.reception).toMatchObject({ receivedPackets: 4, expectedPackets: 6 });
  });

  it('8: numbers its own packets without a gap, across the wrap', () => {
    const { clock, me } = lone({}, { random: () => 0.9999 });
    clock.runFor(20_000);
    const numbers = me.sent.map(({ packet }) => packet.sequenceNumber);
    expect(numbers).toEqual(numbers.map((_, n) => (65_529 + n) % 65_536));
    expect(numbers).toContain(0);
  });

  it('9: stores several IPv6 addresses on several interfaces', () => {
    const { me } = lone(configOf('fd00::1'));
    const entries = [
      ...['fd01::2', 'fe80::2'].map((address) => entry(address, octetTlv(LOCAL_IF, 0))),
      ...['fd02::2', 'fd03::2'].map((address) => entry(address, octetTlv(LOCAL_IF, 1))),
    ];
    me.hear('fe80::2', hello('fd00::2', { lists: ['fd00::1'], entries }));
    const link = me.link('fe80::2');
    expect(link?.addresses.map(String).sort()).toEqual(['fd00::2', 'fd01::2', 'fe80::2']);
    expect(link?.neighbor.addresses.map(String).sort()).toEqual(['fd00::2', 'fd01::2', 'fd02::2', 'fd03::2']);
  });
});

describe('link quality', () => {
  const hysteresis = { allInterfaces: { hystAccept: 0.8, hystReject: 0.5 } };

  /** HELLOs every 2 s, of which every `step`th packet number arrives. */
  function listen(me: Node, state: { sequenceNumber: number }, count: number, step: number) {
    for (const _ of range(count)) {
      state.sequenceNumber += step;
      me.hear(PEER, hello(PEER, { lists: [ME, '10.0.0.3'] }), state);
      me.clock.runFor(2000);
    }
  }

  it('never rejects a link at the default thresholds', () => {
    const { me } = lone();
    listen(me, { sequenceNumber: 0 }, 100, 10);
    expect(me.link(PEER)?.status).toBe('symmetric');
    expect(me.link(PEER)?.quality).toBeLessThan(0.15);
  });

  it('holds a poor link out until it is good again, keeping its 2-hop tuples unused (RFC 7466)', () => {
    const { me } = lone({ parameters: hysteresis });
    const changes: string[] = [];
    me.router.nhdpEvents.link.on((link, _change, _previous, cause) => changes.push(`${link.status} ${cause}`));
    const state = { sequenceNumber: 0 };
    listen(me, state, 100, 4);
    expect([me.link(PEER)?.twoHops.size, me.route('10.0.0.3')]).toEqual([1, undefined]);
    expect(tlvValue(me.messages(HELLO).at(-1), PEER, LINK_STATUS)).toBe(LOST);
    listen(me, state, 12, 1);
    expect([(me.link(PEER)?.quality ?? 0) > 0.5, me.link(PEER)?.status]).toEqual([true, 'lost']);
    listen(me, state, 12, 1);
    expect(me.route('10.0.0.3')).toBe(`${PEER}/2048`);
    expect(changes).toEqual(['symmetric hello', 'lost link-quality', 'symmetric link-quality']);
  });

  it('does not mention a pending link until it has proved itself', () => {
    const { me } = lone({ parameters: { allInterfaces: { ...hysteresis.allInterfaces, initialQuality: 0.3 } } });
    const state = { sequenceNumber: 0 };
    listen(me, state, 15, 1);
    expect(me.link(PEER)?.status).toBe('pending');
    expect(me.messages(HELLO).some((one) => tlvValue(one, PEER, LINK_STATUS) !== undefined)).toBe(false);
    listen(me, state, 10, 1);
    expect(me.link(PEER)?.status).toBe('symmetric');
  });

  it('applies new thresholds at once, and frees the link when they are taken back', () => {
    const { me } = lone();
    listen(me, { sequenceNumber: 0 }, 50, 4);
    me.router.configure({ parameters: hysteresis });
    expect(me.link(PEER)?.status).toBe('lost');
    me.router.configure({ parameters: {} });
    expect(me.link(PEER)?.status).toBe('symmetric');
  });

  it('notices overdue HELLOs without waiting for the next, and does not count them twice', () => {
    const { clock, me } = lone();
    const message = { ...hello(PEER), tlvs: [...timeTlvs(60_000, 2000), octetTlv(7, 0x77)] };
    me.hear(PEER, message, { sequenceNumber: 1 });
    clock.runFor(8000);
    expect(me.link(PEER)?.quality).toBeCloseTo((15 / 16) ** 3);
    me.hear(PEER, message, { sequenceNumber: 5 });
    expect(me.link(PEER)?.quality).toBeCloseTo((15 / 16) ** 4 + 1 / 16);
  });
});

describe('caps', () => {
  it('refuses links beyond the cap, and still serves those that it has', () => {
    const { me } = lone();
    const addressOf = (n: number) => `10.1.${n >> 8}.${n & 255}`;
    for (const n of range(LIMITS.linksPerInterface + 5)) me.hear(addressOf(n), hello(addressOf(n), { lists: [] }));
    me.hear(addressOf(0), hello(addressOf(0)));
    expect([me.nhdp.links().length, me.drops]).toEqual([LIMITS.linksPerInterface, { 'set-full': 5 }]);
    expect(me.link(addressOf(0))?.status).toBe('symmetric');
  });

  it('bounds what one neighbor can put into the 2-Hop Set', () => {
    const { me } = lone();
    for (const high of range(20))
      me.hear(PEER, hello(PEER, { lists: [ME, ...range(250).map((n) => `10.2.${high}.${n}`)] }));
    expect([me.link(PEER)?.twoHops.size, me.drops]).toEqual([LIMITS.twoHopTuplesPerLink, { 'set-full': 4 }]);
  });
});
