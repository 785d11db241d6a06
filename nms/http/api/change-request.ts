import { type Static, Type } from 'typebox';
import { closed, RouterAddress } from './common.ts';
import { ParameterSet } from './parameters.ts';

/** POST /api/v1/changes */
export const ChangeRequest = Type.Object(
  {
    /** In the order of the roll-out. `all`: every router with an agent, the farthest first; silent ones are skipped. */
    routers: Type.Union([Type.Array(RouterAddress, { minItems: 1, maxItems: 10_000 }), Type.Literal('all')]),
    /** By the names of GET /api/v1/parameters. Times are in milliseconds. */
    set: ParameterSet,
    /** By address: values for single routers, which win over `set`. */
    perRouter: Type.Optional(Type.Record(Type.String(), ParameterSet)),
    /** The one mesh interface to change. The default is all of them. */
    interface: Type.Optional(Type.String({ minLength: 1, maxLength: 255 })),
    /** How many routers each stage has; the last number repeats. By default up to 3 go together, more as 1, 4, 16… */
    stages: Type.Optional(Type.Array(Type.Integer({ minimum: 1 }), { minItems: 1, maxItems: 100 })),
    /** How long to keep trying a router that does not answer. The default is 0 for one router, else 2 minutes. */
    retryForMs: Type.Optional(Type.Integer({ minimum: 0, maximum: 3_600_000 })),
    /** Needed to change more than `helloInterval` on an agent that cannot undo a change by itself. */
    allowWithoutTrial: Type.Optional(Type.Boolean()),
    /** Why, for the log. */
    note: Type.Optional(Type.String({ maxLength: 500 })),
  },
  closed,
);
export type ChangeRequest = Static<typeof ChangeRequest>;
