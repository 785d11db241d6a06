import { type Static, Type } from 'typebox';
import { ChangeRequest } from './change-request.ts';
import { Nullable, RouterAddress, Time } from './common.ts';

/** `inspect`: links flap, and no parameter can safely help. */
export const AdviceKind = Type.Enum(['hysteresis', 'hold-time', 'shorter-intervals', 'longer-intervals', 'inspect']);
export type AdviceKind = Static<typeof AdviceKind>;

const Named = Type.Object({ address: RouterAddress, name: Type.String() });

export const LinkEvidence = Type.Object({
  a: Named,
  b: Named,
  /** How often it was lost since `since`: the start of the period, or the last change to one of its ends. */
  outages: Type.Integer(),
  since: Time,
  /** The share of packets that arrive, from 0 to 1. Null if the receiving end does not tell. */
  aToBQuality: Nullable(Type.Number()),
  bToAQuality: Nullable(Type.Number()),
  /** Whether links that are steady and good also join its ends. Only then may advice give it up. */
  dispensable: Type.Boolean(),
});
export type LinkEvidence = Static<typeof LinkEvidence>;

export const Advice = Type.Object({
  /** The same for as long as the advice is of the same kind and place. */
  id: Type.String(),
  kind: AdviceKind,
  /** "Keep the links of roof-2 through short silences" */
  title: Type.String(),
  /** What the history shows, what the change does, and what it costs: a sentence or two each. */
  finding: Type.String(),
  effect: Type.String(),
  cost: Nullable(Type.String()),
  /** The routers to change, or to inspect. */
  routers: Type.Array(Named),
  /** The links that it rests on, the least stable first. */
  evidence: Type.Array(LinkEvidence),
  /** Post it as it is to /api/v1/changes/preview or /api/v1/changes. Null for `inspect`. */
  change: Nullable(ChangeRequest),
});
export type Advice = Static<typeof Advice>;

export const AdviceQuery = Type.Object({
  /** Only the advice that bears on this alert. */
  alert: Type.Optional(Type.Integer({ minimum: 1 })),
  /** Only the advice that names this router. */
  router: Type.Optional(RouterAddress),
  /** Where the history that counts begins. The default is 24 hours ago. */
  from: Type.Optional(Time),
});

/** GET /api/v1/advice. It may take 10 s, since it reads the parameters of routers that it has not read lately. */
export const AdviceList = Type.Object({
  from: Time,
  /** The most pressing first. */
  advice: Type.Array(Advice),
  /** Routers that may need advice, but are being changed or could not be read. Ask again later. */
  postponed: Type.Array(Named),
});
export type AdviceList = Static<typeof AdviceList>;
