import { type Static, type TOptional, Type } from 'typebox';
import { MEANINGS, PUBLIC_NAMES, type PublicName } from '../../changes/catalog.ts';
import { closed, Nullable, RouterAddress } from './common.ts';

export const ParameterName = Type.Unsafe<PublicName>(Type.Enum(PUBLIC_NAMES));

/** Times are in milliseconds. */
export const ParameterValue = Type.Union([Type.Number(), Type.Boolean()]);

/** `formula`: it follows the others (RFC 6130 §15, RFC 7181 §20). `file`: the agent's file gives it. `set`: by SNMP. */
export const ParameterSource = Type.Enum(['formula', 'file', 'set']);

/** A value; or `formula` to let it follow the others again; or `file` to forget what was set by SNMP. */
const Wish = Type.Union([Type.Number(), Type.Boolean(), Type.Enum(['formula', 'file'])]);

export const ParameterSet = Type.Object(
  Object.fromEntries(
    PUBLIC_NAMES.map((name) => [name, Type.Optional(Type.Union(Wish.anyOf, { description: MEANINGS[name] }))]),
  ) as Record<PublicName, TOptional<typeof Wish>>,
  closed,
);
export type ParameterSet = Static<typeof ParameterSet>;

/** GET /api/v1/parameters gives an array of these, in an order that suits a form. */
export const ParameterInfo = Type.Object({
  name: ParameterName,
  /** `HELLO_INTERVAL` */
  rfcName: Type.String(),
  /** Whether each mesh interface has its own value. */
  scope: Type.Enum(['interface', 'router']),
  /** A fraction is from 0 to 1. */
  unit: Type.Enum(['milliseconds', 'fraction', 'integer', 'boolean']),
  /** Null for a boolean. */
  min: Nullable(Type.Number()),
  max: Nullable(Type.Number()),
  /** On a router where nothing has been set. */
  default: ParameterValue,
  /** One sentence. */
  description: Type.String(),
});
export type ParameterInfo = Static<typeof ParameterInfo>;

/** `interface` is null for a parameter of the whole router. */
const place = { parameter: ParameterName, interface: Nullable(Type.String()) };

/** GET /api/v1/routers/{address}/parameters asks the router now. If that fails, it is a 502 that says why. */
export const RouterParameters = Type.Object({
  address: RouterAddress,
  name: Type.String(),
  /** False for an agent without MESHWARDEN-MIB: it cannot undo a change by itself, and all its sources read `set`. */
  supportsTrials: Type.Boolean(),
  /** Whether these values are on trial, and so may yet be taken back. */
  onTrial: Type.Boolean(),
  values: Type.Array(Type.Object({ ...place, value: ParameterValue, source: ParameterSource })),
});
export type RouterParameters = Static<typeof RouterParameters>;

/** One parameter before and after a change. */
export const Difference = Type.Object({
  ...place,
  old: ParameterValue,
  oldSource: ParameterSource,
  new: ParameterValue,
  newSource: ParameterSource,
  /** It was not asked for, and follows from one that was. */
  dependent: Type.Boolean(),
});
export type Difference = Static<typeof Difference>;
