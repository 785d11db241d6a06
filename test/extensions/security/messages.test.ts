/** What is on the wire: olsrd2's ICVs, ours, and copies of ours that have been tampered with. */
import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { Keyring } from '../../../agent/extensions/router-admittance/keyring.ts';
import { Security, type SecuritySettings } from '../../../agent/extensions/security/security.ts';
import { HELLO } from '../../../agent/nhdp/tlvs.ts';
import { TC } from '../../../agent/olsrv2/tlvs.ts';
import { decodeMessage } from '../../../agent/wire/decode.ts';
import { encodeMessage, encodePacket } from '../../../agent/wire/encode.ts';
import { TLV } from '../../../agent/wire/flags.ts';
import type { Message } from '../../../agent/wire/message.ts';
import { ICV, TIMESTAMP } from '../../../agent/wire/seal.ts';
import { encodeInParts } from '../../../agent/wire/split.ts';
import { randomBelow, seededRandom } from '../../../core/random.ts';
import { labKey, labSecurity } from '../../../lab/scenarios/security.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { configOf, entry, hello, ip, lone, ME, Node, range, tc, wire } from '../../router/harness.ts';
import { describeWith, shared } from '../../support/needs.ts';
import { complaintsOfTshark, readPcap } from '../../support/pcap.ts';
import { sharedKeys } from './support.ts';

const PEER = '10.0.0.2';
const ICV_FLAGS = 15;
const secured = (settings: SecuritySettings) => ({ extensions: [new Security(settings)] });

describeWith({ shared: ['olsrd2'] }, "olsrd2's captures", () => {
  function replay(name: string, settings: SecuritySettings) {
    const captures = ['b-a', 'b-c'].map((iface) => readPcap(shared('olsrd2', `${name}.${iface}.pcap`)));
    const startMs = Math.min(...captures.map(([first]) => first.timeMs));
    const clock = new VirtualClock();
    const security = new Security(settings);
    const addresses = [1, 2].map((link) => `10.1.${link}.2 fd00:${link}::2 fe80::ff:fe00:${link}02`);
    const b = new Node(clock, configOf('10.255.0.2 fd00:ff::2', ...addresses), { extensions: [security] });
    captures.forEach((packets, position) => {
      for (const { timeMs, source, payload } of packets) {
        clock.at(timeMs - startMs, () => b.router.receive(position + 1, source, payload));
      }
    });
    clock.runUntil(50_000);
    const routes = ['10.255.0.4', 'fd00:ff::4'].map((address) => b.router.routeTo(ip(address))?.hops);
    return { b, routes, protection: security.state.protections.sharedKey };
  }

  it.each(['d-icv-message', 'd-icv-packet'])('verifies every ICV of %s, and none under another key', (name) => {
    const { b, routes, protection } = replay(name, sharedKeys('example-mesh-key'));
    expect([b.drops, routes, protection.verified > 100]).toEqual([{}, [2, 2], true]);
    const other = replay(name, sharedKeys('example-mesh-kez'));
    expect([Object.keys(other.b.drops), other.protection.verified]).toEqual([['bad-signature'], 0]);
  });

  it('verifies the TCs of d-icv-srcaddr, but not its HELLOs, whose ICVs leave out the address length', () => {
    const { b, protection } = replay('d-icv-srcaddr', {
      ...sharedKeys('example-mesh-key'),
      acceptUnsigned: ['sharedKey'],
    });
    // Two neighbors send a HELLO in each of two families about every 2 s.
    const hellos = 2 * 2 * 20;
    expect([b.drops, protection.verified > 20, [...protection.refusals.keys()]]).toEqual([{}, true, ['bad-signature']]);
    expect(protection.refusals.get('bad-signature').tolerated).toBeGreaterThan(hellos);
  });
});

it.each([true, false])('signs a HELLO as RFC 7182 §12.2.2 says, with coversSource %s', (coversSource) => {
  const keys = [{ secret: 'a mesh key', id: 'k1', signs: true }];
  const { clock, me } = lone({}, secured({ sharedKey: { keys, coversSource } }));
  clock.runFor(1000);
  const [message] = me.messages(HELLO);
  const [icv, timestamp] = message.tlvs;
  const header = Buffer.from('\x03\x03\x02k1');
  const rest = encodeMessage({ ...message, tlvs: message.tlvs.slice(1) });
  const input = Buffer.concat([Buffer.from(coversSource ? [4, 10, 0, 0, 1] : []), header, rest]);
  const value = Uint8Array.from([...header, ...createHmac('sha256', 'a mesh key').update(input).digest()]);
  expect(icv).toEqual({ type: ICV, typeExtension: coversSource ? 2 : 1, value });
  expect([timestamp.type, timestamp.typeExtension, Buffer.from(timestamp.value).readUInt32BE()]).toEqual([
    TIMESTAMP,
    1,
    Date.UTC(2026, 0, 1) / 1000,
  ]);
});

describe.each(['sharedKey', 'routerAdmittance'] as const)('under %s', (level) => {
  /** Router 10.0.0.2 is scripted, and selects this one as its MPR. */
  function meet() {
    const { clock, me } = lone({}, secured(labSecurity(level, ip(ME))));
    const peer = new Node(clock, { originators: [ip(PEER)] }, secured(labSecurity(level, ip(PEER))));
    const seal = (message: Message) =>
      peer.router.guards.seal(encodeMessage(message), message.type === HELLO ? ip(PEER) : undefined);
    const hear = (message: Uint8Array, sequenceNumber?: number, source = PEER) =>
      me.router.receive(1, ip(source), encodePacket({ sequenceNumber }, [message]));
    const greeting = seal(hello(PEER, { selects: 3 }));
    hear(greeting, 1);
    const forwarded = () => me.messages(TC).filter(({ originator }) => originator === ip(PEER));
    return { clock, me, seal, hear, greeting, forwarded };
  }

  it('lets no changed copy of a TC shut out the true one', () => {
    const { clock, me, seal, hear, forwarded } = meet();
    const message = seal(tc(PEER, 1, ['10.0.0.3']));
    // No ICV covers the hop fields, nor the flags of its own TLV, whose lowest bit is reserved.
    const uncovered = [8, 9, ICV_FLAGS];
    for (const position of range(message.length).filter((one) => !uncovered.includes(one))) {
      hear(message.map((octet, at) => (at === position ? octet ^ 1 : octet)));
    }
    clock.runFor(1000);
    expect([me.route('10.0.0.3'), forwarded()]).toEqual([undefined, []]);
    hear(message);
    clock.runFor(1000);
    expect([me.route('10.0.0.3'), forwarded().length]).toEqual([`${PEER}/2048`, 1]);
  });

  it('forwards no forged duplicate of a TC that it has processed', () => {
    const { clock, seal, hear, forwarded } = meet();
    const message = tc(PEER, 1, ['10.0.0.3']);
    hear(seal({ ...message, hopLimit: 1 }));
    hear(encodeMessage({ ...message, addresses: [] }));
    // The next router could not decode this one.
    hear(seal(message).map((octet, at) => (at === ICV_FLAGS ? octet | TLV.hasSingleIndex : octet)));
    hear(seal(message));
    clock.runFor(1000);
    expect(forwarded().map(({ addresses }) => addresses.length)).toEqual([1]);
  });

  it('refuses a HELLO from another source than the one it was signed for', () => {
    const { me, hear, greeting } = meet();
    hear(greeting, 2, '10.0.0.66');
    expect([me.drops, me.link(PEER).source]).toEqual([{ 'bad-signature': 1 }, ip(PEER)]);
  });

  it("lets no packet's sequence number spoil a link's quality", () => {
    const { me, hear, greeting } = meet();
    for (const step of range(10)) {
      hear(encodeMessage(hello(PEER, { lists: [] })), 400 * step + 200);
      hear(greeting, 400 * step + 400);
    }
    const { quality, status, reception } = me.link(PEER);
    expect([quality, status, reception.expectedPackets - reception.receivedPackets]).toEqual([1, 'symmetric', 0]);
  });

  it('still notices lost HELLOs', () => {
    const { clock, me, hear, greeting } = meet();
    clock.runFor(4000);
    hear(greeting);
    expect(me.link(PEER).reception).toMatchObject({ receivedPackets: 2, expectedPackets: 3 });
  });
});

describe('with every protection, on two interfaces and in both families', () => {
  function line() {
    const clock = new VirtualClock();
    const nodes = [1, 2, 3, 4].map((n) => {
      const originators = [`10.255.0.${n}`, `fd00:ff::${n}`];
      const interfaces = [1, 2].map((side) => `10.${side}.0.${n} fd00:${side}::${n} fe80::${side}:${n}`);
      const attachedNetworks = range(n === 3 ? 400 : 0).map((k) => ({
        network: ip(`fd00:${k}:${k}::/48`),
        distance: 1,
        metric: 1,
      }));
      const routerAdmittance = new Keyring(originators.map((one) => labKey(ip(one))));
      const config = { ...configOf(originators.join(' '), ...interfaces), attachedNetworks };
      return new Node(clock, config, secured({ ...sharedKeys('key'), routerAdmittance, linkAdmittance: true }));
    });
    for (const position of range(3)) wire(nodes[position], nodes[position + 1], true, [2, 1]);
    clock.runFor(20_000);
    return nodes;
  }
  const nodes = line();

  it('routes to every address, in packets that fit', () => {
    const hopsTo = (address: string) => nodes[0].router.routeTo(ip(address))?.hops;
    expect(['10.255.0.4', '10.2.0.4', 'fd00:ff::4', 'fd00:2::4', 'fd00:399:399::1'].map(hopsTo)).toEqual([
      3, 3, 3, 3, 3,
    ]);
    const tcs = nodes[2].sent.flatMap(({ packet }) => packet.frames.filter(({ type }) => type === TC));
    expect(Math.max(...tcs.map(({ octets }) => octets.length))).toSatisfy(
      (most: number) => most > 1000 && most <= 1200,
    );
    expect(nodes.map(({ drops }) => drops)).toEqual([{}, {}, {}, {}]);
  });

  describeWith({ programs: ['tshark'] }, 'tshark', () => {
    it('reads the packets as sound', () => {
      const packets = nodes[1].sent.map(({ timeMs, octets }) => ({ timeMs, source: ip(PEER), payload: octets }));
      expect(complaintsOfTshark(packets)).toEqual([]);
    });
  });

  it('survives damaged packets even while it tolerates them', () => {
    const settings = { ...sharedKeys('key'), ...labSecurity('linkAdmittance', ip('10.255.0.1')) };
    const tolerant = secured({ ...settings, acceptUnsigned: ['sharedKey', 'routerAdmittance', 'linkAdmittance'] });
    const { me } = lone(configOf('10.255.0.1', '10.2.0.1'), tolerant);
    const random = seededRandom(1);
    const packets = nodes[1].sent.filter(({ packet }) => packet.frames[0].addressLength === 4);
    for (const round of range(600)) {
      const octets = packets[round % packets.length].octets.slice();
      for (const _ of range(3)) octets[randomBelow(random, octets.length)] = randomBelow(random, 256);
      me.router.receive(1, ip('10.1.0.2'), octets);
    }
    expect([...tolerant.extensions[0].state.protections.linkAdmittance.refusals.keys()]).toContain('bad-signature');
  });
});

it('splits a message whose signatures exceed what one message can hold', () => {
  const signature = (n: number) => ({ type: 233, typeExtension: 0, value: new Uint8Array(300).fill(n) });
  const entries = range(250).map((n) => entry(`10.0.1.${n}`, signature(n)));
  const parts = encodeInParts(() => ({ type: HELLO, addressLength: 4, tlvs: [], addresses: [] }), entries, 1400);
  const listed = parts.flatMap(
    (octets) => (decodeMessage({ type: HELLO, addressLength: 4, octets, bodyOffset: 4 }) as Message).addresses,
  );
  expect([listed.length, parts.every(({ length }) => length <= 1400)]).toEqual([250, true]);
});
