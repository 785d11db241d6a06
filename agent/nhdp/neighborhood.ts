/**
 * The Link Sets, 2-Hop Sets and Neighbor Set of one family, and the rules that keep them consistent (RFC 6130 §13,
 * RFC 7466). A change has two steps: the fields of the tuples are written, and then `settle` draws the consequences.
 */
import type { Address, Family } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { Signal } from '../../core/signal.ts';
import { LIMITS } from '../limits.ts';
import { AddressIndex, sameAddresses } from './address-index.ts';
import type { Cause, Change, NhdpEvents } from './events.ts';
import { applyHysteresis, countOverdueHellos, overdueTimeMs } from './link-quality.ts';
import { LostNeighbors } from './lost-neighbors.ts';
import type { LinkStatus, LinkTuple, ManetInterface, NeighborState, NeighborTuple, TwoHopTuple } from './tuples.ts';

export class Neighborhood {
  readonly family: Family;
  readonly neighbors = new Set<NeighborTuple>();
  readonly byAddress = new AddressIndex<NeighborTuple>();
  readonly byOriginator = new Map<Address, NeighborTuple>();
  readonly lostNeighbors: LostNeighbors;
  /** Some tuple changed. It comes before the events that say which. */
  readonly changed = new Signal();
  /** There is news for the neighbors on one interface, or on all. */
  readonly news = new Signal<[iface?: ManetInterface]>();
  readonly #clock: Clock;
  readonly #events: NhdpEvents;
  readonly #deadlines: Deadlines<LinkTuple>;
  /** When each link next needs a look. */
  readonly #dueMs = new Map<LinkTuple, number>();
  /** Tuples whose addresses have been written since they were last settled. */
  readonly #readdressed = new Set<LinkTuple | NeighborTuple>();
  #untold: (() => void)[] = [];
  #twoHopCount = 0;

  constructor(family: Family, clock: Clock, events: NhdpEvents) {
    this.family = family;
    this.#clock = clock;
    this.#events = events;
    this.lostNeighbors = new LostNeighbors(clock, (tuple, change) => events.lostNeighbor.emit(tuple, change));
    this.#deadlines = new Deadlines(
      clock,
      (link) => this.#dueMs.get(link) ?? Infinity,
      (link) => this.#expire(link),
    );
  }

  get twoHopCount(): number {
    return this.#twoHopCount;
  }

  setLinkAddresses(link: LinkTuple, addresses: readonly Address[]): void {
    if (sameAddresses(link.addresses, addresses)) return;
    link.iface.linksByAddress.delete(link.addresses, link);
    link.iface.linksByAddress.add(addresses, link);
    link.addresses = addresses;
    this.#readdressed.add(link);
  }

  setNeighborAddresses(neighbor: NeighborTuple, addresses: readonly Address[], originator: Address | undefined): void {
    if (neighbor.originator === originator && sameAddresses(neighbor.addresses, addresses)) return;
    this.#unindex(neighbor);
    neighbor.addresses = addresses;
    neighbor.originator = originator;
    this.byAddress.add(addresses, neighbor);
    if (originator) this.byOriginator.set(originator, neighbor);
    this.#readdressed.add(neighbor);
  }

  /** False if the set is full. */
  putTwoHop(link: LinkTuple, address: Address, timeMs: number): boolean {
    const known = link.twoHops.get(address);
    if (known) {
      known.timeMs = timeMs;
      return true;
    }
    if (link.twoHops.size >= LIMITS.twoHopTuplesPerLink || this.#twoHopCount >= LIMITS.twoHopTuples) return false;
    const tuple = { link, address, timeMs };
    link.twoHops.set(address, tuple);
    this.#twoHopCount++;
    this.#untold.push(() => this.#events.twoHop.emit(tuple, 'added'));
    return true;
  }

  removeTwoHop(tuple: TwoHopTuple | undefined): void {
    if (!tuple?.link.twoHops.delete(tuple.address)) return;
    this.#twoHopCount--;
    this.#untold.push(() => this.#events.twoHop.emit(tuple, 'removed'));
  }

  /** Its neighbor is still to be settled. */
  removeLink(link: LinkTuple, cause: Cause): void {
    if (!link.iface.links.delete(link)) return;
    const previous = link.status;
    for (const tuple of link.twoHops.values()) this.removeTwoHop(tuple);
    link.iface.linksByAddress.delete(link.addresses, link);
    link.neighbor.links.delete(link);
    link.status = 'lost';
    this.#dueMs.delete(link);
    this.#deadlines.forget(link);
    this.#readdressed.delete(link);
    this.#untold.push(() => this.#events.link.emit(link, 'removed', previous, cause));
  }

  /** Removes links, with all that follows. */
  removeLinks(links: Iterable<LinkTuple>, cause: Cause): void {
    const removed = [...links];
    for (const link of removed) this.removeLink(link, cause);
    for (const link of removed) this.settleNeighbor(link.neighbor, link, cause);
    this.#tell();
  }

  /** To be called when a link's quality or its thresholds have changed. */
  judgeQuality(link: LinkTuple, cause: Cause): void {
    if (this.#crossesThreshold(link)) this.settle(link, cause);
  }

  /** Draws the consequences of what has been written to a link and to its neighbor, and tells of all changes so far. */
  settle(link: LinkTuple, cause: Cause): void {
    const nowMs = this.#clock.now();
    let dueMs = Math.min(link.timeMs, overdueTimeMs(link));
    if (link.symTimeMs > nowMs) dueMs = Math.min(dueMs, link.symTimeMs);
    if (link.heardTimeMs > nowMs) dueMs = Math.min(dueMs, link.heardTimeMs);
    for (const tuple of link.twoHops.values()) {
      if (Math.min(tuple.timeMs, link.symTimeMs) <= nowMs) this.removeTwoHop(tuple);
      else dueMs = Math.min(dueMs, tuple.timeMs);
    }
    const change = this.#dueMs.has(link) ? 'changed' : 'added';
    this.#dueMs.set(link, dueMs);
    this.#deadlines.watch(link);

    const previous = link.status;
    link.status = statusOf(link, nowMs);
    if (this.#readdressed.delete(link) || link.status !== previous) this.#linkChanged(link, change, previous, cause);
    // §12.5 (1): a HELLO may have taken addresses from the neighbor's other links.
    for (const other of link.neighbor.links) {
      if (this.#readdressed.delete(other)) this.#linkChanged(other, 'changed', other.status, cause);
    }
    this.settleNeighbor(link.neighbor, link, cause);
    this.#tell();
  }

  /** §13.1 to §13.3. `link` is the one that led here. */
  settleNeighbor(neighbor: NeighborTuple, link: LinkTuple, cause: Cause): void {
    if (!this.neighbors.has(neighbor)) return;
    const previous = neighbor.state;
    const state = stateOf(neighbor, this.#clock.now());
    if (!this.#readdressed.delete(neighbor) && state === previous && state !== 'down') return;
    neighbor.state = state;
    if (state === 'symmetric') this.lostNeighbors.remove(neighbor.addresses);
    else if (previous === 'symmetric') this.lostNeighbors.add(neighbor.addresses, neighbor);
    if (state === 'symmetric' || previous === 'symmetric') this.news.emit();
    if (state === 'down') {
      this.neighbors.delete(neighbor);
      this.#unindex(neighbor);
    }
    const change = state === 'down' ? 'removed' : previous === 'down' ? 'added' : 'changed';
    this.#untold.push(() => this.#events.neighbor.emit(neighbor, change, previous, cause, link));
  }

  #linkChanged(link: LinkTuple, change: Change, previous: LinkStatus, cause: Cause): void {
    this.#untold.push(() => this.#events.link.emit(link, change, previous, cause));
    if (link.status !== 'pending') this.news.emit(link.iface);
  }

  #unindex(neighbor: NeighborTuple): void {
    this.byAddress.delete(neighbor.addresses, neighbor);
    const { originator } = neighbor;
    if (originator && this.byOriginator.get(originator) === neighbor) this.byOriginator.delete(originator);
  }

  #crossesThreshold(link: LinkTuple): boolean {
    if (!applyHysteresis(link)) return false;
    for (const tuple of link.twoHops.values()) this.#untold.push(() => this.#events.twoHop.emit(tuple, 'changed'));
    return true;
  }

  #expire(link: LinkTuple): void {
    const nowMs = this.#clock.now();
    if (link.timeMs <= nowMs) {
      this.removeLinks([link], 'timeout');
      return;
    }
    countOverdueHellos(link, nowMs);
    this.settle(link, this.#crossesThreshold(link) ? 'link-quality' : 'timeout');
  }

  #tell(): void {
    if (this.#untold.length === 0) return;
    const untold = this.#untold;
    this.#untold = [];
    this.changed.emit();
    for (const tell of untold) tell();
  }
}

/** §7.1. */
function statusOf(link: LinkTuple, nowMs: number): LinkStatus {
  if (link.pending) return 'pending';
  if (link.lost) return 'lost';
  if (link.symTimeMs > nowMs) return 'symmetric';
  return link.heardTimeMs > nowMs ? 'heard' : 'lost';
}

function stateOf(neighbor: NeighborTuple, nowMs: number): NeighborState {
  let state: NeighborState = 'down';
  for (const link of neighbor.links) {
    if (link.status === 'symmetric') return 'symmetric';
    if (link.heardTimeMs > nowMs) state = 'asymmetric';
  }
  return state;
}
