import { WILL_NEVER } from '../../core/parameters.ts';
import type { LinkTuple, NeighborTuple, TwoHopTuple } from '../nhdp/tuples.ts';
import { UNKNOWN_METRIC } from './tlvs.ts';
import type { LinkElements, NeighborElements, TwoHopElements } from './tuples.ts';

/** The elements that OLSRv2 adds to NHDP's tuples (RFC 7181 §8 and §9). They are kept beside them, and go with them. */
export class Elements {
  readonly #links = new WeakMap<LinkTuple, LinkElements>();
  readonly #twoHops = new WeakMap<TwoHopTuple, TwoHopElements>();
  readonly #neighbors = new WeakMap<NeighborTuple, NeighborElements>();

  link(tuple: LinkTuple): LinkElements {
    return (
      this.#links.get(tuple) ??
      keep(this.#links, tuple, { ...unknownMetrics(), pinnedOutMetric: undefined, mprSelector: false })
    );
  }

  twoHop(tuple: TwoHopTuple): TwoHopElements {
    return this.#twoHops.get(tuple) ?? keep(this.#twoHops, tuple, unknownMetrics());
  }

  neighbor(tuple: NeighborTuple): NeighborElements {
    return (
      this.#neighbors.get(tuple) ??
      keep(this.#neighbors, tuple, {
        ...unknownMetrics(),
        willFlooding: WILL_NEVER,
        willRouting: WILL_NEVER,
        floodingMpr: false,
        routingMpr: false,
        mprSelector: false,
        advertised: false,
      })
    );
  }

  /** Whether routes and MPRs may use the link. */
  isReachable(link: LinkTuple): boolean {
    return link.status === 'symmetric' && this.link(link).outMetric !== UNKNOWN_METRIC;
  }

  /** Back to the values of a new link. */
  forgetLink(link: LinkTuple): void {
    this.#links.delete(link);
    for (const tuple of link.twoHops.values()) this.#twoHops.delete(tuple);
  }

  /** §17.2 and §17.3. */
  reconcile(neighbor: NeighborTuple): void {
    const elements = Object.assign(this.neighbor(neighbor), unknownMetrics());
    for (const link of neighbor.links) {
      const own = this.link(link);
      if (this.isReachable(link)) {
        elements.inMetric = Math.min(elements.inMetric, own.inMetric);
        elements.outMetric = Math.min(elements.outMetric, own.outMetric);
      } else {
        own.mprSelector = false;
      }
    }
    if (elements.outMetric === UNKNOWN_METRIC) elements.mprSelector = false;
  }
}

function unknownMetrics(): TwoHopElements {
  return { inMetric: UNKNOWN_METRIC, outMetric: UNKNOWN_METRIC };
}

function keep<K extends object, V>(map: WeakMap<K, V>, key: K, value: V): V {
  map.set(key, value);
  return value;
}
