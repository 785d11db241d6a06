import { type Static, Type } from 'typebox';
import { closed, Nullable, RouterAddress, Time } from './common.ts';
import { Measure } from './reports.ts';

/** docs/alerts.md says when each opens and clears. */
export const AlertKind = Type.Enum([
  'neighbor-flapping',
  'unreachable',
  'unstable-router',
  'access-refused',
  'messages-refused',
  'duplicate-address',
  'link-switching',
  'two-hop-switching',
  'frequency-change',
  'recalculation-storm',
  'polling-stalled',
]);
export type AlertKind = Static<typeof AlertKind>;

export const Severity = Type.Enum(['notice', 'warning', 'critical']);
export type Severity = Static<typeof Severity>;

export const IdParams = Type.Object({ id: Type.Integer({ minimum: 1 }) });
export const Note = Type.String({ maxLength: 500 });

export const AlertsQuery = Type.Object({
  /** The default is `all`. */
  state: Type.Optional(Type.Enum(['open', 'cleared', 'all'])),
  kind: Type.Optional(AlertKind),
  /** Only those that name this router. */
  router: Type.Optional(RouterAddress),
  /** Only those that were open at some time from `from` to `to`. */
  from: Type.Optional(Time),
  to: Type.Optional(Time),
  /** For paging: only those with a lower id. */
  before: Type.Optional(Type.Integer({ minimum: 1 })),
  /** The newest this many are returned, newest first. The default is 10,000. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100_000 })),
});

/** Something to look at, from the alert's `since` until its `clearedAt` or now. */
export const Evidence = Type.Object({
  /** What it shows: a link's outages, a router's page or its extensions, or one of the router's reports. */
  view: Type.Enum(['link', 'router', 'extensions', 'stability', 'frequency-change']),
  /** For the last two: GET /api/v1/routers/{router}/reports/{view}?measure={measure}. */
  measure: Type.Optional(Measure),
  /** The text of the hyperlink: "roof-3 – roof-4". */
  label: Type.String(),
  router: RouterAddress,
  /** The link's other end, or the neighbor or 2-hop neighbor that the report is about. */
  peer: Type.Optional(RouterAddress),
});
export type Evidence = Static<typeof Evidence>;

/** GET /api/v1/alerts gives an array of these. An alert keeps its id when the NMS learns better, even of its kind. */
export const Alert = Type.Object({
  id: Type.Integer(),
  kind: AlertKind,
  severity: Severity,
  state: Type.Enum(['open', 'cleared']),
  /**
   * Both ends of a flapping link. For `unreachable`, those that are so now, and once it has cleared all that were.
   * Empty for `polling-stalled`. Two with one originator address appear once; `summary` and `evidence` name both.
   */
  routers: Type.Array(RouterAddress),
  /** In the order of `routers`. */
  names: Type.Array(Type.String()),
  /** The kind in a few words: "Flapping link". */
  title: Type.String(),
  /** "The link between A and B dropped 7 times in 20 minutes." */
  summary: Type.String(),
  /** What to do about it, and what makes it clear: a sentence or two each. */
  advice: Type.String(),
  clears: Type.String(),
  /** The most telling first. For `unreachable`, the `link` items are the cut, and `router` is the end that answers. */
  evidence: Type.Array(Evidence),
  /** When the trouble began: the first drop that counts, or the last answer. */
  since: Time,
  openedAt: Time,
  clearedAt: Nullable(Time),
  /** It cleared because this other alert turned out to have the same cause. */
  mergedInto: Nullable(Type.Integer()),
  /** Someone is on it, so there are no more reminders. That it grows or clears is still sent. */
  acknowledged: Nullable(Type.Object({ by: Type.String(), at: Time, note: Type.String() })),
  /** While it is open and a silence covers it, nothing is sent. DELETE /api/v1/silences/{id} ends that. */
  silence: Nullable(Type.Object({ id: Type.Integer(), until: Time })),
  /** Only for `neighbor-flapping`. `score` is the link's score now. */
  flap: Type.Optional(Type.Object({ drops: Type.Integer(), lastDropAt: Time, score: Type.Number() })),
});
export type Alert = Static<typeof Alert>;

/** POST /api/v1/alerts/{id}/acknowledge takes this and gives the Alert. DELETE there takes it back. */
export const Acknowledgement = Type.Object({ note: Type.Optional(Note) }, closed);

const silenceFields = {
  /** Up to a year. */
  durationMs: Type.Integer({ minimum: 1000, maximum: 366 * 86_400_000 }),
  note: Type.Optional(Note),
};

/** POST /api/v1/alerts/{id}/silence takes this and gives the Alert. It silences that kind on those routers. */
export const AlertSilenceRequest = Type.Object(silenceFields, closed);

/** POST /api/v1/silences */
export const SilenceRequest = Type.Object(
  {
    ...silenceFields,
    kind: Type.Optional(AlertKind),
    routers: Type.Optional(Type.Array(RouterAddress, { minItems: 1, maxItems: 10_000 })),
  },
  closed,
);

/** GET /api/v1/silences gives those in force. Silenced alerts still open and clear, but nothing is sent of them. */
export const Silence = Type.Object({
  id: Type.Integer(),
  /** Null for every kind. */
  kind: Nullable(AlertKind),
  /** It covers an alert that names no other routers. Null for all routers. */
  routers: Nullable(Type.Array(RouterAddress)),
  until: Time,
  by: Type.String(),
  note: Type.String(),
});
export type Silence = Static<typeof Silence>;
