import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import type { LocalInterface, RemovedAddressTuple } from './tuples.ts';

/** The Local Information Base (RFC 6130 §6), for the addresses that mean something beyond their own link. */
export class LocalBase {
  readonly #clock: Clock;
  #interfaceOf = new Map<Address, number>();
  #addresses: readonly Address[] = [];
  #removed: readonly RemovedAddressTuple[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get addresses(): readonly Address[] {
    return this.#addresses;
  }

  /** The Removed Interface Address Set. */
  get removed(): readonly RemovedAddressTuple[] {
    if (this.#removed.length > 0) {
      const nowMs = this.#clock.now();
      this.#removed = this.#removed.filter(({ timeMs }) => timeMs > nowMs);
    }
    return this.#removed;
  }

  /** §9. */
  update(interfaces: readonly LocalInterface[], holdTimeMs: number): void {
    const interfaceOf = new Map<Address, number>();
    for (const { index, addresses } of interfaces) {
      for (const address of addresses) if (!address.isLinkLocal) interfaceOf.set(address, index);
    }
    const timeMs = this.#clock.now() + holdTimeMs;
    const former = [...this.#interfaceOf].map(([address, interfaceIndex]) => ({ address, interfaceIndex, timeMs }));
    this.#removed = [...this.removed, ...former].filter(({ address }) => !interfaceOf.has(address));
    this.#interfaceOf = interfaceOf;
    this.#addresses = [...interfaceOf.keys()];
  }

  /** Whether `address` overlaps a current or recent address. */
  overlaps(address: Address): boolean {
    return (
      this.#addresses.some((own) => own.overlaps(address)) || this.removed.some((own) => own.address.overlaps(address))
    );
  }

  /** Whether `address` equals, or is a part of, a current or recent address. */
  contains(address: Address): boolean {
    return (
      this.#addresses.some((own) => own.contains(address)) || this.removed.some((own) => own.address.contains(address))
    );
  }
}
