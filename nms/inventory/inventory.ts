/** Which routers exist, and which addresses are one and the same router. */
import { Address } from '../../core/address.ts';
import { Signal } from '../../core/signal.ts';

import type { Observation } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { mergeLinks } from './link-merge.ts';
import type { LinkTracker } from './link-tracker.ts';

/**
 * `gone`: the record was a duplicate, or has been removed. `stranger`: the answer came from another router.
 * `undecided`: it may be a known router under a new address, so ask again soon.
 */
export type Verdict = 'confirmed' | 'gone' | 'stranger' | 'undecided';

const MISSES_UNTIL_MOVED = 2;

export class Inventory {
  readonly found = new Signal<[id: number]>();
  /** There is fresh evidence that a known router can be reached. */
  readonly sighted = new Signal<[id: number]>();
  /** A poll of this router would settle who another one is. */
  readonly doubted = new Signal<[id: number]>();
  /** It is at another address from now on. */
  readonly moved = new Signal<[id: number]>();
  readonly removed = new Signal<[id: number]>();
  readonly #context: Context;
  readonly #links: LinkTracker;
  readonly #missesOf: (id: number) => number;
  /** Since when each newcomer has been undecided. */
  readonly #undecidedMs = new Map<number, number>();
  #full = false;

  constructor(context: Context, links: LinkTracker, missesOf: (id: number) => number) {
    this.#missesOf = missesOf;
    this.#context = context;
    this.#links = links;
  }

  /** Gives a record to each seed that leads to none. */
  addSeeds(): void {
    const { store, settings, clock } = this.#context;
    for (const seed of settings.seeds) {
      if (store.routers.idOf(seed) === undefined) this.found.emit(store.routers.add(seed, clock.wallTime()));
    }
  }

  isSeed(id: number): boolean {
    const { store, settings } = this.#context;
    return settings.seeds.some((seed) => store.routers.idOf(seed) === id);
  }

  /** The router with this originator address. It is added if it is new, unless the inventory is full. */
  admit(originator: Address): number | undefined {
    const { store, settings, clock, logger } = this.#context;
    const known = store.routers.idOf(originator);
    if (known !== undefined || this.#full) return known;
    if (store.routers.count() >= settings.maxRouters) {
      this.#full = true;
      logger.warn(`the inventory has reached maxRouters (${settings.maxRouters}); further routers are ignored`);
      return undefined;
    }
    const id = store.routers.add(originator, clock.wallTime());
    this.found.emit(id);
    return id;
  }

  /** A neighbor says that both are originator addresses of one router. A router that answers speaks for itself. */
  addAlias(address: Address, alias: Address): void {
    const { routers } = this.#context.store;
    const id = this.admit(address);
    const other = routers.byAddress(alias);
    if (id === undefined || other?.id === id) return;
    if (other?.lastPollMs === null) this.#merge(other.id, id);
    else if (!other && routers.byId(id)?.lastPollMs === null) routers.addAlias(id, alias);
  }

  /** Holds what answered at `contact` against the record `id`, and joins the records that prove to be one router. */
  identify(id: number, contact: Address, observation: Observation): Verdict {
    const { routers } = this.#context.store;
    const { originator, description } = observation;
    const polled = routers.byId(id);
    if (!polled) return 'gone';
    const moved = polled.lastPollMs === null ? this.#recognise(polled, observation) : undefined;
    if (moved) return moved;
    if (polled.address !== `${originator}`) {
      const verdict = this.#reconcile(polled, contact, observation);
      if (verdict !== 'confirmed') return verdict;
    }
    if (description) {
      for (const address of description.addresses) {
        const other = routers.byAddress(address);
        // Routers that have both answered are distinct, whatever address they share.
        if (other && other.id !== id && other.lastPollMs === null) this.#merge(other.id, id);
      }
      routers.setListedAddresses(id, description.addresses);
      this.addSeeds();
    }
    return 'confirmed';
  }

  /** The device that has the record `successor` carries on the history of `router`. */
  replace(router: RouterRecord, successor: RouterRecord): void {
    if (successor.lastPollMs !== null) this.#context.store.routers.forgetDevice(router.id);
    this.#move(router, successor.id, Address.parse(successor.address));
  }

  /** Forgets a router and its history. */
  remove(id: number): void {
    this.#context.events.removing.emit(id, undefined);

    this.#context.store.routers.remove(id);
    this.#dropped(id);
  }

  /**
   * A newcomer with a known SNMP engine is that router under a new address, if that has fallen silent. If it still
   * answers, the two were cloned from one image.
   */
  #recognise(polled: RouterRecord, { engineId, originator, atMs }: Observation): Verdict | undefined {
    const [twin, ...clones] = engineId === null ? [] : this.#context.store.routers.byEngine(engineId);
    if (!twin || clones.length > 0 || twin.address === `${originator}`) return undefined;
    const sinceMs = this.#undecidedMs.get(polled.id) ?? atMs;
    this.#undecidedMs.delete(polled.id);
    if ((twin.lastPollMs ?? 0) > sinceMs) return undefined;
    if (twin.state === 'up' && this.#missesOf(twin.id) < MISSES_UNTIL_MOVED) {
      this.#undecidedMs.set(polled.id, sinceMs);
      this.doubted.emit(twin.id);
      return 'undecided';
    }
    if (polled.address !== `${originator}` && this.#context.store.routers.byAddress(originator)) return undefined;
    this.#move(twin, polled.id, originator);
    return 'gone';
  }

  #move(router: RouterRecord, duplicateId: number, originator: Address): void {
    const { store, settings } = this.#context;
    const former = Address.parse(router.address);
    store.routers.setListedAddresses(router.id, []);
    if (!settings.seeds.includes(former)) store.routers.removeAddress(former);
    this.#merge(duplicateId, router.id);
    store.routers.setOriginator(router.id, originator);
    this.moved.emit(router.id);
  }

  /** The answer names another originator than the record does. */
  #reconcile(polled: RouterRecord, contact: Address, { originator, engineId }: Observation): Verdict {
    const { store, settings } = this.#context;
    const named = store.routers.byAddress(originator);
    const other = named?.id === polled.id ? undefined : named;
    const isKnownOther = other !== undefined && other.lastPollMs !== null && other.address === `${originator}`;
    if (polled.lastPollMs === null && isKnownOther) {
      this.#merge(polled.id, other.id);
      this.sighted.emit(other.id);
      return 'gone';
    }
    if (polled.lastPollMs !== null) {
      // A router's own address, or a seed's, stands for a place in the mesh, whichever device is put there.
      const isItsPlace = `${contact}` === polled.address || settings.seeds.includes(contact);
      if (isKnownOther || !(isItsPlace || (engineId !== null && engineId === polled.engineId))) {
        if (`${contact}` !== polled.address) store.routers.removeAddress(contact);
        this.addSeeds();
        return 'stranger';
      }
      const former = Address.parse(polled.address);
      if (former !== contact && !settings.seeds.includes(former)) store.routers.removeAddress(former);
    }
    if (other?.lastPollMs === null) this.#merge(other.id, polled.id);
    store.routers.setOriginator(polled.id, originator);
    return 'confirmed';
  }

  #merge(duplicateId: number, id: number): void {
    const { store, events, clock } = this.#context;
    events.removing.emit(duplicateId, id);

    const joined = mergeLinks(store, duplicateId, id, clock.wallTime());
    store.routers.merge(duplicateId, id);
    for (const before of joined) {
      const link = store.links.byId(before.id) ?? before;
      if (link.state !== before.state) this.#links.changed.emit(link);
      events.outages.emit(link, 0);
    }
    this.#links.settleAround(id);
    this.#dropped(duplicateId);
  }

  #dropped(id: number): void {
    this.#full = false;
    this.#undecidedMs.delete(id);
    this.removed.emit(id);
  }
}
