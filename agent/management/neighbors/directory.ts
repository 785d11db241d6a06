/** Follows NHDP's tuples as they come and go, works out which router and interface each stands for, and counts. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { Signal } from '../../../core/signal.ts';
import type { Cause, Change, NhdpEvents } from '../../nhdp/events.ts';
import type { LinkTuple, NeighborState, NeighborTuple, TwoHopTuple } from '../../nhdp/tuples.ts';
import {
  type AddressKey,
  isNeighbor,
  type KnownAddress,
  type KnownInterface,
  type KnownRouter,
  keyOn,
  type NeighborHistory,
  type TwoHopState,
  twoHopStateOf,
} from './records.ts';
import { Register } from './register.ts';

export type Neighbor = KnownRouter & { history: NeighborHistory };

/** Each step is one change: the tuple is made or removed, or N_symmetric flips. */
const STEP: Readonly<Record<NeighborState, number>> = { down: 0, asymmetric: 1, symmetric: 2 };
/** Link-local addresses that a neighbor may have on record beyond those in use. */
const MOST_RESTING = 8;

export class Directory {
  readonly register: Register;
  readonly neighborChanged = new Signal<[neighbor: Neighbor, previous: NeighborState, cause: Cause, link: LinkTuple]>();
  readonly twoHopChanged = new Signal<[state: TwoHopState, link: LinkTuple]>();
  /** nhdpNibNeighborSetChanges. */
  neighborSetChanges = 0;
  readonly #clock: Clock;
  readonly #neighbors = new WeakMap<NeighborTuple, Neighbor>();
  readonly #links = new Map<LinkTuple, { neighbor: Neighbor; iface: KnownInterface }>();

  constructor(clock: Clock, events: NhdpEvents) {
    this.#clock = clock;
    this.register = new Register(clock);
    events.link.on((link, change) => (change === 'removed' ? this.#removeLink(link) : this.#place(link)));
    events.neighbor.on((tuple, _change, previous, cause, link) => this.#onNeighbor(tuple, previous, cause, link));
    events.twoHop.on((tuple, change) => this.#onTwoHop(tuple, change));
  }

  /** The Link Sets. */
  get links(): Iterable<LinkTuple> {
    return this.#links.keys();
  }

  /** nhdpDiscIfIndex; 0 for a link that is gone. */
  interfaceIndexOf(link: LinkTuple): number {
    return this.#links.get(link)?.iface.index ?? 0;
  }

  neighborOf(tuple: NeighborTuple): Neighbor | undefined {
    return this.#neighbors.get(tuple);
  }

  #onNeighbor(tuple: NeighborTuple, previous: NeighborState, cause: Cause, link: LinkTuple): void {
    if (tuple.state === 'down' && previous === 'down') return;
    const neighbor = this.#identify(tuple);
    const { history } = neighbor;
    const changes = Math.abs(STEP[tuple.state] - STEP[previous]) || 1;
    history.changes += changes;
    this.neighborSetChanges += changes;
    if (previous === 'down') history.madeMs = this.#clock.now();
    if (tuple.state !== 'down') {
      for (const own of tuple.links) this.#place(own);
      this.#takeAddresses(neighbor);
    }
    this.register.review(neighbor);
    if (tuple.state !== previous) this.neighborChanged.emit(neighbor, previous, cause, link);
    this.register.prune();
  }

  /** A new tuple continues the record of whoever had its originator address, or else one of its addresses. */
  #identify(tuple: NeighborTuple): Neighbor {
    const known = this.#neighbors.get(tuple);
    if (known) return known;
    const { register } = this;
    const { originator } = tuple;
    const keys = [...tuple.addresses, ...[...tuple.links].flatMap(keysOf)];
    const isFree = (router: KnownRouter | undefined): router is KnownRouter =>
      router !== undefined && !isNeighbor(router);
    const namesake = originator && register.byOriginator.get(originator);
    const holders = keys.map((key) => register.addresses.get(key)?.router);
    const candidates = [namesake, ...holders].filter(isFree);
    const router = candidates.find(({ history }) => history) ?? candidates[0] ?? register.newRouter();
    const history = router.history ?? { originator, links: new Set(), madeMs: 0, changes: 0, linkChanges: 0 };
    const neighbor = Object.assign(router, { history: Object.assign(history, { tuple }) });
    this.#neighbors.set(tuple, neighbor);
    return neighbor;
  }

  #takeAddresses(neighbor: Neighbor): void {
    const { register } = this;
    const { history } = neighbor;
    const { originator, addresses } = history.tuple;
    if (history.originator && register.byOriginator.get(history.originator) === neighbor) {
      register.byOriginator.delete(history.originator);
    }
    history.originator = originator;
    if (originator) register.byOriginator.set(originator, neighbor);
    for (const address of addresses) this.#claim(address, address, neighbor);
    const kept = new Set([...addresses, ...[...history.links].flatMap(keysOf)]);
    for (const known of neighbor.addresses) {
      // A link-local address stays while its link is away, to keep that link's index and counters.
      const isResting = known.address.isLinkLocal && known.iface.links.length === 0;
      if (!kept.has(known.key) && !(isResting && neighbor.addresses.length <= MOST_RESTING + kept.size)) {
        register.releaseAddress(known);
      }
    }
  }

  #claim(key: AddressKey, address: Address, neighbor: Neighbor): KnownAddress {
    const known = this.register.addresses.get(key) ?? this.register.newAddress(key, address, neighbor);
    if (known.router !== neighbor) this.register.moveAddress(known, neighbor);
    return known;
  }

  #place(link: LinkTuple): void {
    if (!link.iface.links.has(link)) return;
    const placed = this.#links.get(link);
    // A lost link keeps addresses that may be another router's by now.
    if (placed && link.neighbor.state === 'down') return;
    const neighbor = this.#identify(link.neighbor);
    const addresses = link.addresses.map((address) => this.#claim(keyOn(link, address), address, neighbor));
    const iface = placed?.iface ?? this.#interfaceFor(link, addresses);
    for (const known of neighbor.addresses) {
      if (addresses.includes(known)) known.iface = iface;
      else if (known.iface === iface && iface.links.length === 1) known.iface = this.register.newInterface();
    }
    this.#links.set(link, { neighbor, iface });
    if (placed?.neighbor !== neighbor) {
      if (placed) this.#detach(link, placed.neighbor);
      neighbor.history.links.add(link);
      neighbor.history.linkChanges++;
    }
    this.register.review(neighbor);
  }

  #interfaceFor(link: LinkTuple, addresses: readonly KnownAddress[]): KnownInterface {
    const free = addresses
      .map(({ iface }) => iface)
      .filter(({ links }) => links.every((one) => one.iface !== link.iface));
    const iface = free.find(({ past }) => past) ?? free[0] ?? this.register.newInterface();
    iface.links = [...iface.links, link];
    iface.past ??= { receivedPackets: 0, expectedPackets: 0 };
    return iface;
  }

  #removeLink(link: LinkTuple): void {
    const placed = this.#links.get(link);
    if (!placed?.iface.past) return;
    placed.iface.past.receivedPackets += link.reception.receivedPackets;
    placed.iface.past.expectedPackets += link.reception.expectedPackets;
    placed.iface.links = placed.iface.links.filter((other) => other !== link);
    this.#links.delete(link);
    this.#detach(link, placed.neighbor);
  }

  #detach(link: LinkTuple, neighbor: Neighbor): void {
    neighbor.history.links.delete(link);
    neighbor.history.linkChanges++;
    this.register.review(neighbor);
  }

  #onTwoHop({ link, address }: TwoHopTuple, change: Change): void {
    const { register } = this;
    const known = register.addresses.get(address) ?? register.newAddress(address, address, register.newRouter());
    const { router } = known;
    const leadsThere = (): boolean => router.addresses.some(({ vias }) => vias.includes(link));
    const ledThere = leadsThere();
    if (change === 'added') known.vias.push(link);
    if (change === 'removed') known.vias = known.vias.filter((other) => other !== link);
    router.twoHop ??= { state: 'down', changes: 0, upMs: 0 };
    const { twoHop } = router;
    const [previous, state] = [twoHop.state, twoHopStateOf(router)];
    if (ledThere !== leadsThere()) twoHop.changes++;
    if (previous === 'down' && state !== 'down') twoHop.upMs = this.#clock.now();
    twoHop.state = state;
    register.review(router);
    if (state !== previous) this.twoHopChanged.emit(state, link);
    if (state === 'down') register.prune();
  }
}

function keysOf(link: LinkTuple): AddressKey[] {
  return link.addresses.map((address) => keyOn(link, address));
}
