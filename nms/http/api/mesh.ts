import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time } from './common.ts';

/** `unmanaged`: other routers tell of it, but it has never answered SNMP. */
export const RouterState = Type.Enum(['up', 'unreachable', 'unmanaged']);
export type RouterState = Static<typeof RouterState>;

export const NeighborState = Type.Enum(['symmetric', 'asymmetric', 'down']);
export type NeighborState = Static<typeof NeighborState>;

export const Location = Type.Object({ latitude: Type.Number(), longitude: Type.Number() });
export type Location = Static<typeof Location>;

/** RFC 7181's link metric: lower is better. Null while it is unknown. */
const Metric = Nullable(Type.Number());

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
  /** The thresholds of the flap score. */
  flap: Type.Object({ openAbove: Type.Number(), clearBelow: Type.Number() }),
});
export type Status = Static<typeof Status>;

export const TopologyNode = Type.Object({
  id: RouterAddress,
  /** The router's name, or its address if it has none. */
  label: Type.String(),
  properties: Type.Object({ state: RouterState, location: Type.Optional(Location) }),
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
    flapScore: Type.Number(),
    /** Whether the link has an open `neighbor-flapping` alert. */
    flapping: Type.Boolean(),
  }),
});
export type TopologyLink = Static<typeof TopologyLink>;

export const TopologyQuery = Type.Object({
  /** `up`, the default: the links that work now. `all`: also those that are down. */
  links: Type.Optional(Type.Enum(['up', 'all'])),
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
});
export type RouterDetail = Static<typeof RouterDetail>;
