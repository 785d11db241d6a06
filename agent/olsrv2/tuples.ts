/** The tuples of RFC 7181 §7 to §10, and what it adds to NHDP's. Only this folder writes to them. */
import type { Address } from '../../core/address.ts';
import type { ManetInterface } from '../nhdp/tuples.ts';

export interface OriginatorTuple {
  readonly address: Address;
  readonly timeMs: number;
}

/** A Local Attached Network Tuple. */
export interface AttachedNetwork {
  readonly network: Address;
  readonly distance: number;
  readonly metric: number;
}

export interface LinkElements {
  inMetric: number;
  outMetric: number;
  /** An operator's value, which stands in for the one that the neighbor reports. */
  pinnedOutMetric: number | undefined;
  /** The neighbor floods through this router. */
  mprSelector: boolean;
}

export interface TwoHopElements {
  inMetric: number;
  outMetric: number;
}

export interface NeighborElements {
  inMetric: number;
  outMetric: number;
  willFlooding: number;
  willRouting: number;
  floodingMpr: boolean;
  routingMpr: boolean;
  /** The neighbor routes through this router. */
  mprSelector: boolean;
  advertised: boolean;
}

/** A Router Topology Tuple, a Routable Address Topology Tuple or an Attached Network Tuple. */
export type TopologyKind = 'router' | 'routable' | 'attached';

export interface TopologyTuple {
  readonly kind: TopologyKind;
  readonly from: Address;
  readonly to: Address;
  ansn: number;
  metric: number;
  /** From `to` to `from`, if the TC gave it, as olsrd2's do. Routing does not use it. */
  reverseMetric: number;
  /** In hops: 1, or AN_dist. */
  distance: number;
  validity: Validity;
}

/** The tuples from one TC share their expiry, so that a repeat of it renews them all in one step. */
export interface Validity {
  timeMs: number;
}

/** An Advertising Remote Router Tuple, with the tuples that came from its TCs, by their `to`. */
export interface RemoteRouter extends Readonly<Record<TopologyKind, Map<Address, TopologyTuple>>> {
  readonly originator: Address;
  ansn: number;
  timeMs: number;
}

/** A Routing Tuple. A change makes a new one. */
export interface Route {
  readonly destination: Address;
  readonly nextHop: Address;
  readonly iface: ManetInterface;
  readonly localAddress: Address;
  readonly hops: number;
  readonly metric: number;
}
