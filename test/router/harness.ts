/** Routers with any number of interfaces on hand-wired links, and scripted peers, in virtual time. */
import { HELLO, LINK_STATUS, LOCAL_IF, octetTlv, timeTlvs, wordTlv } from '../../agent/nhdp/tlvs.ts';
import * as olsr from '../../agent/olsrv2/tlvs.ts';
import { Router, type RouterConfig, type RouterOptions } from '../../agent/router.ts';
import { decodeMessage, decodePacket } from '../../agent/wire/decode.ts';
import { encodeMessage, encodePacket } from '../../agent/wire/encode.ts';
import type { AddressEntry, Message, Packet, Tlv } from '../../agent/wire/message.ts';
import { Address } from '../../core/address.ts';
import { seededRandom } from '../../core/random.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';

export const ip = (text: string) => Address.parse(text);

export interface Sent {
  timeMs: number;
  index: number;
  octets: Uint8Array;
  packet: Packet;
}

export class Node {
  readonly router: Router;
  readonly sent: Sent[] = [];
  /** Who hears each interface. */
  readonly hearers = new Map<number, Map<string, { node: Node; index: number }>>();
  readonly clock: VirtualClock;

  constructor(clock: VirtualClock, config: Partial<RouterConfig>, options: Partial<RouterOptions> = {}) {
    this.clock = clock;
    this.router = new Router({
      clock,
      random: seededRandom(1, `${config.originators?.[0]} ${clock.now()}`),
      transmit: (iface, octets) => {
        this.sent.push({ timeMs: clock.now(), index: iface.index, octets, packet: decodePacket(octets) as Packet });
        const source = (iface.addresses.find((address) => address.isLinkLocal) ?? iface.addresses[0]) as Address;
        for (const { node, index } of this.hearers.get(iface.index)?.values() ?? []) {
          clock.at(clock.now() + 1, () => node.router.receive(index, source, octets));
        }
      },
      ...options,
    });
    this.router.configure(config);
  }

  get nhdp() {
    return this.router.stacks.ipv4.nhdp;
  }

  get olsrv2() {
    return this.router.stacks.ipv4.olsrv2;
  }

  /** The messages of one type that it has sent. */
  messages(type: number, sinceMs = 0) {
    return this.sent
      .filter(({ timeMs }) => timeMs >= sinceMs)
      .flatMap(({ timeMs, index, packet }) =>
        packet.frames
          .filter((frame) => frame.type === type)
          .map((frame) => ({ timeMs, index, ...(decodeMessage(frame) as Message) })),
      );
  }

  link(source: string) {
    const address = ip(source);
    const { nhdp } = this.router.stacks[address.family as 'ipv4'];
    return nhdp.links().find((link) => link.addresses.includes(address));
  }

  /** `next hop/metric`. */
  route(destination: string) {
    const route = this.router.routeTo(ip(destination));
    return route && `${route.nextHop}/${route.metric}`;
  }

  hear(source: string, message: Message, { index = 1, sequenceNumber = undefined as number | undefined } = {}) {
    this.router.receive(index, ip(source), encodePacket({ sequenceNumber }, [encodeMessage(message)]));
  }

  get drops() {
    return Object.fromEntries(this.router.dropCounts);
  }
}

/** Interfaces are numbered from 1, and each is given by its addresses. */
export function configOf(originators: string, ...interfaces: string[]): Partial<RouterConfig> {
  return {
    originators: originators.split(' ').map(ip),
    interfaces: (interfaces.length > 0 ? interfaces : [originators]).map((addresses, position) => ({
      index: position + 1,
      name: `wlan${position}`,
      addresses: addresses.split(' ').map(ip),
      manet: true,
    })),
  };
}

export function wire(a: Node, b: Node, up = true, [aIndex, bIndex] = [1, 1]) {
  for (const [from, fromIndex, node, index] of [
    [a, aIndex, b, bIndex],
    [b, bIndex, a, aIndex],
  ] as const) {
    const hearers = from.hearers.get(fromIndex) ?? new Map();
    from.hearers.set(fromIndex, hearers);
    const key = `${node.router.config.originators[0]} ${index}`;
    if (up) hearers.set(key, { node, index });
    else hearers.delete(key);
  }
}

export const ME = '10.0.0.1';

/** One router at 10.0.0.1, for scripted peers to talk to. */
export function lone(config: Partial<RouterConfig> = {}, options: Partial<RouterOptions> = {}) {
  const clock = new VirtualClock();
  return { clock, me: new Node(clock, { ...configOf(ME), ...config }, options) };
}

export const entry = (address: string, ...tlvs: Tlv[]): AddressEntry => ({ address: ip(address), tlvs });
export const metric = (value: number) =>
  olsr.metricTlvs({ linkIn: value, linkOut: value, neighborIn: value, neighborOut: value }, 0)[0] as Tlv;
export const status = (value: number) => octetTlv(LINK_STATUS, value);

export interface HelloScript {
  /** Its symmetric neighbors. */
  lists?: string[];
  entries?: AddressEntry[];
  /** The MPR bits for 10.0.0.1. */
  selects?: number;
  willingness?: number;
  validityMs?: number;
}

/** An OLSRv2 HELLO from a router with one address. */
export function hello(from: string, script: HelloScript = {}): Message {
  const { lists = [ME], entries = [], selects = 0, willingness = 0x77, validityMs = 6000 } = script;
  return {
    type: HELLO,
    addressLength: ip(from).octets.length,
    originator: ip(from),
    tlvs: [...timeTlvs(validityMs, validityMs / 3), octetTlv(olsr.MPR_WILLING, willingness)],
    addresses: [
      entry(from, octetTlv(LOCAL_IF, 0)),
      ...lists.map((one) => entry(one, status(1), metric(1024), octetTlv(olsr.MPR, one === ME ? selects : 0))),
      ...entries,
    ],
  };
}

let lastSequenceNumber = 0;

export function tc(from: string, ansn: number, neighbors: string[], more: Partial<Message> & { part?: true } = {}) {
  return {
    type: olsr.TC,
    addressLength: ip(from).octets.length,
    originator: ip(from),
    hopLimit: 255,
    hopCount: 0,
    sequenceNumber: ++lastSequenceNumber & 0xffff,
    tlvs: [...timeTlvs(15_000, 5000), wordTlv(olsr.CONT_SEQ_NUM, more.part ? 1 : 0, ansn)],
    addresses: neighbors.map((one) => entry(one, octetTlv(olsr.NBR_ADDR_TYPE, 3), metric(1024))),
    ...more,
  } satisfies Message;
}

/** The first octet of the value that a message gives an address for a TLV type. */
export function tlvValue(message: Message | undefined, address: string, type: number) {
  const tlvs = message?.addresses.filter((one) => one.address === ip(address)).flatMap((one) => one.tlvs);
  return tlvs?.find((tlv) => tlv.type === type)?.value[0];
}

export function gapsOf(messages: { timeMs: number }[]) {
  return messages.slice(1).map(({ timeMs }, position) => timeMs - (messages[position]?.timeMs ?? 0));
}

export const range = (count: number) => Array.from({ length: count }, (_, index) => index);
