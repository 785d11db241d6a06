/**
 * GET /api/v1/routers/{address}/tables/NAME asks the router itself, over the mesh, so fetch these on request and not on
 * every update. Each gives an array. 502 means that the router did not answer, and says why.
 */
import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress } from './common.ts';
import { Metric } from './mesh.ts';

/** `router` is the originator of the router that has this address, if the NMS knows one. */
export const NamedAddress = Type.Object({
  address: Type.String(),
  router: Nullable(RouterAddress),
  name: Nullable(Type.String()),
});
export type NamedAddress = Static<typeof NamedAddress>;

/** `two-hop`: one row for each address and each neighbor that reports it. Direct neighbors may be among them. */
export const TwoHopRow = Type.Object({
  twoHop: NamedAddress,
  via: Nullable(NamedAddress),
  /** From the 2-hop neighbor to `via`. */
  inMetric: Metric,
  outMetric: Metric,
});
export type TwoHopRow = Static<typeof TwoHopRow>;

/** `mprs`: one row for each symmetric neighbor, in each address family. */
export const MprRow = Type.Object({
  neighbor: NamedAddress,
  /** This router has chosen the neighbor to relay its floods. */
  floodingMpr: Type.Boolean(),
  /** This router has chosen the neighbor to advertise it. */
  routingMpr: Type.Boolean(),
  /** The neighbor has chosen this router as a routing MPR. */
  selector: Type.Boolean(),
  /** The neighbor's willingness, from 0 (never) to 15 (always). */
  willFlooding: Nullable(Type.Integer()),
  willRouting: Nullable(Type.Integer()),
});
export type MprRow = Static<typeof MprRow>;

/** `routes` */
export const RouteRow = Type.Object({
  destination: NamedAddress,
  nextHop: Nullable(NamedAddress),
  hops: Nullable(Type.Integer()),
  metric: Metric,
});
export type RouteRow = Static<typeof RouteRow>;

/** `networks`: the attached networks that it knows of, its own first. */
export const NetworkRow = Type.Object({
  network: Type.String(),
  gateway: NamedAddress,
  /** Hops from the gateway to the network. */
  distance: Nullable(Type.Integer()),
  metric: Metric,
});
export type NetworkRow = Static<typeof NetworkRow>;

const Count = Nullable(Type.Number());

/** `traffic`: control messages on each MANET interface, since the agent started. */
export const TrafficRow = Type.Object({
  index: Type.Integer(),
  name: Type.String(),
  hellosSent: Count,
  hellosReceived: Count,
  helloOctetsSent: Count,
  helloOctetsReceived: Count,
  tcsSent: Count,
  tcsReceived: Count,
  tcsForwarded: Count,
  tcOctetsSent: Count,
  tcOctetsReceived: Count,
});
export type TrafficRow = Static<typeof TrafficRow>;

export const RoutesQuery = Type.Object({
  /** Only the route to this address or prefix, if there is one. That takes a single request. */
  destination: Type.Optional(RouterAddress),
});
