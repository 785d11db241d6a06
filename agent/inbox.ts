/** Takes a received packet apart, and hands each message to its protocol and family (RFC 8245 §4.4). */
import type { Address, Family } from '../core/address.ts';
import type { Random } from '../core/random.ts';
import { Drop } from './drops.ts';
import type { DualStack } from './dual-stack.ts';
import type { Datagram, Guards } from './guards.ts';
import { LIMITS } from './limits.ts';
import type { Nhdp } from './nhdp/nhdp.ts';
import { HELLO } from './nhdp/tlvs.ts';
import type { LinkTuple, ManetInterface } from './nhdp/tuples.ts';
import type { Olsrv2 } from './olsrv2/olsrv2.ts';
import { TC } from './olsrv2/tlvs.ts';
import { decodeMessage, decodePacket } from './wire/decode.ts';
import { type Frame, Malformed, type Packet } from './wire/message.ts';

/** The protocols of one address family. */
export interface Stack {
  readonly nhdp: Nhdp;
  readonly olsrv2: Olsrv2;
}

/** How a message of an extension's own type came. */
export interface Delivery {
  /** In the family of the message. */
  readonly iface: ManetInterface;
  readonly source: Address;
  /** In any status. Undefined if the sender is not a neighbor, or has an address of this router. */
  readonly link: LinkTuple | undefined;
  /** The sender floods through this router. */
  readonly isFromSelector: boolean;
  /** From 0 to 1, and the same for all of a packet. */
  readonly jitter: number;
}

/** Gets every message of its type that the guards let pass: duplicates, this router's own, and those of strangers. */
export type MessageHandler = (frame: Frame, delivery: Delivery) => Drop | undefined;

export interface InboxParts {
  readonly stacks: Readonly<Record<Family, Stack>>;
  readonly guards: Guards;
  readonly messageTypes: ReadonlyMap<number, MessageHandler>;
  readonly dualStack: DualStack;
  readonly random: Random;
  onDrop(drop: Drop, iface: ManetInterface, source: Address): void;
}

export class Inbox {
  readonly #parts: InboxParts;

  constructor(parts: InboxParts) {
    this.#parts = parts;
  }

  receive(interfaceIndex: number, source: Address, octets: Uint8Array): void {
    const stack = source.family === 'other' ? undefined : this.#parts.stacks[source.family];
    const iface = stack?.nhdp.interfaces.get(interfaceIndex);
    if (!stack || !iface) return;
    const datagram = { iface, source, octets };
    if (iface.addresses.includes(source) || stack.nhdp.local.addresses.includes(source)) {
      this.#receiveFromOwnAddress(datagram);
      return;
    }
    const packet = decodePacket(octets);
    const fault = packet instanceof Malformed ? packet : packet.fault;
    if (fault) this.#parts.onDrop(new Drop(fault.reason, fault.detail), iface, source);
    if (packet instanceof Malformed) return;

    const frames = packet.frames.slice(0, LIMITS.messagesPerPacket);
    if (frames.length < packet.frames.length) {
      this.#parts.onDrop(new Drop('set-full', `${packet.frames.length} messages in a packet`), iface, source);
    }
    // No seal covers a packet's sequence number, so a strict router counts verified HELLOs instead.
    const isTrusted = !this.#parts.guards.isStrict;
    const link = senderOf(iface, source);
    if (link && isTrusted) countPacket(stack, link, packet);
    const jitter = this.#parts.random();
    let hasHello = false;
    for (const frame of frames) {
      const drop = this.#dispatch(frame, datagram, jitter);
      hasHello ||= frame.type === HELLO && !drop;
      if (drop && !isEcho(drop, stack, source)) this.#parts.onDrop(drop, iface, source);
    }
    const uncounted = (isTrusted ? !link : hasHello) ? senderOf(iface, source) : undefined;
    if (uncounted && isTrusted) countPacket(stack, uncounted, packet);
    else if (uncounted) stack.nhdp.countPacket(uncounted, undefined);
  }

  /** The router hears itself where two of its interfaces share a medium. Only an extension can tell that from a twin. */
  #receiveFromOwnAddress(datagram: Datagram): void {
    const { messageTypes, random } = this.#parts;
    const packet = messageTypes.size > 0 ? decodePacket(datagram.octets) : undefined;
    if (!packet || packet instanceof Malformed) return;
    for (const frame of packet.frames.slice(0, LIMITS.messagesPerPacket)) {
      if (messageTypes.has(frame.type)) this.#dispatch(frame, datagram, random());
    }
  }

  /** A message of a type that no protocol here owns is ignored. */
  #dispatch(frame: Frame, datagram: Datagram, jitter: number): Drop | undefined {
    const { stacks, guards, messageTypes } = this.#parts;
    const { iface: carrier, source } = datagram;
    const isOurs = frame.type === HELLO || frame.type === TC;
    const handler = isOurs ? undefined : messageTypes.get(frame.type);
    if (!isOurs && !handler) return undefined;
    const stack = frame.addressLength === 4 ? stacks.ipv4 : frame.addressLength === 16 ? stacks.ipv6 : undefined;
    const iface = stack?.nhdp.interfaces.get(carrier.index);
    if (!stack || !iface) return new Drop('wrong-family', `addresses of ${frame.addressLength} octets`);
    if (frame.type === HELLO) return guards.check(frame, datagram) ?? receiveHello(stack, iface, frame, source);

    const link = carrier.linksByAddress.find(source);
    const partner = link && iface !== carrier ? this.#ipv4LinkOf(link, iface) : undefined;
    const isFromSelector = this.#isSelector(link) || this.#isSelector(partner);
    if (handler)
      return guards.check(frame, datagram) ?? handler(frame, { iface, source, link, isFromSelector, jitter });
    if (!stack.olsrv2.local.runsOn(iface)) return undefined;
    if (link?.status !== 'symmetric' && partner?.status !== 'symmetric') return undefined;
    const check = (): Drop | undefined => guards.check(frame, datagram);
    const isOnlyLink = iface.links.size === 1 && (iface === carrier || partner !== undefined);
    const arrival = { interfaceIndex: iface.index, isFromSelector, isOnlyLink, jitter, check };
    return stack.olsrv2.receiveTc(iface, frame, arrival);
  }

  /** Between dual-stack neighbors, olsrd2 sends IPv4 TCs in IPv6 packets. Either link may vouch for such a TC. */
  #ipv4LinkOf(link: LinkTuple, iface: ManetInterface): LinkTuple | undefined {
    const originator = this.#parts.dualStack.ipv4OriginatorOf(link.neighbor);
    const neighbor = originator && this.#parts.stacks.ipv4.nhdp.neighborhood.byOriginator.get(originator);
    return [...(neighbor?.links ?? [])].find((other) => other.iface === iface);
  }

  #isSelector(link: LinkTuple | undefined): boolean {
    return link?.status === 'symmetric' && this.#parts.stacks[link.iface.family].olsrv2.elements.link(link).mprSelector;
  }
}

function receiveHello({ nhdp }: Stack, iface: ManetInterface, frame: Frame, source: Address): Drop | undefined {
  const message = decodeMessage(frame);
  if (message instanceof Malformed) return new Drop(message.reason, message.detail);
  return nhdp.receiveHello(iface, message, source, frame.octets.length);
}

/** A neighbor may send from an address that its HELLOs do not list. Its packets still show the link's quality. */
function senderOf(iface: ManetInterface, source: Address): LinkTuple | undefined {
  return iface.linksByAddress.find(source) ?? [...iface.links].find((link) => link.source === source);
}

/** A neighbor may have the link-local address of another of our interfaces, so only the message shows that it is ours. */
function isEcho({ reason }: Drop, { nhdp }: Stack, source: Address): boolean {
  return reason === 'own-address' && [...nhdp.interfaces.values()].some(({ addresses }) => addresses.includes(source));
}

/** Without sequence numbers, or once they have stopped, only the loss of a HELLO can be noticed, so only HELLOs count. */
function countPacket({ nhdp }: Stack, link: LinkTuple, { sequenceNumber, frames }: Packet): void {
  const { lastSequenceNumber, overdueHellos } = link.reception;
  const isNumbering = lastSequenceNumber !== undefined && overdueHellos === 0;
  const counts = sequenceNumber !== undefined || (!isNumbering && frames.some(({ type }) => type === HELLO));
  if (counts) nhdp.countPacket(link, sequenceNumber);
}
