import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time, TimeRange } from './common.ts';

/** `unmanaged`: other routers tell of it, but it has never answered SNMP. */
export const RouterState = Type.Enum(['up', 'unreachable', 'unmanaged']);
export type RouterState = Static<typeof RouterState>;

export const NeighborState = Type.Enum(['symmetric', 'asymmetric', 'down']);
export type NeighborState = Static<typeof NeighborState>;

/** Why polls fail. With `wrong-key`, `unknown-user` and `unusable` the router is alive; `off-limits` is never asked. */
export const Failure = Type.Enum(['silence', 'wrong-key', 'unknown-user', 'unusable', 'off-limits']);
export type Failure = Static<typeof Failure>;

/**
 * Why a link was lost. `timedOut`: HELLOs stopped arriving. `reportedLost`: the other end gave it up. `linkQuality`:
 * it fell below HYST_REJECT. `interfaceGone`: an interface or its address went away. `goodbye`: an end announced that
 * it was stopping. `restart`: an end's agent started anew. `withdrawn`: neither end has an agent, and TCs show the loss.
 */
export const OutageCause = Type.Enum([
  'unknown',
  'timedOut',
  'reportedLost',
  'linkQuality',
  'interfaceGone',
  'goodbye',
  'restart',
  'withdrawn',
]);
export type OutageCause = Static<typeof OutageCause>;

export const Location = Type.Object({
  latitude: Type.Number({ minimum: -90, maximum: 90 }),
  longitude: Type.Number({ minimum: -180, maximum: 180 }),
});
export type Location = Static<typeof Location>;

/** RFC 7181's link metric: lower is better. Null while it is unknown. */
export const Metric = Nullable(Type.Number());

/** The share of packets that arrive, from 0 to 1. Null unless the receiving end has a Meshwarden agent. */
const Quality = Nullable(Type.Number());

/** GET /api/v1/status */
export const Status = Type.Object({
  /** Whether the mesh is the lab's. Only then does PUT /api/v1/lab/links exist. */
  simulated: Type.Boolean(),
  /** The NMS's own time: compare the API's times with this, not with the browser's clock. */
  now: Time,
  pollIntervalMs: Type.Number(),
  /** When any router last answered a poll. */
  lastPollAt: Nullable(Time),
  /** No router has answered for several poll intervals, so what the API shows is old. */
  stale: Type.Boolean(),
  routers: Type.Object({ up: Type.Integer(), unreachable: Type.Integer(), unmanaged: Type.Integer() }),
  links: Type.Object({ up: Type.Integer(), down: Type.Integer() }),
  openAlerts: Type.Integer(),
  /** When the first router was found. */
  historyFrom: Nullable(Time),
  /** The flap score: each loss adds `penalty`, up to `ceiling`, and the sum halves every `halfLifeMs`. */
  flap: Type.Object({
    openAbove: Type.Number(),
    clearBelow: Type.Number(),
    penalty: Type.Number(),
    halfLifeMs: Type.Number(),
    ceiling: Type.Number(),
  }),
});
export type Status = Static<typeof Status>;

/**
 * GET /api/v1/live is a stream of server-sent events, each with this as its data. One comes at once, one within a second
 * of anything being stored, and one at least every 15 s, so a longer silence means that the connection is dead.
 */
export const LiveUpdate = Type.Object({
  /** Differs from the last whenever anything has been stored: a poll, an alert, a change. */
  revision: Type.String(),
  /** Differs only when routers or links have changed, so that /topology and /routers are worth fetching again. */
  meshRevision: Type.String(),
  status: Status,
});
export type LiveUpdate = Static<typeof LiveUpdate>;

export const TopologyNode = Type.Object({
  id: RouterAddress,
  /** The router's name, or its address if it has none. */
  label: Type.String(),
  properties: Type.Object({
    state: RouterState,
    location: Type.Optional(Location),
    /** It announces a default route. This and the next two are left out when false. */
    gateway: Type.Optional(Type.Boolean()),
    /** A neighbor has chosen it as an MPR. */
    mpr: Type.Optional(Type.Boolean()),
    /** No working links lead to it from a router that answers. */
    cutOff: Type.Optional(Type.Boolean()),
  }),
});
export type TopologyNode = Static<typeof TopologyNode>;

/** One entry per pair of routers. */
export const TopologyLink = Type.Object({
  source: RouterAddress,
  target: RouterAddress,
  /** The worse of the two metrics. */
  cost: Type.Number(),
  properties: Type.Object({
    state: Type.Enum(['up', 'down']),
    /** Since when it has been in this state, as far as the NMS knows. */
    since: Time,
    sourceToTargetMetric: Metric,
    targetToSourceMetric: Metric,
    sourceToTargetQuality: Quality,
    targetToSourceQuality: Quality,
    /** The target has chosen the source as an MPR. */
    sourceIsMpr: Type.Boolean(),
    targetIsMpr: Type.Boolean(),
    flapScore: Type.Number(),
    /** Whether the link has an open `neighbor-flapping` alert. */
    flapping: Type.Boolean(),
  }),
});
export type TopologyLink = Static<typeof TopologyLink>;

export const TopologyQuery = Type.Object({
  /** `up`, the default: the links that work now. `all`: also those that are down. */
  links: Type.Optional(Type.Enum(['up', 'all'])),
  /** The mesh as it was then: states, flap scores and what was cut off. Names, metrics and roles are today's. */
  at: Type.Optional(Time),
});

/** GET /api/v1/topology: a NetJSON NetworkGraph. */
export const Topology = Type.Object({
  type: Type.Literal('NetworkGraph'),
  protocol: Type.String(),
  version: Type.String(),
  metric: Type.String(),
  nodes: Type.Array(TopologyNode),
  links: Type.Array(TopologyLink),
});
export type Topology = Static<typeof Topology>;

/** GET /api/v1/routers gives an array of these. */
export const RouterSummary = Type.Object({
  address: RouterAddress,
  /** Its sysName, or its address if it has none. */
  name: Type.String(),
  state: RouterState,
  /** When it last answered a poll. */
  lastPollAt: Nullable(Time),
  /** Why it is not `up`, in plain words. */
  problem: Nullable(Type.String()),
  failure: Nullable(Failure),
  /** When an unmanaged router left the mesh, if it has. */
  goneSince: Nullable(Time),
});
export type RouterSummary = Static<typeof RouterSummary>;

export const Neighbor = Type.Object({
  address: RouterAddress,
  name: Type.String(),
  state: NeighborState,
  since: Time,
  /** From the neighbor to this router. */
  inMetric: Metric,
  outMetric: Metric,
  inQuality: Quality,
  outQuality: Quality,
  flapScore: Type.Number(),
  flapping: Type.Boolean(),
});
export type Neighbor = Static<typeof Neighbor>;

/** A MANET interface. Unless someone has set them, the other times follow from HELLO_INTERVAL (RFC 6130 §15). */
export const RouterInterface = Type.Object({
  index: Type.Integer(),
  name: Type.String(),
  helloIntervalMs: Type.Number(),
  helloMinIntervalMs: Type.Number(),
  refreshIntervalMs: Type.Number(),
  /** H_HOLD_TIME: how long neighbors keep the link after the last HELLO that they heard. */
  helloHoldTimeMs: Type.Number(),
  /** L_HOLD_TIME: how long a lost link is still advertised as lost. */
  linkHoldTimeMs: Type.Number(),
});
export type RouterInterface = Static<typeof RouterInterface>;

/** GET /api/v1/routers/{address} */
export const RouterDetail = Type.Object({
  ...RouterSummary.properties,
  location: Type.Optional(Location),
  /** When its agent last started. */
  startedAt: Nullable(Time),
  interfaces: Type.Array(RouterInterface),
  neighbors: Type.Array(Neighbor),
  /** Every address that is known to lead to it. */
  addresses: Type.Array(RouterAddress),
  /** The networks that it announces. */
  networks: Type.Array(Type.String()),
  isSeed: Type.Boolean(),
  /** `records`: REPORT-MIB, with exact times. `counters`: the standard modules alone. Null until it has answered. */
  collection: Nullable(Type.Enum(['records', 'counters'])),
  /** When a trap or inform last came from it. */
  lastNotifiedAt: Nullable(Time),
  /** What someone has typed in. It wins over what the router says. */
  overrides: Type.Object({ name: Nullable(Type.String()), location: Nullable(Location) }),
  /** Whether it has credentials of its own. They are never shown. */
  ownCredentials: Type.Boolean(),
  /** Its changes of state, newest first; at most 100. `gone` is an unmanaged router that left the mesh. */
  states: Type.Array(Type.Object({ at: Time, state: Type.Enum([...RouterState.enum, 'gone']) })),
});
export type RouterDetail = Static<typeof RouterDetail>;

export const LinkParams = Type.Object({ source: RouterAddress, target: RouterAddress });

export const LinkQuery = Type.Object(TimeRange);

export const LinkOutage = Type.Object({
  /** The best guess. It lies from `earliestAt` to `latestAt`, which are the same if a router recorded the time. */
  lostAt: Time,
  earliestAt: Time,
  latestAt: Time,
  /** Null while it lasts. */
  backAt: Nullable(Time),
  cause: OutageCause,
  /** The ends that reported it. */
  seenBy: Type.Array(RouterAddress),
});
export type LinkOutage = Static<typeof LinkOutage>;

/** GET /api/v1/links/{source}/{target}?from=&to= takes the ends in either order. The default range is the last day. */
export const LinkDetail = Type.Object({
  source: RouterSummary,
  target: RouterSummary,
  ...TopologyLink.properties.properties.properties,
  /** Nothing is known of it before this. */
  foundAt: Time,
  flap: Status.properties.flap,
  /** Those that reach into the range, newest first; at most 1,000. */
  outages: Type.Array(LinkOutage),
});
export type LinkDetail = Static<typeof LinkDetail>;
