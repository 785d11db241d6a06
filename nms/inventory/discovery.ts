import type { Address } from '../../core/address.ts';
import type { Survey } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { Advertisement } from '../store/mesh/sightings.ts';
import type { Inventory } from './inventory.ts';
import type { LinkTracker } from './link-tracker.ts';
import { distancesFrom } from './reach.ts';

export interface Findings {
  /** From the surveyor to each router that it can reach. */
  readonly distances: ReadonlyMap<number, number>;
  readonly withdrawn: readonly Advertisement[];
}

/** A router's id, or its address while it has none. */
type Node = number | Address;

/**
 * Learns from surveys. The topology table names routers and links. The routing table also holds interfaces and attached
 * hosts, so it names no router, but a route that appears tells that a silent one is worth another try.
 */
export class Discovery {
  readonly #context: Context;
  readonly #inventory: Inventory;
  readonly #links: LinkTracker;
  readonly #routesBySurveyor = new Map<number, ReadonlySet<Address>>();

  constructor(context: Context, inventory: Inventory, links: LinkTracker) {
    this.#context = context;
    this.#inventory = inventory;
    this.#links = links;
    inventory.removed.on((id) => this.#routesBySurveyor.delete(id));
  }

  record(surveyorId: number, { links, routes, networks }: Survey): Findings {
    const earlier = this.#routesBySurveyor.get(surveyorId);
    this.#routesBySurveyor.set(surveyorId, new Set(routes));
    for (const destination of routes) {
      const id = earlier?.has(destination) ? undefined : this.#context.store.routers.idOf(destination);
      if (id !== undefined) this.#inventory.sighted.emit(id);
    }
    const { distances, live } = this.#trace(surveyorId, links);
    this.#replaceNetworks(surveyorId, networks, distances);
    return { distances, withdrawn: this.#replaceAdvertisements(surveyorId, live) };
  }

  /** Drops what was learnt from a router that surveys no longer, since nobody keeps it current. */
  forget(surveyorId: number): void {
    this.#routesBySurveyor.delete(surveyorId);
    this.#replaceAdvertisements(surveyorId, []);
  }

  /** The last TC of a dead router lingers, for 300 s if that ran olsrd2. So only those that can be reached count. */
  #trace(surveyorId: number, links: Survey['links']): { distances: Map<number, number>; live: Advertisement[] } {
    const { routers, sightings } = this.#context.store;
    const nodeOf = (address: Address): Node => routers.idOf(address) ?? address;
    const advertised = links.map(({ from, to, metric, reverseMetric }) => {
      return { from: nodeOf(from), to: nodeOf(to), metric, reverseMetric };
    });
    const own = sightings
      .adjacenciesOf(surveyorId)
      .filter(({ state }) => state === 'symmetric')
      .map(({ neighborId, outMetric }) => ({ from: surveyorId, to: neighborId, metric: outMetric }));

    const ids = new Map<Node, number>();
    const distances = new Map<number, number>();
    for (const [node, distance] of distancesFrom<Node>(surveyorId, [...own, ...advertised])) {
      const id = typeof node === 'number' ? node : this.#inventory.admit(node);
      if (id === undefined) continue;
      ids.set(node, id);
      distances.set(id, distance);
    }
    const live: Advertisement[] = [];
    for (const { from, to, metric, reverseMetric } of advertised) {
      const fromId = ids.get(from);
      const toId = ids.get(to);
      if (fromId !== undefined && toId !== undefined && fromId !== toId)
        live.push({ fromId, toId, metric, reverseMetric });
    }
    return { distances, live };
  }

  #replaceNetworks(surveyorId: number, networks: Survey['networks'], reached: Findings['distances']): void {
    const { routers } = this.#context.store;
    const byGateway = new Map([...routers.allNetworks().keys()].map((id) => [id, [] as Address[]]));
    for (const { gateway, network } of networks) {
      const id = routers.idOf(gateway);
      if (id === undefined) continue;
      if (!byGateway.has(id)) byGateway.set(id, []);
      byGateway.get(id)?.push(network);
    }
    for (const [id, own] of byGateway) if (id !== surveyorId && reached.has(id)) routers.setNetworks(id, own);
  }

  /** Returns those that are withdrawn. */
  #replaceAdvertisements(surveyorId: number, live: readonly Advertisement[]): Advertisement[] {
    const { withdrawn, changed } = this.#context.store.sightings.replaceAdvertisements(surveyorId, live);
    for (const { fromId, toId } of [...withdrawn, ...changed]) this.#links.settle(fromId, toId);
    return withdrawn;
  }
}
