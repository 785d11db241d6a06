import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time } from './common.ts';
import { NeighborState } from './mesh.ts';
import { ReportQuery } from './reports.ts';

export * from './reports.ts';

export const HistoryQuery = Type.Object({
  /** The default is the hour before `to`, which is now by default. */
  ...ReportQuery,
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

export const EVENT_KINDS = [
  'neighbor-state',
  'neighbor-link',
  'two-hop',
  'two-hop-via',
  'parameter',
  'restart',
  'hello',
  'tc',
  'mprs',
  'routes',
] as const;
export type RouterEventKind = (typeof EVENT_KINDS)[number];

export const EventsQuery = Type.Object({
  /** `notable` is all but the last four kinds, which come every few seconds. The default is `neighbor-state`. */
  kind: Type.Optional(Type.Enum([...EVENT_KINDS, 'notable', 'all'])),
  /** All time by default. Only `neighbor-state`, `parameter` and `restart` are kept for more than days. */
  ...ReportQuery,
  /** The newest this many are returned, oldest first. The default is 10,000. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000 })),
});

/** GET /api/v1/routers/{address}/events gives an array of these. Each field names the kinds that have it. */
export const RouterEvent = Type.Object({
  at: Time,
  kind: Type.Enum(EVENT_KINDS),
  /** neighbor-state, neighbor-link. For two-hop, the neighbor that told; for two-hop-via, the new one. */
  neighbor: Type.Optional(RouterAddress),
  /** neighbor-state */
  state: Type.Optional(NeighborState),
  /** neighbor-state, if the router said why it got worse: timedOut, reportedLost, linkQuality, interfaceGone, goodbye. */
  cause: Type.Optional(Type.String()),
  /** two-hop, two-hop-via: the 2-hop address. neighbor-link: the neighbor's address on the new link. */
  address: Type.Optional(RouterAddress),
  /** two-hop */
  up: Type.Optional(Type.Boolean()),
  /** two-hop-via: the neighbor before. neighbor-link: the neighbor's address on the link before. */
  previousAddress: Type.Optional(RouterAddress),
  /** hello, neighbor-link, and a parameter of an interface */
  ifIndex: Type.Optional(Type.Integer()),
  /** neighbor-link */
  previousIfIndex: Type.Optional(Type.Integer()),
  /** hello, tc, mprs, routes */
  family: Type.Optional(Type.Enum(['ipv4', 'ipv6'])),
  /** hello, tc */
  triggered: Type.Optional(Type.Boolean()),
  /** parameter, as are the next two */
  parameter: Type.Optional(Type.String()),
  previous: Type.Optional(Type.Number()),
  value: Type.Optional(Type.Number()),
});
export type RouterEvent = Static<typeof RouterEvent>;

/** What `kind=neighbor-state` gives. */
export type NeighborEvent = RouterEvent & Required<Pick<RouterEvent, 'neighbor' | 'state'>>;
