import { type Static, type TNull, type TSchema, type TUnion, Type } from 'typebox';

export const Time = Type.String();
export const RouterAddress = Type.String({ maxLength: 64 });
export const Nullable = <T extends TSchema>(schema: T): TUnion<[T, TNull]> => Type.Union([schema, Type.Null()]);
export const closed = { additionalProperties: false } as const;

/** The body of every 4xx and 5xx reply. `message` is a sentence for the user. 401 means: log in. */
export const Problem = Type.Object({ statusCode: Type.Integer(), error: Type.String(), message: Type.String() });
export type Problem = Static<typeof Problem>;

export const RouterParams = Type.Object({ address: RouterAddress });

export const TimeRange = { from: Type.Optional(Time), to: Type.Optional(Time) };

/** GET /healthz */
export const Health = Type.Object({ status: Type.Literal('ok') });

/** The `response` of a route that answers 204. */
export const NoContent = { 204: Type.Null() };
