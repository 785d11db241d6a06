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
    // Until it proves to be within reach, an address without a record goes by a negative number.
    const strangers: Address[] = [];
    const numbers = new Map<Address, number>();
    const numberOf = (address: Address): number => {
      let number = numbers.get(address);
      if (number === undefined) {
        number = routers.idOf(address) ?? -strangers.push(address);
        numbers.set(address, number);
      }
      return number;
    };
    const advertised = links.map(({ from, to, metric, reverseMetric }) => {
      return { fromId: numberOf(from), toId: numberOf(to), metric, reverseMetric };
    });
    const own = sightings
      .adjacenciesOf(surveyorId)
      .filter(({ state }) => state === 'symmetric')
      .map(({ neighborId, outMetric }) => ({ fromId: surveyorId, toId: neighborId, metric: outMetric }));

    const distances = distancesFrom(surveyorId, [own, advertised]);
    const admitted = new Map<number, number>();
    for (const [number, distance] of strangers.length > 0 ? [...distances] : []) {
      if (number > 0) continue;
      const id = this.#inventory.admit(strangers[-number - 1] as Address);
      distances.delete(number);
      if (id === undefined) continue;
      admitted.set(number, id);
      distances.set(id, distance);
    }
    for (const one of admitted.size > 0 ? advertised : []) {
      one.fromId = admitted.get(one.fromId) ?? one.fromId;
      one.toId = admitted.get(one.toId) ?? one.toId;
    }
    const live = advertised.filter(
      ({ fromId, toId }) => fromId !== toId && distances.has(fromId) && distances.has(toId),
    );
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
