/** The state of a router's extensions. Like the other tables, each is read from the router when it is asked for. */
import { type Static, Type } from 'typebox';
import { Nullable, Time } from './common.ts';
import { Metric } from './mesh.ts';
import { NamedAddress } from './tables.ts';

export const Protection = Type.Enum(['sharedKey', 'routerAdmittance', 'linkAdmittance']);
export type Protection = Static<typeof Protection>;

const Count = Type.Integer();

/** GET /api/v1/routers/{address}/extensions. One that is off is null. */
export const Extensions = Type.Object({
  security: Nullable(
    Type.Object({
      /** Those that are on. A tolerant one signs, but only counts what a strict one refuses. */
      protections: Type.Array(
        Type.Object({ protection: Protection, mode: Type.Enum(['tolerant', 'strict']), verified: Count }),
      ),
      checksTime: Type.Boolean(),
      /** How far its clock is ahead of the NMS's. */
      clockAheadS: Nullable(Type.Integer()),
    }),
  ),
  duplicateAddresses: Nullable(
    Type.Object({ identifier: Type.String(), intervalMs: Count, declarations: Count, conflicts: Count }),
  ),
  /** `incapableRouters` do not route by source. `refused` counts announcements. */
  sourceSpecific: Nullable(Type.Object({ incapableRouters: Count, refused: Count })),
  /** Counts of imported routes, except `foreign`: its routes to what other gateways have imported. */
  routeExchange: Nullable(
    Type.Object({ announced: Count, withheld: Count, overLimit: Count, limit: Count, foreign: Count }),
  ),
});
export type Extensions = Static<typeof Extensions>;

/** `keys`: no secret is among them. */
export const KeyRow = Type.Object({
  kind: Type.Enum(['shared', 'router', 'revoked']),
  /** A shared key's id, which may be empty; a router key's identity and serial; or what is revoked. */
  name: Type.String(),
  signs: Type.Boolean(),
  /** The signatures that a shared key has verified since the keys were last changed. */
  uses: Nullable(Count),
});
export type KeyRow = Static<typeof KeyRow>;

/** `refusals`: one row for each reason that has occurred since the agent started. */
export const RefusalRow = Type.Object({
  protection: Protection,
  reason: Type.String(),
  refused: Count,
  tolerated: Count,
  /** These three are of the latest. The sender may have only relayed it. */
  lastAt: Nullable(Time),
  sender: Nullable(NamedAddress),
  detail: Type.String(),
});
export type RefusalRow = Static<typeof RefusalRow>;

/** `conflicts`: one row for each router that has an address in conflict, anywhere in the mesh. */
export const ConflictRow = Type.Object({
  address: Type.String(),
  identifier: Type.String(),
  /** As that router gives it. Two with one originator address are one router to the rest of the API. */
  name: Type.String(),
  originator: NamedAddress,
  neighbor: Nullable(NamedAddress),
  /** It is the router that answered. */
  isLocal: Type.Boolean(),
  since: Nullable(Time),
});
export type ConflictRow = Static<typeof ConflictRow>;

/** `source-routes`: one row for each gateway's offer of a destination to some sources. */
export const SourceRouteRow = Type.Object({
  destination: Type.String(),
  source: Type.String(),
  gateway: NamedAddress,
  /** `local`: this router is the gateway. `standby`: another gateway is better. */
  state: Type.Enum(['local', 'routed', 'standby', 'unreachable']),
  nextHop: Nullable(NamedAddress),
  hops: Nullable(Count),
  metric: Metric,
});
export type SourceRouteRow = Static<typeof SourceRouteRow>;

/** `imports`: the routes that it has taken from the kernel's tables. */
export const ImportRow = Type.Object({
  network: Type.String(),
  /** It is withheld while the mesh has that network. */
  state: Type.Enum(['announced', 'withheld']),
  /** The kernel's numbers. */
  protocol: Nullable(Count),
  table: Nullable(Count),
});
export type ImportRow = Static<typeof ImportRow>;
