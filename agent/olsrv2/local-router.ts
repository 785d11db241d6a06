import { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import type { RouterParameters } from '../../core/parameters.ts';
import type { LocalBase } from '../nhdp/local-base.ts';
import type { ManetInterface } from '../nhdp/tuples.ts';
import { representableMetric } from './tlvs.ts';
import type { AttachedNetwork, OriginatorTuple } from './tuples.ts';

export interface Olsrv2Config {
  /** Without one, the family does not run. */
  readonly originator: Address | undefined;
  readonly attachedNetworks: readonly AttachedNetwork[];
  /** The indexes of the OLSRv2 interfaces. */
  readonly interfaces: ReadonlySet<number>;
  readonly parameters: RouterParameters;
}

/** What OLSRv2 adds to the Local Information Base (RFC 7181 §7), and which addresses are the router's own (§12.2). */
export class LocalRouter {
  readonly #clock: Clock;
  readonly #base: LocalBase;
  #config: Olsrv2Config;
  #attached = new Map<Address, AttachedNetwork>();
  /** The keys of `#attached`, in order. */
  #networks: readonly Address[] = [];
  #former: readonly OriginatorTuple[] = [];

  constructor(clock: Clock, base: LocalBase, parameters: RouterParameters) {
    this.#clock = clock;
    this.#base = base;
    this.#config = { originator: undefined, attachedNetworks: [], interfaces: new Set(), parameters };
  }

  get originator(): Address | undefined {
    return this.#config.originator;
  }

  get parameters(): RouterParameters {
    return this.#config.parameters;
  }

  get attachedNetworks(): ReadonlyMap<Address, AttachedNetwork> {
    return this.#attached;
  }

  /** The Originator Set. */
  get formerOriginators(): readonly OriginatorTuple[] {
    if (this.#former.length > 0) {
      const nowMs = this.#clock.now();
      this.#former = this.#former.filter(({ timeMs }) => timeMs > nowMs);
    }
    return this.#former;
  }

  /** Whether some address is this router's own only until a hold time ends. */
  get hasFormerAddresses(): boolean {
    return this.formerOriginators.length + this.#base.removed.length > 0;
  }

  update(config: Olsrv2Config): void {
    const previous = this.originator;
    const { oHoldTimeMs } = config.parameters;
    // §5.5 and §17.1
    const shiftMs = oHoldTimeMs - this.parameters.oHoldTimeMs;
    const former = this.formerOriginators.map(({ address, timeMs }) => ({ address, timeMs: timeMs + shiftMs }));
    if (previous) former.push({ address: previous, timeMs: this.#clock.now() + oHoldTimeMs });
    this.#former = former.filter(({ address }) => address !== config.originator);
    this.#config = config;
    // Appendix A. Other routers would refuse a whole TC that gave its originator as an attached network. A former
    // originator address does no such harm, and is how a renumbered router stays reachable.
    const allowed = config.attachedNetworks.filter(({ network }) => network !== config.originator);
    this.#attached = new Map(
      allowed
        .toSorted((a, b) => Address.compare(a.network, b.network))
        .map((tuple) => [tuple.network, { ...tuple, metric: representableMetric(tuple.metric) }]),
    );
    this.#networks = [...this.#attached.keys()];
  }

  runsOn(iface: ManetInterface): boolean {
    return this.#config.interfaces.has(iface.index);
  }

  /** Now or lately. */
  isOriginator(address: Address): boolean {
    return address === this.originator || this.formerOriginators.some((former) => former.address === address);
  }

  fullyOwns(address: Address): boolean {
    return this.isOriginator(address) || this.#attached.has(address) || this.#base.contains(address);
  }

  partiallyOwns(address: Address): boolean {
    if (address.isHost) return this.fullyOwns(address);
    const own = [this.originator, ...this.formerOriginators.map((former) => former.address)];
    // A gateway may have thousands of networks. If the range holds any, it holds the first from its own start.
    own.push(firstFrom(this.#networks, address.network));
    return this.#base.overlaps(address) || own.some((one) => one && address.contains(one));
  }
}

function firstFrom(sorted: readonly Address[], start: Address): Address | undefined {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (Address.compare(sorted[middle] as Address, start) < 0) low = middle + 1;
    else high = middle;
  }
  return sorted[low];
}
