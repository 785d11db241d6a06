import type { Address } from '../../core/address.ts';
import { LIMITS } from '../limits.ts';

/** Finds values by any address that overlaps theirs. Single addresses, which are nearly all, cost one lookup. */
export class AddressIndex<T> {
  readonly #hosts = new Map<Address, T>();
  readonly #ranges = new Map<Address, T>();

  hasRoomFor(addresses: readonly Address[]): boolean {
    const added = addresses.filter((address) => !this.#mapOf(address).has(address));
    return (
      this.#hosts.size + this.#ranges.size + added.length <= LIMITS.neighborAddresses &&
      this.#ranges.size + added.filter(({ isHost }) => !isHost).length <= LIMITS.neighborRanges
    );
  }

  add(addresses: readonly Address[], value: T): void {
    for (const address of addresses) this.#mapOf(address).set(address, value);
  }

  delete(addresses: readonly Address[], value: T): void {
    for (const address of addresses) {
      if (this.#mapOf(address).get(address) === value) this.#mapOf(address).delete(address);
    }
  }

  find(address: Address): T | undefined {
    const exact = this.#hosts.get(address);
    if (exact !== undefined || (address.isHost && this.#ranges.size === 0)) return exact;
    return this.findAll([address])[0];
  }

  findAll(addresses: readonly Address[]): T[] {
    const found = new Set<T>();
    for (const address of addresses) {
      const exact = this.#hosts.get(address);
      if (exact !== undefined) found.add(exact);
      for (const map of address.isHost ? [this.#ranges] : [this.#hosts, this.#ranges]) {
        for (const [other, value] of map) if (other.overlaps(address)) found.add(value);
      }
    }
    return [...found];
  }

  #mapOf(address: Address): Map<Address, T> {
    return address.isHost ? this.#hosts : this.#ranges;
  }
}

/** Whether two lists without duplicates hold the same addresses. */
export function sameAddresses(a: readonly Address[], b: readonly Address[]): boolean {
  return a.length === b.length && a.every((address, position) => address === b[position] || b.includes(address));
}
