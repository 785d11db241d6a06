/** Which routers exist, and which addresses are one and the same router. */
import { Address } from '../../core/address.ts';
import { Signal } from '../../core/signal.ts';
import { clearUnreachable } from '../alerts/unreachable.ts';
import type { Observation } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { LinkTracker } from './link-tracker.ts';

/** `gone`: the record was a duplicate, or has been removed. `stranger`: the answer came from another router. */
export type Verdict = 'confirmed' | 'gone' | 'stranger';

export class Inventory {
  readonly found = new Signal<[id: number]>();
  /** There is fresh evidence that a known router can be reached. */
  readonly sighted = new Signal<[id: number]>();
  readonly removed = new Signal<[id: number]>();
  readonly #context: Context;
  readonly #links: LinkTracker;
  #full = false;

  constructor(context: Context, links: LinkTracker) {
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

  /** Forgets a router and its history. */
  remove(id: number): void {
    this.#context.events.removing.emit(id, undefined);
    clearUnreachable(this.#context, id);
    this.#context.store.routers.remove(id);
    this.#dropped(id);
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
    this.#context.events.removing.emit(duplicateId, id);
    clearUnreachable(this.#context, duplicateId);
    this.#context.store.routers.merge(duplicateId, id);
    this.#links.settleAround(id);
    this.#dropped(duplicateId);
  }

  #dropped(id: number): void {
    this.#full = false;
    this.removed.emit(id);
  }
}
