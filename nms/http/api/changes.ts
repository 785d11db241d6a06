import { type Static, Type } from 'typebox';
import { Nullable, Problem, RouterAddress, Time, TimeRange } from './common.ts';
import { Difference, ParameterSet } from './parameters.ts';

export * from './advice.ts';
export * from './change-request.ts';
export * from './parameters.ts';

/**
 * How a change stands on one router.
 * Under way: `waiting` for its stage or for an answer; `sent`, but not acknowledged; on `trial`.
 * Good: `confirmed`; `unchanged`, since it had those values.
 * The router is as before: `refused`; `failed` to be reached; `undone` after a trial; `skipped`.
 * `unknown`: it fell silent at a moment that leaves the outcome open. The NMS keeps asking, and corrects the log.
 */
export const ResultState = Type.Enum([
  'waiting',
  'sent',
  'trial',
  'confirmed',
  'unchanged',
  'refused',
  'failed',
  'undone',
  'skipped',
  'unknown',
]);
export type ResultState = Static<typeof ResultState>;

export const ChangeResult = Type.Object({
  address: RouterAddress,
  name: Type.String(),
  state: ResultState,
  /** `state` in short. `applied`: the router has the values, perhaps on trial. `unconfirmed`: not known, or not yet. */
  outcome: Type.Enum(['applied', 'refused', 'failed', 'unconfirmed']),
  /** What happened, in plain words. */
  message: Type.String(),
  /** Counted from 1. */
  stage: Type.Integer(),
  /** When the change was sent to this router: the place for a mark on a time axis. */
  sentAt: Nullable(Time),
  /** While on trial: when the NMS starts to check, and when the router goes back unless confirmed (null: it cannot). */
  trial: Nullable(Type.Object({ checkAt: Time, undoAt: Nullable(Time) })),
  /** Old and new values, dependent ones included. Empty until the router has been read. */
  differences: Type.Array(Difference),
  /** Each mesh interface's HELLO_INTERVAL before the change. */
  previous: Type.Array(Type.Object({ interface: Type.String(), helloInterval: Type.Number() })),
});
export type ChangeResult = Static<typeof ChangeResult>;

/** `stopped`: a router failed, so the later stages were left out. What had been confirmed stays. */
export const ChangeState = Type.Enum(['running', 'done', 'stopped', 'cancelled']);
export type ChangeState = Static<typeof ChangeState>;

/**
 * POST /api/v1/changes and POST /api/v1/changes/{id}/revert reply once the first stage has been sent: 200 if every
 * router has the values, 202 if the roll-out goes on, 207 if it has stopped with the values on some, and 422 if on none.
 * Poll GET /api/v1/changes/{id} while `state` is `running`. POST /api/v1/changes/{id}/cancel replies with one too.
 */
export const Change = Type.Object({
  id: Type.Integer(),
  at: Time,
  /** Who asked for it. */
  by: Type.String(),
  note: Nullable(Type.String()),
  /** As in the request. Empty for a revert: see each result's `differences`. */
  set: ParameterSet,
  interface: Nullable(Type.String()),
  /** "HELLO_INTERVAL to 4 s" */
  summary: Type.String(),
  state: ChangeState,
  finishedAt: Nullable(Time),
  cancelledBy: Nullable(Type.String()),
  /** The change that this one takes back, and the latest one that was made to take back this. */
  reverts: Nullable(Type.Integer()),
  revertedBy: Nullable(Type.Integer()),
  /** `stage` of `stages` has been reached. The other four count routers; `done` is confirmed or unchanged. */
  progress: Type.Object({
    stage: Type.Integer(),
    stages: Type.Integer(),
    routers: Type.Integer(),
    done: Type.Integer(),
    onTrial: Type.Integer(),
    waiting: Type.Integer(),
  }),
  /** A sentence or two about all the results. */
  message: Type.String(),
  results: Type.Array(ChangeResult),
});
export type Change = Static<typeof Change>;

/** The body of that 422 is a Problem too. */
export const FailedChange = Type.Object({ ...Change.properties, ...Problem.properties });

export const ChangeParams = Type.Object({ id: Type.Integer({ minimum: 1 }) });

/** GET /api/v1/changes gives an array of Change, newest first. */
export const ChangesQuery = Type.Object({
  /** The default is 100. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 10_000 })),
  /** For the next page: only those with a lower id. */
  before: Type.Optional(Type.Integer({ minimum: 1 })),
  /** Only those that name this router. */
  router: Type.Optional(RouterAddress),
  state: Type.Optional(ChangeState),
  /** Only those that were running at some time in this range. */
  ...TimeRange,
});

export const RouterPreview = Type.Object({
  address: RouterAddress,
  name: Type.String(),
  stage: Type.Integer(),
  /** Why it would not take the change: a conflict between values, a missing interface, or no answer. */
  problem: Nullable(Type.String()),
  differences: Type.Array(Difference),
  /** What is allowed but unwise, or what a trial cannot show. */
  warnings: Type.Array(Type.String()),
  /** How long the change runs before the NMS checks. Null if there is nothing to try. */
  trialMs: Nullable(Type.Number()),
  /** False if the router could not undo the change by itself. */
  supportsTrials: Type.Boolean(),
});
export type RouterPreview = Static<typeof RouterPreview>;

/** POST /api/v1/changes/preview takes a ChangeRequest, reads the routers, and changes nothing. */
export const ChangePreview = Type.Object({
  summary: Type.String(),
  stages: Type.Integer(),
  /** How long the roll-out takes if all goes well. */
  durationMs: Type.Number(),
  routers: Type.Array(RouterPreview),
});
export type ChangePreview = Static<typeof ChangePreview>;
