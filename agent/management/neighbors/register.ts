/** Hands out NHDP-MIB's indexes, and forgets routers that have been gone for long. No index is used for two routers. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import {
  type AddressKey,
  isNeighbor,
  type KnownAddress,
  type KnownInterface,
  type KnownRouter,
  twoHopStateOf,
} from './records.ts';

export const REMEMBERED_FOR_MS = 24 * 3_600_000;
/** Of former neighbors, and again of former 2-hop neighbors, so that the second cannot push out the first. */
export const MOST_REMEMBERED = 1024;
const LAST_ADDRESS_INDEX = 65_535;

export class Register {
  readonly routers = new Set<KnownRouter>();
  readonly addresses = new Map<AddressKey, KnownAddress>();
  readonly byOriginator = new Map<Address, KnownRouter>();
  readonly #clock: Clock;
  /** Since when each has been gone, the longest first. */
  readonly #formerNeighbors = new Map<KnownRouter, number>();
  readonly #formerTwoHops = new Map<KnownRouter, number>();
  readonly #freeAddressIndexes: number[] = [];
  readonly #last = { router: 0, iface: 0, address: 0 };
  #version = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Differs after any change to which rows there are. */
  get version(): number {
    this.prune();
    return this.#version;
  }

  newRouter(): KnownRouter {
    const router = { index: ++this.#last.router, addresses: [], history: undefined, twoHop: undefined };
    this.routers.add(router);
    return router;
  }

  newInterface(): KnownInterface {
    return { index: ++this.#last.iface, links: [], past: undefined };
  }

  newAddress(key: AddressKey, address: Address, router: KnownRouter): KnownAddress {
    const index = this.#last.address < LAST_ADDRESS_INDEX ? ++this.#last.address : this.#freeAddressIndexes.pop();
    const known = { index, key, address, router, iface: this.newInterface(), vias: [] };
    this.addresses.set(key, known);
    router.addresses.push(known);
    return known;
  }

  /** Mostly, what passed for a router of its own two hops away has turned out to be part of a neighbor. */
  moveAddress(known: KnownAddress, router: KnownRouter): void {
    const former = known.router;
    former.addresses = former.addresses.filter((other) => other !== known);
    router.addresses.push(known);
    known.router = router;
    known.iface = this.newInterface();
    if (former.twoHop && known.vias.length > 0) {
      router.twoHop ??= { ...former.twoHop, changes: 0 };
      router.twoHop.state = twoHopStateOf(router);
      former.twoHop.state = twoHopStateOf(former);
    }
    this.review(former);
  }

  /** If it is still a 2-hop address, it passes for a router of its own again. */
  releaseAddress(known: KnownAddress): void {
    if (known.vias.length > 0) {
      this.moveAddress(known, this.newRouter());
    } else {
      known.router.addresses = known.router.addresses.filter((other) => other !== known);
      this.#forgetAddress(known);
    }
  }

  /** To be called after any change to a router. */
  review(router: KnownRouter): void {
    const { history, addresses } = router;
    const former = history ? this.#formerNeighbors : this.#formerTwoHops;
    const isNear = (history && history.links.size > 0) || addresses.some(({ vias }) => vias.length > 0);
    this.#version++;
    this.#formerTwoHops.delete(router);
    this.#formerNeighbors.delete(router);
    if (isNear || isNeighbor(router) || !this.routers.has(router)) return;
    if (history || addresses.length > 0) former.set(router, this.#clock.now());
    else this.routers.delete(router);
  }

  /** Never in the middle of a change, which may be about to bring a router back. */
  prune(): void {
    const oldestMs = this.#clock.now() - REMEMBERED_FOR_MS;
    for (const former of [this.#formerNeighbors, this.#formerTwoHops]) {
      for (const [router, goneMs] of former) {
        if (goneMs > oldestMs && former.size <= MOST_REMEMBERED) break;
        former.delete(router);
        this.#forget(router);
      }
    }
  }

  #forget(router: KnownRouter): void {
    const originator = router.history?.originator;
    if (originator && this.byOriginator.get(originator) === router) this.byOriginator.delete(originator);
    for (const known of router.addresses) this.#forgetAddress(known);
    this.routers.delete(router);
    this.#version++;
  }

  #forgetAddress({ key, index }: KnownAddress): void {
    this.addresses.delete(key);
    if (index !== undefined) this.#freeAddressIndexes.push(index);
  }
}
