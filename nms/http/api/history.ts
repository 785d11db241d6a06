import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time, TimeRange } from './common.ts';
import { NeighborState } from './mesh.ts';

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
