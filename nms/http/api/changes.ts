import { type Static, Type } from 'typebox';
import { closed, Problem, RouterAddress, Time } from './common.ts';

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
