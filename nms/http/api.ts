/**
 * The HTTP API: one schema per body gives validation, serialisation and the dashboard's types.
 * A router is named by its originator address. Times are ISO 8601 in UTC. docs/api.md describes the routes.
 */
import { type Static, type TNull, type TSchema, type TUnion, Type } from 'typebox';

const Time = Type.String();
const RouterAddress = Type.String({ maxLength: 64 });
const Nullable = <T extends TSchema>(schema: T): TUnion<[T, TNull]> => Type.Union([schema, Type.Null()]);
const closed = { additionalProperties: false } as const;

/** The body of every 4xx and 5xx reply. `message` is a sentence for the user. 401 means: log in. */
export const Problem = Type.Object({ statusCode: Type.Integer(), error: Type.String(), message: Type.String() });
export type Problem = Static<typeof Problem>;

/** `unmanaged`: other routers tell of it, but it has never answered SNMP. */
export const RouterState = Type.Enum(['up', 'unreachable', 'unmanaged']);
export type RouterState = Static<typeof RouterState>;

export const NeighborState = Type.Enum(['symmetric', 'asymmetric', 'down']);
export type NeighborState = Static<typeof NeighborState>;

export const Location = Type.Object({ latitude: Type.Number(), longitude: Type.Number() });
export type Location = Static<typeof Location>;

/** RFC 7181's link metric: lower is better. Null while it is unknown. */
const Metric = Nullable(Type.Number());

export const RouterParams = Type.Object({ address: RouterAddress });

/** POST /api/v1/session logs a browser in, and DELETE logs it out. */
export const Login = Type.Object({ token: Type.String({ maxLength: 1024 }) }, closed);
export type Login = Static<typeof Login>;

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

const TimeRange = { from: Type.Optional(Time), to: Type.Optional(Time) };

export const HistoryQuery = Type.Object({
  /** The default is the hour before `to`, which is now by default. */
  ...TimeRange,
  /** Polls are merged so that about this many samples come back at most. The default is 360. */
  points: Type.Optional(Type.Integer({ minimum: 1, maximum: 5000 })),
});

/** What happened between two times, over all the router's interfaces. A rate is a count over `to - from`. */
export const HistorySample = Type.Object({
  from: Time,
  to: Time,
  periodicHellos: Type.Integer(),
  triggeredHellos: Type.Integer(),
  /** These are absent where the agent lacks the counter. */
  periodicTcs: Type.Optional(Type.Integer()),
  triggeredTcs: Type.Optional(Type.Integer()),
  forwardedTcs: Type.Optional(Type.Integer()),
  neighborChanges: Type.Optional(Type.Integer()),
  routeRecalculations: Type.Optional(Type.Integer()),
  mprRecalculations: Type.Optional(Type.Integer()),
  /** The last three are as of `to`. This is the shortest HELLO_INTERVAL among the interfaces. */
  helloIntervalMs: Nullable(Type.Number()),
  symmetricNeighbors: Type.Integer(),
  asymmetricNeighbors: Type.Integer(),
});
export type HistorySample = Static<typeof HistorySample>;

/**
 * GET /api/v1/routers/{address}/history, oldest first. Where a sample's `from` is later than the `to` before it,
 * nothing is known of the time between: that is a gap, not a zero.
 */
export const History = Type.Object({ from: Time, to: Time, samples: Type.Array(HistorySample) });
export type History = Static<typeof History>;

export const EventsQuery = Type.Object({
  kind: Type.Optional(Type.Enum(['neighbor-state'])),
  ...TimeRange,
  /** The newest this many are returned, oldest first. The default is 10,000. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000 })),
});

/** GET /api/v1/routers/{address}/events gives an array of these. */
export const NeighborEvent = Type.Object({ at: Time, neighbor: RouterAddress, state: NeighborState });
export type NeighborEvent = Static<typeof NeighborEvent>;

export const AlertKind = Type.Enum(['neighbor-flapping', 'unreachable']);
export type AlertKind = Static<typeof AlertKind>;

export const AlertsQuery = Type.Object({
  /** The default is `all`. */
  state: Type.Optional(Type.Enum(['open', 'cleared', 'all'])),
  /** The newest this many are returned, newest first. The default is 10,000. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000 })),
});

/** GET /api/v1/alerts gives an array of these. */
export const Alert = Type.Object({
  id: Type.Integer(),
  kind: AlertKind,
  state: Type.Enum(['open', 'cleared']),
  /** Both ends of a flapping link; the one router that is unreachable. */
  routers: Type.Array(RouterAddress),
  /** In the order of `routers`. */
  names: Type.Array(Type.String()),
  /** "The link between A and B dropped 7 times in 20 minutes." */
  summary: Type.String(),
  /** When the trouble began: the first drop that counts, or the router's last answer. */
  since: Time,
  openedAt: Time,
  clearedAt: Nullable(Time),
  /** Only for `neighbor-flapping`. `score` is the link's score now. */
  flap: Type.Optional(Type.Object({ drops: Type.Integer(), lastDropAt: Time, score: Type.Number() })),
});
export type Alert = Static<typeof Alert>;

/** POST /api/v1/changes */
export const ChangeRequest = Type.Object(
  {
    routers: Type.Array(RouterAddress, { minItems: 1, maxItems: 10_000 }),
    /** In milliseconds. It is set on every MANET interface of each router. */
    set: Type.Object({ helloInterval: Type.Integer({ minimum: 1, maximum: 2 ** 32 - 1 }) }, closed),
  },
  closed,
);
export type ChangeRequest = Static<typeof ChangeRequest>;

export const ChangeResult = Type.Object({
  address: RouterAddress,
  name: Type.String(),
  /** `refused` and `failed` changed nothing. `unconfirmed`: the router fell silent after the SET was sent. */
  outcome: Type.Enum(['applied', 'refused', 'failed', 'unconfirmed']),
  /** What happened, in plain words. */
  message: Type.String(),
  /** The values before the change. */
  previous: Type.Array(Type.Object({ interface: Type.String(), helloInterval: Type.Number() })),
});
export type ChangeResult = Static<typeof ChangeResult>;

/**
 * The reply to POST /api/v1/changes, with status 200 if every router applied the change, 207 if some did, and 422 if
 * none did. GET /api/v1/changes gives an array of these, newest first.
 */
export const Change = Type.Object({
  id: Type.Integer(),
  at: Time,
  set: ChangeRequest.properties.set,
  /** One sentence about all the results. */
  message: Type.String(),
  results: Type.Array(ChangeResult),
});
export type Change = Static<typeof Change>;

/** The body of that 422 is a Problem too. */
export const FailedChange = Type.Object({ ...Change.properties, ...Problem.properties });

export const ChangesQuery = Type.Object({
  /** The default is 100. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 10_000 })),
});

/** GET /healthz */
export const Health = Type.Object({ status: Type.Literal('ok') });

/** PUT /api/v1/lab/links, which answers with the same body. */
export const LabLink = Type.Object({ a: RouterAddress, b: RouterAddress, state: Type.Enum(['up', 'down']) }, closed);
export type LabLink = Static<typeof LabLink>;
