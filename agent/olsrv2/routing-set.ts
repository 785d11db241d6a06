/**
 * The Routing Set (RFC 7181 §19), kept up to date by difference. The backbone joins originator addresses. Every other
 * destination is a leaf that some router of the backbone offers.
 */
import { Address } from '../../core/address.ts';
import { WILL_NEVER } from '../../core/parameters.ts';
import { sameAddresses } from '../nhdp/address-index.ts';
import type { LinkTuple, ManetInterface, NeighborTuple } from '../nhdp/tuples.ts';
import type { Elements } from './elements.ts';
import { type Edge, type Path, removeFrom, ShortestPaths } from './shortest-paths.ts';
import { UNKNOWN_METRIC } from './tlvs.ts';
import type { Route, TopologyTuple } from './tuples.ts';

/** An edge X → Y, with the links of least metric to that neighbor. */
interface FirstHop extends Edge<Address> {
  readonly exits: readonly Exit[];
}

/** What routes take from a link, as it was when they were made. */
interface Exit {
  readonly iface: ManetInterface;
  readonly localAddresses: readonly Address[];
  readonly addresses: readonly Address[];
  readonly nextHop: Address;
}

/** A neighbor offers its own other addresses, at no cost, so that they are reached by the same path as it is. */
interface Leaf {
  readonly kind: TopologyTuple['kind'] | 'neighbor' | 'two-hop';
  readonly from: Address;
  readonly to: Address;
  readonly metric: number;
  readonly distance: number;
}

/** A lower rank wins, whatever the metrics (Appendix C). */
const RANK: Readonly<Record<Leaf['kind'], number>> = { router: 0, neighbor: 1, routable: 1, attached: 2, 'two-hop': 3 };

export class RoutingSet {
  /** By destination. */
  readonly routes = new Map<Address, Route>();
  readonly #elements: Elements;
  readonly #isOwn: (address: Address) => boolean;
  readonly #paths = new ShortestPaths<Address>();
  readonly #firstHops = new Map<Address, FirstHop>();
  readonly #leavesFrom = new Map<Address, Leaf[]>();
  readonly #leavesTo = new Map<Address, Leaf[]>();
  readonly #stale = new Set<Address>();
  #nearbyLeaves: Leaf[] = [];

  constructor(elements: Elements, isOwn: (address: Address) => boolean) {
    this.#elements = elements;
    this.#isOwn = isOwn;
  }

  /** The route with the longest prefix that holds `address`. */
  lookup(address: Address): Route | undefined {
    let route = this.routes.get(address);
    for (let length = address.prefixLength - 1; !route && length >= 0; length--) {
      route = this.routes.get(Address.of(address.octets, length).network);
    }
    return route;
  }

  /** The route to what lies `metric` and `distance` beyond a router, as of the last calculation. */
  routeVia(originator: Address, destination: Address, metric: number, distance: number): Route | undefined {
    const path = this.#paths.pathTo(originator);
    return path && routeOver(path, destination, metric, distance);
  }

  add(tuple: TopologyTuple): void {
    if (tuple.kind === 'router') this.#paths.add(tuple);
    else this.#addLeaf(tuple);
  }

  remove(tuple: TopologyTuple): void {
    if (tuple.kind === 'router') this.#paths.remove(tuple);
    else this.#removeLeaf(tuple);
  }

  reweigh(tuple: TopologyTuple): void {
    if (tuple.kind === 'router') this.#paths.reweigh(tuple);
    else this.#stale.add(tuple.to);
  }

  /** For when the router's own addresses have changed. */
  reconsiderAll(): void {
    for (const destination of [...this.routes.keys(), ...this.#leavesTo.keys()]) this.#stale.add(destination);
  }

  /** Takes the edges that come from HELLOs anew. The backbone is disturbed only where a neighbor's edge differs. */
  setNeighborhood(neighbors: Iterable<NeighborTuple>): void {
    // Last in, first out, so that each is found at once.
    for (const leaf of this.#nearbyLeaves.reverse()) this.#removeLeaf(leaf);
    this.#nearbyLeaves = [];
    const gone = new Map(this.#firstHops);
    for (const neighbor of neighbors) {
      const { originator } = neighbor;
      if (!originator || this.#elements.neighbor(neighbor).outMetric === UNKNOWN_METRIC) continue;
      gone.delete(originator);
      this.#setFirstHop(neighbor, originator);
      this.#collectLeaves(neighbor, originator);
    }
    for (const [originator, edge] of gone) {
      this.#firstHops.delete(originator);
      this.#paths.remove(edge);
    }
    for (const leaf of this.#nearbyLeaves) this.#addLeaf(leaf);
  }

  /** Brings the routes up to date, and returns how many changed. */
  update(onChange: (destination: Address, route: Route | undefined, previous: Route | undefined) => void): number {
    this.#paths.update((originator) => {
      this.#stale.add(originator);
      for (const leaf of this.#leavesFrom.get(originator) ?? []) this.#stale.add(leaf.to);
    });
    let changes = 0;
    for (const destination of this.#stale) {
      const previous = this.routes.get(destination);
      const route = this.#resolve(destination);
      if (isSameRoute(route, previous)) continue;
      if (route) this.routes.set(destination, route);
      else this.routes.delete(destination);
      changes++;
      onChange(destination, route, previous);
    }
    this.#stale.clear();
    return changes;
  }

  #setFirstHop(neighbor: NeighborTuple, originator: Address): void {
    const elements = this.#elements;
    const metric = elements.neighbor(neighbor).outMetric;
    const exits = [...neighbor.links]
      .filter((link) => elements.isReachable(link) && elements.link(link).outMetric === metric)
      .map(exitOf);
    const old = this.#firstHops.get(originator);
    if (old?.metric === metric && areSameExits(old.exits, exits)) return;
    if (old) this.#paths.remove(old);
    const edge = { from: undefined, to: originator, metric, exits };
    this.#firstHops.set(originator, edge);
    this.#paths.add(edge);
  }

  #collectLeaves(neighbor: NeighborTuple, from: Address): void {
    const elements = this.#elements;
    const offer = (kind: Leaf['kind'], { network: to }: Address, metric: number, distance: number): void => {
      if (metric !== UNKNOWN_METRIC) this.#nearbyLeaves.push({ kind, from, to, metric, distance });
    };
    for (const address of neighbor.addresses) offer('neighbor', address, 0, 0);
    if (elements.neighbor(neighbor).willRouting === WILL_NEVER) return;
    for (const link of neighbor.links) {
      if (!elements.isReachable(link)) continue;
      for (const [address, tuple] of link.twoHops) offer('two-hop', address, elements.twoHop(tuple).outMetric, 1);
    }
  }

  #addLeaf(leaf: Leaf): void {
    putInto(this.#leavesFrom, leaf.from, leaf);
    putInto(this.#leavesTo, leaf.to, leaf);
    this.#stale.add(leaf.to);
  }

  #removeLeaf(leaf: Leaf): void {
    takeFrom(this.#leavesFrom, leaf.from, leaf);
    takeFrom(this.#leavesTo, leaf.to, leaf);
    this.#stale.add(leaf.to);
  }

  /** §19.2. */
  #resolve(destination: Address): Route | undefined {
    if (!destination.isRoutable || this.#isOwn(destination)) return undefined;
    const backbone = this.#paths.pathTo(destination);
    if (backbone) return routeOver(backbone, destination, 0, 0);
    let best: { rank: number; route: Route; from: Address } | undefined;
    for (const { kind, from, metric, distance } of this.#leavesTo.get(destination) ?? []) {
      const path = this.#paths.pathTo(from);
      const route = path && (kind !== 'two-hop' || path.hops === 1) && routeOver(path, destination, metric, distance);
      if (!route) continue;
      const rank = RANK[kind];
      // The address settles a tie, so that a route does not depend on the order in which offers came.
      const order =
        best &&
        (rank - best.rank ||
          route.metric - best.route.metric ||
          route.hops - best.route.hops ||
          Address.compare(from, best.from));
      if (order === undefined || order < 0) best = { rank, route, from };
    }
    return best?.route;
  }
}

/** Appendix C.1: an address of a neighbor's interface is its own next hop, and over its own link if that is as good. */
function routeOver(path: Path<Address>, destination: Address, metric: number, distance: number): Route | undefined {
  const { exits } = path.first as FirstHop;
  const own = destination.isHost ? exits.find(({ addresses }) => addresses.includes(destination)) : undefined;
  const exit = own ?? exits[0];
  if (!exit) return undefined;
  const { iface, localAddresses } = exit;
  const nextHop = own ? destination : exit.nextHop;
  const localAddress = localAddresses.find((one) => one.isLinkLocal === nextHop.isLinkLocal) ?? localAddresses[0];
  const hops = path.hops + distance;
  return localAddress && { destination, nextHop, iface, localAddress, hops, metric: path.metric + metric };
}

/** The address that the neighbor sends from is the one that surely answers on the link. */
function exitOf({ iface, source, addresses }: LinkTuple): Exit {
  const nextHop = addresses.some((address) => address.contains(source)) ? source : (addresses[0]?.host ?? source);
  return { iface, localAddresses: iface.addresses, addresses, nextHop };
}

function areSameExits(a: readonly Exit[], b: readonly Exit[]): boolean {
  const isSame = (one: Exit, other: Exit | undefined): boolean =>
    one.iface === other?.iface &&
    one.nextHop === other.nextHop &&
    sameAddresses(one.addresses, other.addresses) &&
    sameAddresses(one.localAddresses, other.localAddresses);
  return a.length === b.length && a.every((exit, position) => isSame(exit, b[position]));
}

function isSameRoute(a: Route | undefined, b: Route | undefined): boolean {
  return (
    a?.nextHop === b?.nextHop &&
    a?.iface === b?.iface &&
    a?.localAddress === b?.localAddress &&
    a?.metric === b?.metric &&
    a?.hops === b?.hops
  );
}

function putInto(lists: Map<Address, Leaf[]>, key: Address, leaf: Leaf): void {
  const list = lists.get(key);
  if (list) list.push(leaf);
  else lists.set(key, [leaf]);
}

function takeFrom(lists: Map<Address, Leaf[]>, key: Address, leaf: Leaf): void {
  const list = lists.get(key) ?? [];
  removeFrom(list, leaf);
  if (list.length === 0) lists.delete(key);
}
