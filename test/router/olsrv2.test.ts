import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../agent/limits.ts';
import { HELLO, octetTlv, timeTlvs, wordOf, wordTlv } from '../../agent/nhdp/tlvs.ts';
import { isNewer, SequenceNumbers } from '../../agent/olsrv2/sequence.ts';
import { CONT_SEQ_NUM, GATEWAY, MPR, NBR_ADDR_TYPE, TC } from '../../agent/olsrv2/tlvs.ts';
import type { Message, Tlv } from '../../agent/wire/message.ts';
import { encodeTimeValue } from '../../agent/wire/time.ts';
import {
  configOf,
  entry,
  gapsOf,
  hello,
  ip,
  lone,
  ME,
  metric,
  type Node,
  range,
  status,
  tc,
  tlvValue,
} from './harness.ts';

const [A, B, FAR] = ['10.0.0.2', '10.0.0.3', '10.0.0.9'];
const FOREVER = { validityMs: 3_600_000 };
const ansnTlv = (message?: Message) => message?.tlvs.find((tlv) => tlv.type === CONT_SEQ_NUM) as Tlv;
const advertised = (me: Node, from: string) =>
  [...(me.olsrv2.topology.routers.get(ip(from))?.router.keys() ?? [])].map(String).sort();

/** A router with A as its symmetric neighbor. */
function withNeighbor(selects = 0, ...setUp: Parameters<typeof lone>) {
  const { clock, me } = lone(...setUp);
  me.hear(A, hello(A, { ...FOREVER, selects }));
  return { clock, me };
}

// The numbers are those of §7.7.5 in Herberg's thesis. Case 4 is random-meshes.test.ts.
describe('the OLSRv2 interoperability cases', () => {
  it('1: selects the more willing neighbor, and follows a change', () => {
    const { clock, me } = lone();
    const select = (a: number, b: number) => {
      me.hear(A, hello(A, { lists: [ME, FAR], willingness: a }));
      me.hear(B, hello(B, { lists: [ME, FAR], willingness: b }));
      clock.runFor(1100);
      return [A, B].map((neighbor) => tlvValue(me.messages(HELLO).at(-1), neighbor, MPR) ?? 0);
    };
    expect(select(0x44, 0x33)).toEqual([3, 0]);
    expect(select(0x44, 0x55)).toEqual([0, 3]);
    expect(select(0x55, 0x55)).toEqual([0, 3]);
    expect(select(0x93, 0x39)).toEqual([1, 2]);
    expect(select(0xff, 0xff)).toEqual([3, 3]);
    expect(select(0x00, 0x00)).toEqual([0, 0]);
    expect(me.route(FAR)).toBeUndefined();
  });

  it('2: adds from an incomplete TC, and removes only for a complete one', () => {
    const { me } = withNeighbor();
    me.hear(A, tc(A, 1, ['10.0.1.1', '10.0.1.2']));
    me.hear(A, tc(A, 2, ['10.0.1.3'], { part: true }));
    expect(advertised(me, A)).toEqual(['10.0.1.1', '10.0.1.2', '10.0.1.3']);
    me.hear(A, tc(A, 3, ['10.0.1.2']));
    expect(advertised(me, A)).toEqual(['10.0.1.2']);
  });

  it('2: lets what only an incomplete TC said expire, though the complete one is repeated', () => {
    const { clock, me } = withNeighbor();
    me.hear(A, tc(A, 1, ['10.0.1.1']));
    me.hear(A, tc(A, 1, ['10.0.1.2'], { part: true }));
    for (const _ of range(4)) {
      clock.runFor(5000);
      me.hear(A, tc(A, 1, ['10.0.1.1']));
    }
    expect(advertised(me, A)).toEqual(['10.0.1.1']);
    clock.runFor(15_100);
    expect([me.olsrv2.topology.routers.size, me.route('10.0.1.1')]).toEqual([0, undefined]);
  });

  it('3: follows an ANSN across its wrap, and ignores one from before', () => {
    const { me } = withNeighbor();
    me.hear(A, tc(A, 65_535, ['10.0.1.1']));
    me.hear(A, tc(A, 0, ['10.0.1.2']));
    me.hear(A, tc(A, 65_534, ['10.0.1.3']));
    expect([advertised(me, A), me.drops]).toEqual([['10.0.1.2'], { 'stale-ansn': 1 }]);
  });

  it('3: wraps its own numbers', () => {
    const { clock, me } = withNeighbor(
      3,
      {},
      { sequenceNumbers: new SequenceNumbers({ message: 65_535, ansn: 65_535 }) },
    );
    clock.runFor(1000);
    me.hear(B, hello(B, { selects: 3 }));
    clock.runFor(1500);
    expect(me.messages(TC).map((one) => [one.sequenceNumber, wordOf(ansnTlv(one))])).toEqual([
      [65_535, 65_535],
      [0, 0],
    ]);
  });
});

describe('receiving TCs', () => {
  const good = tc(FAR, 1, ['10.0.1.1']);
  const naming = (address: string, ...tlvs: Tlv[]) => ({ ...good, addresses: [entry(address, ...tlvs, metric(9))] });
  const byHops = { type: 1, typeExtension: 0, value: encodeTimeValue([{ upToHops: 2, ms: 4000 }], 64_000) };

  it.each<[string, Message, string]>([
    ['no originator', { ...good, originator: undefined }, 'bad-header'],
    ['no sequence number', { ...good, sequenceNumber: undefined }, 'bad-header'],
    ['no VALIDITY_TIME', { ...good, tlvs: good.tlvs.slice(1) }, 'missing-tlv'],
    ['times by hops but no hop count', { ...good, hopCount: undefined, tlvs: [byHops, ansnTlv(good)] }, 'bad-time'],
    ['no ANSN', { ...good, tlvs: timeTlvs(15_000, 5000) }, 'missing-tlv'],
    ['two ANSNs', { ...good, tlvs: [...good.tlvs, wordTlv(CONT_SEQ_NUM, 1, 1)] }, 'repeated-tlv'],
    ['a short ANSN', { ...good, tlvs: [...timeTlvs(15_000, 5000), octetTlv(CONT_SEQ_NUM, 1)] }, 'bad-tlv'],
    ['a range as an originator', naming('10.0.1.0/24', octetTlv(NBR_ADDR_TYPE, 1)), 'bad-address'],
    ['loopback as routable', naming('127.0.0.1', octetTlv(NBR_ADDR_TYPE, 2)), 'bad-address'],
    ['its own originator', naming(FAR, octetTlv(GATEWAY, 1)), 'bad-address'],
    ['two metrics', naming('10.0.1.1', octetTlv(NBR_ADDR_TYPE, 1), metric(8)), 'conflicting-tlvs'],
    ['two distances', naming('10.5.0.0/16', octetTlv(GATEWAY, 1), octetTlv(GATEWAY, 2)), 'conflicting-tlvs'],
    ['a neighbor that is a network', naming('10.0.1.1', octetTlv(GATEWAY, 1), octetTlv(9, 1)), 'conflicting-tlvs'],
  ])('drops a TC with %s, does not forward it, and still takes the true one', (_name, message, reason) => {
    const { clock, me } = withNeighbor(1);
    me.hear(A, message);
    clock.runFor(1000);
    expect([me.drops, me.olsrv2.topology.routers.size, me.messages(TC)]).toEqual([{ [reason]: 1 }, 0, []]);
    me.hear(A, good);
    expect(advertised(me, FAR)).toEqual(['10.0.1.1']);
  });

  it('takes the validity time for its own distance', () => {
    const { me } = withNeighbor();
    const expiry = (hopCount: number) => {
      me.hear(A, tc(FAR, 1, [], { hopCount, tlvs: [byHops, ansnTlv(good)] }));
      return me.olsrv2.topology.routers.get(ip(FAR))?.timeMs;
    };
    expect([expiry(1), expiry(2), expiry(0)]).toEqual([4000, 64_000, 4000]);
  });

  it('ignores a TC from a link that is not symmetric', () => {
    const { me } = lone();
    me.hear(A, hello(A, { lists: [] }));
    me.hear(A, good);
    expect(me.olsrv2.topology.routers.size).toBe(0);
  });

  it('routes to the nearest gateway, by longest prefix, and never to a network of its own', () => {
    const attachedNetworks = [{ network: ip('10.7.0.0/16'), distance: 1, metric: 1 }];
    const { clock, me } = withNeighbor(0, { attachedNetworks });
    const gateway = (from: string, cost: number, ...networks: string[]) =>
      me.hear(
        from,
        tc(from, cost, [], { addresses: networks.map((n) => entry(n, octetTlv(GATEWAY, 2), metric(cost))) }),
      );
    me.hear(B, hello(B));
    gateway(A, 50, '0.0.0.0/0', '10.5.0.9/16', '10.7.0.0/16', '224.0.0.0/8');
    gateway(B, 20, '0.0.0.0/0');
    clock.runFor(100);
    expect([me.route('10.5.1.1'), me.route('10.6.1.1')]).toEqual([`${A}/1074`, `${B}/1044`]);
    expect([...me.olsrv2.routingSet.routes.keys()].map(String).sort()).toEqual(['0.0.0.0/0', A, B, '10.5.0.0/16']);
    expect(me.router.routeTo(ip('10.6.1.1'))?.hops).toBe(3);
    gateway(B, 90, '0.0.0.0/0');
    clock.runFor(100);
    expect(me.route('10.6.1.1')).toBe(`${A}/1074`);
  });

  it('bounds what one router can put into the topology', () => {
    const { me } = withNeighbor();
    for (const high of range(21))
      me.hear(
        A,
        tc(
          FAR,
          1,
          range(250).map((n) => `10.2.${high}.${n}`),
          { part: true },
        ),
      );
    expect([advertised(me, FAR).length, me.drops]).toEqual([LIMITS.topologyTuplesPerRouter / 2, { 'set-full': 1 }]);
  });
});

describe('forwarding', () => {
  it('forwards once for a selector, on every interface, within F_MAXJITTER', () => {
    const { clock, me } = withNeighbor(1, configOf(ME, ME, '10.0.1.1'));
    me.hear('10.0.0.4', hello('10.0.0.4', { lists: [] }));
    const message = tc(FAR, 1, [B], { hopLimit: 9, hopCount: 3 });
    me.hear(A, message);
    me.hear(A, message);
    clock.runFor(500);
    expect(
      me
        .messages(TC)
        .map(({ index, hopLimit, hopCount }) => [index, hopLimit, hopCount])
        .sort(),
    ).toEqual([
      [1, 8, 4],
      [2, 8, 4],
    ]);
  });

  it('does not send a TC back over an interface whose only link it came by', () => {
    const { clock, me } = withNeighbor(1, configOf(ME, ME, '10.0.1.1'));
    me.hear(A, tc(FAR, 1, [B], { hopLimit: 9, hopCount: 3 }));
    clock.runFor(500);
    expect(me.messages(TC).map(({ index }) => index)).toEqual([2]);
  });

  it.each<[string, number, Partial<Message>, number?]>([
    ['from a neighbor that has not selected it', 0, {}],
    ['at its hop limit', 1, { hopLimit: 1 }],
    ['with no hop limit', 1, { hopLimit: undefined }],
    ['after 255 hops', 1, { hopCount: 255 }],
    ['when it is never willing', 1, {}, 0],
  ])('processes but does not forward a TC %s', (_name, selects, more, willFlooding) => {
    const { clock, me } = withNeighbor(selects, { parameters: { router: { willFlooding } } });
    me.hear(A, tc(FAR, 1, [B], more));
    clock.runFor(1000);
    expect([me.messages(TC), advertised(me, FAR)]).toEqual([[], [B]]);
  });

  it('does not let a damaged copy of a TC that it has processed stand in for the true one', () => {
    const { clock, me } = withNeighbor(0, configOf(ME, ME, '10.0.1.1'));
    const selector = '10.0.1.2';
    const entries = [entry('10.0.1.1', status(1), metric(1024), octetTlv(MPR, 1))];
    me.hear(selector, hello(selector, { lists: [], entries }), { index: 2 });
    const good = tc(FAR, 1, [B]);
    me.hear(A, good);
    me.hear(selector, { ...good, tlvs: timeTlvs(15_000, 5000) }, { index: 2 });
    me.hear(selector, good, { index: 2 });
    clock.runFor(500);
    expect([me.messages(TC).map((one) => one.tlvs.length), me.drops]).toEqual([[3], { 'missing-tlv': 1 }]);
  });

  it('knows its own TCs under a former originator address', () => {
    const { clock, me } = withNeighbor(1, configOf('10.255.0.1', ME));
    me.router.configure({ originators: [ip('10.255.0.2')] });
    me.hear(A, tc('10.255.0.1', 1, [B]));
    expect([me.olsrv2.topology.routers.size, me.drops]).toEqual([0, {}]);
    clock.runFor(30_000);
    expect(me.olsrv2.local.formerOriginators).toEqual([]);
  });

  it('moves the expiry of a former originator address with O_HOLD_TIME', () => {
    const { me } = lone(configOf('10.255.0.1', ME));
    me.router.configure({ originators: [ip('10.255.0.2')] });
    me.router.configure({ parameters: { router: { oHoldTimeMs: 5000 } } });
    expect(me.olsrv2.local.formerOriginators).toEqual([{ address: ip('10.255.0.1'), timeMs: 5000 }]);
  });
});

describe('sending TCs', () => {
  it('is silent until selected, then periodic, then empty for A_HOLD_TIME', () => {
    const { clock, me } = withNeighbor();
    clock.runFor(20_000);
    expect(me.messages(TC)).toEqual([]);
    me.hear(A, hello(A, { ...FOREVER, selects: 2 }));
    clock.runFor(60_000);
    expect(me.messages(TC)[0]?.timeMs).toBeLessThan(20_600);
    const gaps = gapsOf(me.messages(TC, 25_000));
    expect([Math.min(...gaps) >= 4500, Math.max(...gaps) <= 5000]).toEqual([true, true]);
    const before = me.messages(TC).at(-1);
    expect(tlvValue(before, A, NBR_ADDR_TYPE)).toBe(3);

    me.hear(A, hello(A, FOREVER));
    clock.runFor(60_000);
    const after = me.messages(TC, 80_001);
    expect(after.map((one) => one.addresses)).toEqual([[], [], []]);
    expect(isNewer(wordOf(ansnTlv(after[0])), wordOf(ansnTlv(before)))).toBe(true);
  });

  it('keeps TC_MIN_INTERVAL under a storm of changes', () => {
    const { clock, me } = lone();
    for (const n of range(300)) {
      me.hear(A, hello(A, { lists: [], entries: [entry(ME, status(1), metric(n + 1), octetTlv(MPR, 2))] }));
      clock.runFor(100);
    }
    expect(Math.min(...gapsOf(me.messages(TC)))).toBeCloseTo(1250);
  });

  it('splits what does not fit into incomplete TCs with one ANSN', () => {
    const networks = range(1300).map((n) => `fd00:${n.toString(16)}:${(n * 7919) % 9999}::/48`);
    const attachedNetworks = networks.map((network) => ({ network: ip(network), distance: 1, metric: 1 }));
    const { clock, me } = lone({ ...configOf('fd00::1'), attachedNetworks });
    clock.runFor(600);
    const parts = me.messages(TC);
    expect(parts.flatMap((part) => part.addresses.map(({ address }) => `${address}`)).sort()).toEqual(
      networks.map((network) => `${ip(network)}`).sort(),
    );
    expect(new Set(parts.map((part) => `${ansnTlv(part).typeExtension} ${wordOf(ansnTlv(part))}`)).size).toBe(1);
    expect([ansnTlv(parts[0]).typeExtension, new Set(parts.map((part) => part.sequenceNumber)).size]).toEqual([
      1,
      parts.length,
    ]);
    expect(Math.max(...me.sent.map(({ octets }) => octets.length))).toBeLessThanOrEqual(1452);
  });

  it('never seems to go back in one family, however many ANSNs the other takes', () => {
    const sequenceNumbers = new SequenceNumbers({ message: 0, ansn: 0 });
    const { clock, me } = withNeighbor(3, {}, { sequenceNumbers });
    for (const _ of range(40)) {
      clock.runFor(5000);
      for (const _ of range(1000)) sequenceNumbers.take('ansn');
    }
    me.hear(B, hello(B, { selects: 3 }));
    clock.runFor(2000);
    const ansns = [...new Set(me.messages(TC).map((one) => wordOf(ansnTlv(one))))];
    expect(ansns.slice(1).filter((ansn, before) => !isNewer(ansn, ansns[before]))).toEqual([]);
    expect(ansns.length).toBeLessThan(12);
  });

  it('carries its numbers on after a crash', () => {
    let saved = { message: 65_000, ansn: 7 };
    const run = (durationMs: number) => {
      const sequenceNumbers = new SequenceNumbers(saved, (start) => {
        saved = start;
      });
      const { clock, me } = withNeighbor(3, { parameters: { router: { tcIntervalMs: 100 } } }, { sequenceNumbers });
      clock.runFor(durationMs);
      return me.messages(TC);
    };
    const last = run(150_000).at(-1);
    const [first] = run(1000);
    expect(isNewer(first?.sequenceNumber ?? 0, last?.sequenceNumber ?? 0)).toBe(true);
    expect(isNewer(wordOf(ansnTlv(first)), wordOf(ansnTlv(last)))).toBe(true);
  });
});

describe('link metrics', () => {
  it('keeps a link without a metric from being symmetric', () => {
    const { me } = lone();
    me.hear(A, hello(A, { lists: [], entries: [entry(ME, status(2))] }));
    expect(me.link(A)?.status).toBe('heard');
  });

  it('does not route over a neighbor that speaks NHDP alone', () => {
    const { clock, me } = lone();
    me.hear(A, { ...hello(A), tlvs: timeTlvs(6000, 2000) });
    clock.runFor(100);
    expect([me.link(A)?.status, me.route(A)]).toEqual(['symmetric', undefined]);
  });

  it('forgets all metrics and routes when the kind of metric changes', () => {
    const { clock, me } = withNeighbor();
    me.hear(A, tc(A, 1, [FAR]));
    clock.runFor(100);
    me.router.configure({ parameters: { router: { linkMetricType: 224 } } });
    me.hear(A, hello(A));
    expect([me.link(A)?.status, me.olsrv2.routingSet.routes.size, me.olsrv2.topology.routers.size]).toEqual([
      'heard',
      0,
      0,
    ]);
  });
});
