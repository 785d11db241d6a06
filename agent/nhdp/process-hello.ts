/** Updates the Information Bases from a valid HELLO (RFC 6130 §12.3 to §12.6). */
import type { Address } from '../../core/address.ts';
import { Drop } from '../drops.ts';
import { LIMITS } from '../limits.ts';
import type { Cause } from './events.ts';
import type { Neighborhood } from './neighborhood.ts';
import { type Hello, isListedSymmetric } from './read-hello.ts';
import { HEARD, LOST, SYMMETRIC } from './tlvs.ts';
import { EXPIRED, type LinkTuple, type ManetInterface, type NeighborTuple } from './tuples.ts';

export interface HelloContext {
  readonly neighborhood: Neighborhood;
  readonly iface: ManetInterface;
  readonly nowMs: number;
  isOwn(address: Address): boolean;
  /** Each must hold for an address in the 2-Hop Set. */
  readonly admissions: readonly ((address: Address) => boolean)[];
  /** Lets extensions read the HELLO, before anyone is told of a change. */
  onUpdated(link: LinkTuple): void;
}

/** Returns the link, if the HELLO was processed, and what was left out for want of room. */
export function processHello(hello: Hello, context: HelloContext): { link?: LinkTuple; drop?: Drop } {
  const { neighborhood, iface } = context;
  const matchingLinks = iface.linksByAddress.findAll(hello.sendingAddresses);
  if (matchingLinks.length === 0 && iface.links.size >= LIMITS.linksPerInterface) {
    return { drop: new Drop('set-full', `the Link Set of ${iface.name}`) };
  }
  const hasRoom =
    iface.linksByAddress.hasRoomFor(hello.sendingAddresses) &&
    neighborhood.byAddress.hasRoomFor(hello.neighborAddresses);
  if (!hasRoom) return { drop: new Drop('set-full', 'the addresses of neighbors') };
  const { neighbor, merged } = updateNeighbor(hello, matchingLinks, neighborhood);
  const link = findLink(hello, matchingLinks, neighbor, context);
  const cause = updateLink(hello, link, context);
  const fits = updateTwoHops(hello, link, context);
  context.onUpdated(link);
  for (const other of merged) neighborhood.settleNeighbor(other, link, cause);
  neighborhood.settle(link, cause);
  return fits ? { link } : { link, drop: new Drop('set-full', 'the 2-Hop Set') };
}

/**
 * §12.3, §12.4 and the start of §12.5. Beyond the RFC's match on addresses, a tuple also matches by its originator
 * (RFC 7181 §15.3.2) and by its link, whose addresses may all be link-local. Of several, the first lives on.
 */
function updateNeighbor(
  hello: Hello,
  matchingLinks: readonly LinkTuple[],
  neighborhood: Neighborhood,
): { neighbor: NeighborTuple; merged: NeighborTuple[] } {
  const { originator, neighborAddresses } = hello;
  const matching = new Set(
    [
      originator && neighborhood.byOriginator.get(originator),
      ...neighborhood.byAddress.findAll(neighborAddresses),
      ...matchingLinks.map((link) => link.neighbor),
    ].filter((tuple): tuple is NeighborTuple => tuple !== undefined && tuple.state !== 'down'),
  );
  const [neighbor = newNeighbor(neighborhood), ...merged] = matching;
  for (const tuple of matching) {
    const removed = tuple.addresses.filter((address) => !neighborAddresses.includes(address));
    if (tuple.state === 'symmetric') neighborhood.lostNeighbors.add(removed, tuple);
    // If another router has taken over this link, the tuple's other links do not lead to it, link-local or not.
    const isSameRouter = removed.length < tuple.addresses.length || (originator && originator === tuple.originator);
    for (const link of tuple.links) {
      const kept = link.addresses.filter((address) => !removed.includes(address));
      if (kept.length > 0 && (isSameRouter || matchingLinks.includes(link))) {
        neighborhood.setLinkAddresses(link, kept);
        attach(link, neighbor);
      } else {
        neighborhood.removeLink(link, 'hello');
      }
    }
  }
  neighborhood.setNeighborAddresses(neighbor, neighborAddresses, originator ?? neighbor.originator);
  return { neighbor, merged };
}

function newNeighbor(neighborhood: Neighborhood): NeighborTuple {
  const { family, neighbors } = neighborhood;
  const neighbor: NeighborTuple = { family, addresses: [], originator: undefined, state: 'down', links: new Set() };
  neighbors.add(neighbor);
  return neighbor;
}

function attach(link: LinkTuple, neighbor: NeighborTuple): void {
  if (link.neighbor !== neighbor) link.neighbor.links.delete(link);
  link.neighbor = neighbor;
  neighbor.links.add(link);
}

/** §12.5 (1) to (3). */
function findLink(
  hello: Hello,
  matchingLinks: readonly LinkTuple[],
  neighbor: NeighborTuple,
  { neighborhood, iface, nowMs }: HelloContext,
): LinkTuple {
  const remaining = matchingLinks.filter((link) => iface.links.has(link));
  if (remaining.length > 1) for (const link of remaining) neighborhood.removeLink(link, 'hello');
  const link = (remaining.length === 1 && remaining[0]) || {
    iface,
    neighbor,
    addresses: [],
    source: hello.source,
    heardTimeMs: EXPIRED,
    symTimeMs: EXPIRED,
    timeMs: nowMs + hello.validityMs,
    quality: iface.parameters.initialQuality,
    pending: iface.parameters.initialPending,
    lost: false,
    status: 'lost',
    twoHops: new Map(),
    reception: {
      receivedPackets: 0,
      expectedPackets: 0,
      lastPacketMs: nowMs,
      lastSequenceNumber: undefined,
      helloIntervalMs: hello.validityMs,
      overdueHellos: 0,
    },
  };
  iface.links.add(link);
  attach(link, neighbor);
  return link;
}

/** §12.5 (4). */
function updateLink(hello: Hello, link: LinkTuple, { neighborhood, iface, nowMs }: HelloContext): Cause {
  const { lHoldTimeMs } = iface.parameters;
  const statuses = iface.addresses.map((address) => hello.addresses.get(address)?.linkStatus);
  let cause: Cause = 'hello';
  if (statuses.includes(HEARD) || statuses.includes(SYMMETRIC)) {
    link.symTimeMs = nowMs + hello.validityMs;
  } else if (statuses.includes(LOST) && link.symTimeMs > nowMs) {
    link.symTimeMs = EXPIRED;
    link.timeMs = nowMs + lHoldTimeMs;
    cause = 'reported-lost';
  }
  neighborhood.setLinkAddresses(link, hello.sendingAddresses);
  for (const address of link.addresses) neighborhood.removeTwoHop(link.twoHops.get(address));
  link.source = hello.source;
  link.reception.helloIntervalMs = hello.intervalMs ?? hello.validityMs;
  link.heardTimeMs = Math.max(nowMs + hello.validityMs, link.symTimeMs);
  link.timeMs = Math.max(link.timeMs, link.heardTimeMs + (link.pending ? 0 : lHoldTimeMs));
  return cause;
}

/** §12.6, as RFC 7466 §4.2 changes it. False if not all tuples had room. */
function updateTwoHops(hello: Hello, link: LinkTuple, context: HelloContext): boolean {
  const { neighborhood, nowMs, isOwn, admissions } = context;
  if (link.symTimeMs <= nowMs || link.pending) return true;
  let fits = true;
  for (const entry of hello.addresses.values()) {
    const { address } = entry;
    if (address.isLinkLocal) continue;
    const isTwoHop = isListedSymmetric(entry) && !isOwn(address) && !link.addresses.includes(address);
    if (isTwoHop && admissions.every((admits) => admits(address))) {
      fits = neighborhood.putTwoHop(link, address, nowMs + hello.validityMs) && fits;
    } else if ((entry.localIf ?? entry.linkStatus ?? entry.otherNeighbor) !== undefined) {
      neighborhood.removeTwoHop(link.twoHops.get(address));
    }
  }
  return fits;
}
