/** Tells the routes that other gateways have imported from those that are the mesh's own. */
import type { Address } from '../../../core/address.ts';
import type { Olsrv2 } from '../../olsrv2/olsrv2.ts';
import type { Tc } from '../../olsrv2/read-tc.ts';
import type { TopologyTuple } from '../../olsrv2/tuples.ts';
import type { Tlv } from '../../wire/message.ts';

/** An address TLV from the experimental range: this attached network was learned from another routing protocol. */
export const IMPORTED: Tlv = { type: 234, typeExtension: 0, value: new Uint8Array() };

export function markedIn({ message }: Tc): Set<Address> {
  const isMark = ({ type, typeExtension }: Tlv): boolean => type === IMPORTED.type && typeExtension === 0;
  return new Set(message.addresses.filter(({ tlvs }) => tlvs.some(isMark)).map(({ address }) => address.network));
}

export class ForeignRoutes {
  readonly #olsrv2: Olsrv2;
  readonly #marked = new Set<TopologyTuple>();
  #destinations: ReadonlySet<Address> = new Set();

  constructor(olsrv2: Olsrv2) {
    this.#olsrv2 = olsrv2;
  }

  /** As of the last `update`. */
  get destinations(): ReadonlySet<Address> {
    return this.#destinations;
  }

  /** For a TC that has been processed. True if it has changed a mark. */
  receive(tc: Tc): boolean {
    const marked = markedIn(tc);
    const tuples = this.#olsrv2.topology.routers.get(tc.originator)?.attached;
    let isChanged = false;
    for (const { kind, to } of tc.advertisements) {
      const tuple = kind === 'attached' && tuples?.get(to);
      if (!tuple || marked.has(to) === this.#marked.has(tuple)) continue;
      this.#marked[marked.has(to) ? 'add' : 'delete'](tuple);
      isChanged = true;
    }
    return isChanged;
  }

  forget(tuple: TopologyTuple): void {
    this.#marked.delete(tuple);
  }

  /** To be called as soon as the routes have been calculated. True if `destinations` has changed. */
  update(): boolean {
    const { routingSet } = this.#olsrv2;
    const [before, after] = [this.#destinations, new Set<Address>()];
    for (const { from, to, metric, distance } of this.#marked) {
      // A Routing Tuple does not say whose offer it took, so it is known by its path.
      const [route, offered] = [routingSet.routes.get(to), routingSet.routeVia(from, to, metric, distance)];
      const isSame = route?.metric === offered?.metric && route?.hops === offered?.hops;
      if (route && isSame && route.nextHop === offered?.nextHop) after.add(to);
    }
    this.#destinations = after;
    return before.size !== after.size || [...after].some((destination) => !before.has(destination));
  }
}
