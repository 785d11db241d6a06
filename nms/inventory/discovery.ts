import type { Address } from '../../core/address.ts';
import type { Survey } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { Advertisement } from '../store/mesh/sightings.ts';
import type { Inventory } from './inventory.ts';
import type { LinkTracker } from './link-tracker.ts';

/**
 * Learns from the seeds' surveys. The topology table names routers and links. The routing table also holds interfaces
 * and attached hosts, so it names no router, but a route that appears tells that a silent one is worth another try.
 */
export class Discovery {
  readonly #context: Context;
  readonly #inventory: Inventory;
  readonly #links: LinkTracker;
  readonly #routesBySeed = new Map<number, ReadonlySet<Address>>();

  constructor(context: Context, inventory: Inventory, links: LinkTracker) {
    this.#context = context;
    this.#inventory = inventory;
    this.#links = links;
    inventory.removed.on((id) => this.#routesBySeed.delete(id));
  }

  record(seedId: number, { links, routes }: Survey): void {
    const earlier = this.#routesBySeed.get(seedId);
    this.#routesBySeed.set(seedId, new Set(routes));
    for (const destination of routes) {
      const id = earlier?.has(destination) ? undefined : this.#context.store.routers.idOf(destination);
      if (id !== undefined) this.#inventory.sighted.emit(id);
    }
    this.#replaceAdvertisements(seedId, links);
  }

  /** Drops what was learnt from routers that are seeds no longer, since nobody keeps it current. */
  dropFormerSeeds(): void {
    for (const id of this.#context.store.sightings.surveyors()) {
      if (!this.#inventory.isSeed(id)) this.#replaceAdvertisements(id, []);
    }
  }

  #replaceAdvertisements(seedId: number, links: Survey['links']): void {
    const { sightings } = this.#context.store;
    const keyOf = ({ fromId, toId }: Advertisement): string => `${fromId} ${toId}`;
    const ids = new Map<Address, number | undefined>();
    const idOf = (address: Address): number | undefined => {
      if (!ids.has(address)) ids.set(address, this.#inventory.admit(address));
      return ids.get(address);
    };
    const fresh = new Map<string, Advertisement>();
    for (const { from, to, metric, reverseMetric } of links) {
      const [fromId, toId] = [idOf(from), idOf(to)];
      if (fromId === undefined || toId === undefined || fromId === toId) continue;
      const advertisement = { fromId, toId, metric, reverseMetric };
      fresh.set(keyOf(advertisement), advertisement);
    }

    const withdrawn: Advertisement[] = [];
    for (const old of sightings.advertisementsOf(seedId)) {
      const now = fresh.get(keyOf(old));
      if (!now) withdrawn.push(old);
      else if (now.metric === old.metric) fresh.delete(keyOf(old));
    }
    for (const advertisement of withdrawn) sightings.removeAdvertisement(seedId, advertisement);
    for (const advertisement of fresh.values()) sightings.putAdvertisement(seedId, advertisement);
    for (const { fromId, toId } of [...withdrawn, ...fresh.values()]) this.#links.settle(fromId, toId);
  }
}
