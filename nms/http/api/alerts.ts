import { type Static, Type } from 'typebox';
import { Nullable, RouterAddress, Time } from './common.ts';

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
