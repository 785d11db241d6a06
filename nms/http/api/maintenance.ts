import { type Static, Type } from 'typebox';
import { closed, Nullable, RouterAddress, Time } from './common.ts';

export const Weekday = Type.Enum(['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']);

/** What the clocks show in the window's zone, as <input type="datetime-local"> gives it: `2026-03-01T02:00`. */
const LocalTime = Type.String({ maxLength: 32 });

export const WindowSchedule = Type.Object({
  /** An IANA name: `Europe/Berlin`. */
  timeZone: Type.String({ maxLength: 64 }),
  /** The first time, or the only one. */
  start: LocalTime,
  end: LocalTime,
  /** The default is `never`. `monthly` is on the day of `start`, or on the last day of a shorter month. */
  repeat: Type.Optional(Type.Enum(['never', 'daily', 'weekly', 'monthly'])),
  /** For `weekly`. The default is the day of `start`. */
  weekdays: Type.Optional(Type.Array(Weekday, { minItems: 1, maxItems: 7 })),
  /** The last day on which it begins: `2026-12-31`. */
  until: Type.Optional(Type.String({ maxLength: 32 })),
});
export type WindowSchedule = Static<typeof WindowSchedule>;

/** POST /api/v1/maintenance-windows, and PUT /api/v1/maintenance-windows/{id}. DELETE there ends a window now. */
export const MaintenanceRequest = Type.Object(
  {
    name: Type.String({ minLength: 1, maxLength: 200 }),
    /** Left out or null, it is for the whole mesh. */
    routers: Type.Optional(Nullable(Type.Array(RouterAddress, { minItems: 1, maxItems: 10_000 }))),
    /** Whether it also covers the routers that the NMS reaches only through those. The default is true. */
    coversBehind: Type.Optional(Type.Boolean()),
    ...WindowSchedule.properties,
  },
  closed,
);
export type MaintenanceRequest = Static<typeof MaintenanceRequest>;

/** GET /api/v1/maintenance-windows gives an array of these. What happens inside one raises no alert, then or later. */
export const MaintenanceWindow = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  routers: Nullable(Type.Array(RouterAddress)),
  coversBehind: Type.Boolean(),
  ...WindowSchedule.properties,
  /** The further routers that it covers, as the mesh is now. */
  behind: Type.Array(RouterAddress),
  active: Type.Boolean(),
  /** The present time or else the next; null if all are past. */
  next: Nullable(Type.Object({ from: Time, to: Time })),
  by: Type.String(),
});
export type MaintenanceWindow = Static<typeof MaintenanceWindow>;
