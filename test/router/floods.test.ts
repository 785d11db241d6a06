import { expect, it } from 'vitest';
import { LIMITS } from '../../agent/limits.ts';
import { HELLO, LOCAL_IF, octetTlv } from '../../agent/nhdp/tlvs.ts';
import { TC } from '../../agent/olsrv2/tlvs.ts';
import { encodeMessage, encodePacket } from '../../agent/wire/encode.ts';
import type { Message } from '../../agent/wire/message.ts';
import { encodeInParts } from '../../agent/wire/split.ts';
import { Address } from '../../core/address.ts';
import { seededRandom } from '../../core/random.ts';
import { configOf, entry, hello, ip, lone, ME, range, tc } from './harness.ts';

const PEER = '10.0.0.2';
const otherIf = (address: string) => entry(address, octetTlv(LOCAL_IF, 1));

/** 60 kB that stand for one address 51,000 times, each time with four TLVs. Merged naively, that takes minutes. */
function withCopies(message: Message) {
  const block = [255, 0x80, 4, 10, 7, 7, 7, 0, 8, ...range(4).flatMap((n) => [200 + n, 0])];
  const padding = { type: 200, typeExtension: 0, value: new Uint8Array(56_000) };
  const start = encodeMessage({ ...message, tlvs: [...message.tlvs, padding] });
  const octets = Buffer.concat([start, ...range(200).map(() => Uint8Array.from(block))]);
  octets.writeUInt16BE(octets.length, 2);
  return encodePacket({}, [octets]);
}

it('reads a HELLO and a TC that repeat one address without end', () => {
  const { clock, me } = lone();
  me.router.receive(1, ip(PEER), withCopies(hello(PEER)));
  me.router.receive(1, ip(PEER), withCopies(tc(PEER, 1, ['10.0.0.3'])));
  clock.runFor(100);
  expect([me.drops, me.route('10.0.0.3')]).toEqual([{}, `${PEER}/2048`]);
});

it('splits more addresses than one message can hold, for jumbo frames too', () => {
  const random = seededRandom(1);
  const entries = range(4500).map(() => ({
    address: Address.of(Uint8Array.from(range(16), () => 256 * random())),
    tlvs: [],
  }));
  const parts = encodeInParts(() => ({ type: HELLO, addressLength: 16, tlvs: [], addresses: [] }), entries, 9000);
  expect(Math.max(...parts.map(({ length }) => length))).toBeLessThanOrEqual(9000);
  expect(parts.length).toBeLessThanOrEqual(9);
});

it('bounds the addresses of all neighbors together, and still serves those that it has', () => {
  const { me } = lone();
  const helloOf = (n: number) =>
    hello(`10.1.${n}.0`, { entries: range(127).map((k) => otherIf(`10.1.${n}.${k + 1}`)) });
  for (const n of [...range(40), 0]) me.hear(`10.1.${n}.0`, helloOf(n));
  expect([me.nhdp.links().length * 128, me.drops]).toEqual([LIMITS.neighborAddresses, { 'set-full': 8 }]);
});

it('bounds the address ranges of neighbors, which are slow to match', () => {
  const { me } = lone();
  const helloOf = (n: number, count: number) =>
    hello(`10.1.0.${n}`, { entries: range(count).map((k) => otherIf(`11.${n}.${k}.0/24`)) });
  me.hear('10.1.0.99', helloOf(99, LIMITS.rangesPerNeighbor + 1));
  for (const n of range(40)) me.hear(`10.1.0.${n}`, helloOf(n, LIMITS.rangesPerNeighbor));
  expect(me.nhdp.links().length * LIMITS.rangesPerNeighbor).toBe(LIMITS.neighborRanges);
  expect(me.link('10.1.0.99')).toBeUndefined();
});

it('reads a bounded number of messages from a packet, and never sends more in one', () => {
  const { interfaces = [] } = configOf(ME);
  const { clock, me } = lone({ interfaces: interfaces.map((one) => ({ ...one, mtu: 9000 })) });
  me.hear(PEER, hello(PEER, { selects: 1 }));
  for (const high of range(2)) {
    const messages = range(200).map((n) => encodeMessage(tc(`10.2.${high}.${n}`, 1, [])));
    me.router.receive(1, ip(PEER), encodePacket({}, messages));
  }
  clock.runFor(1000);
  expect([me.messages(TC).length, me.drops]).toEqual([2 * LIMITS.messagesPerPacket, { 'set-full': 2 }]);
  expect(Math.max(...me.sent.map(({ packet }) => packet.frames.length))).toBe(LIMITS.messagesPerPacket);
});

it('stops waking up for a neighbor that promised rapid HELLOs and fell silent', () => {
  const { clock, me } = lone();
  const message = hello(PEER, { validityMs: 600_000 });
  message.tlvs[1] = octetTlv(0, 0);
  me.hear(PEER, message);
  clock.runFor(300_000);
  expect(me.link(PEER)?.reception.overdueHellos).toBe(256);
});

it('recalculates less often as its sets grow', () => {
  const { clock, me } = lone();
  for (const high of range(16)) {
    const addresses = range(250).map((n) => `10.2.${high}.${n}`);
    me.hear(PEER, hello(PEER, { lists: [ME, ...addresses] }));
    me.hear(PEER, tc(PEER, 1, addresses, { part: true }));
  }
  let recalculations = 0;
  me.router.olsrv2Events.routesRecalculated.on(() => recalculations++);
  for (const n of range(40)) {
    me.hear(PEER, hello(PEER, { willingness: 0x71 + (n % 2) }));
    clock.runFor(25);
  }
  expect(recalculations).toBeLessThan(10);
  expect(me.route('10.2.15.249')).toBe(`${PEER}/2048`);
});

it('knows which ranges hold one of its many attached networks', () => {
  const networks = range(50).map((n) => ip(`20.0.${5 * n}.0/24`));
  const { me } = lone({ attachedNetworks: networks.map((network) => ({ network, distance: 1, metric: 1 })) });
  const ranges = range(256).flatMap((n) => [22, 23, 24, 25].map((length) => ip(`20.0.${n}.9/${length}`)));
  expect(ranges.map((one) => me.olsrv2.local.partiallyOwns(one))).toEqual(
    ranges.map((one) => networks.some((network) => one.contains(network))),
  );
});

it('plans HELLOs early enough for a timer that a flood holds up', () => {
  const { clock, me } = lone({}, { latenessMs: 150 });
  clock.runFor(600_000);
  const timesMs = me.messages(HELLO).map(({ timeMs }) => timeMs);
  const gapsMs = timesMs.slice(1).map((timeMs, n) => timeMs - (timesMs[n] ?? 0));
  expect(Math.min(...gapsMs)).toBeCloseTo(1505, -1);
  expect(Math.max(...gapsMs)).toBeCloseTo(1845, -1);
});
