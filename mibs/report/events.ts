/** What a router records. One table gives each kind of event its number and its fields, for the codec and the MIB. */
import { Address, FAMILIES, type Family } from '../../core/address.ts';

// The position of a label is its number on the wire, so these lists only ever grow at the end.
export const NEIGHBOR_STATES = ['down', 'asymmetric', 'symmetric'] as const;
export const CAUSES = ['unknown', 'timedOut', 'reportedLost', 'linkQuality', 'interfaceGone', 'goodbye'] as const;

export type NeighborState = (typeof NEIGHBOR_STATES)[number];
export type Cause = (typeof CAUSES)[number];

/** This router sent a HELLO. Each interface and family has a schedule of its own. */
export interface HelloEvent {
  readonly kind: 'hello';
  readonly family: Family;
  readonly ifIndex: number;
  readonly triggered: boolean;
}

/** This router originated a TC, on however many interfaces. */
export interface TcEvent {
  readonly kind: 'tc';
  readonly family: Family;
  readonly triggered: boolean;
}

/** A change of the Neighbor Set. Here and below, a neighbor goes by its originator address if it has told one. */
export interface NeighborEvent {
  readonly kind: 'neighbor';
  readonly neighbor: Address;
  readonly previous: NeighborState;
  readonly state: NeighborState;
  /** Why it got worse; `unknown` if it got better. */
  readonly cause: Cause;
}

/** A symmetric neighbor is now reached over another link: a local interface, and an address of the neighbor. */
export interface NeighborLinkEvent {
  readonly kind: 'neighborLink';
  readonly neighbor: Address;
  readonly fromIfIndex: number;
  readonly fromAddress: Address;
  readonly toIfIndex: number;
  readonly toAddress: Address;
}

/** The first neighbor began to report `address` as its own symmetric neighbor, or the last one ceased to. */
export interface TwoHopEvent {
  readonly kind: 'twoHop';
  readonly address: Address;
  readonly up: boolean;
  readonly via: Address;
}

/** A 2-hop neighbor is now reached through another neighbor. */
export interface TwoHopViaEvent {
  readonly kind: 'twoHopVia';
  readonly address: Address;
  readonly from: Address;
  readonly to: Address;
}

export interface RecalculationEvent<K> {
  readonly kind: K;
  readonly family: Family;
}

/** A parameter took a new value, by a SET or by its formula. A truth value is 0 or 1. */
export interface ParameterEvent {
  readonly kind: 'parameter';
  /** As in files and the API: `helloInterval`. */
  readonly name: string;
  /** Zero for a parameter of the whole router. */
  readonly ifIndex: number;
  readonly from: number;
  readonly to: number;
}

/** Only in the log of a manager's row. There is no value if the variable could not be read. */
export interface SampleEvent {
  readonly kind: 'sample';
  readonly value: bigint | undefined;
}

/** Only in the log of a manager's row. With a count of zero, all the rest is zero too. */
export interface StatisticsEvent {
  readonly kind: 'statistics';
  readonly count: number;
  readonly sum: bigint;
  readonly minimum: bigint;
  readonly maximum: bigint;
  readonly sumOfSquares: bigint;
}

export type RouterEvent =
  | HelloEvent
  | TcEvent
  | NeighborEvent
  | NeighborLinkEvent
  | TwoHopEvent
  | TwoHopViaEvent
  | RecalculationEvent<'mprs'>
  | RecalculationEvent<'routes'>
  | ParameterEvent;

export type ReportEvent = RouterEvent | SampleEvent | StatisticsEvent;
export type EventKind = ReportEvent['kind'];

export interface ReportRecord {
  /** Counted from 1 in each run of a log. */
  readonly number: number;
  /** Whole milliseconds since the agent started. It never decreases, and it does not wrap. */
  readonly upTimeMs: number;
  readonly event: ReportEvent;
}

/** A field as the wire carries it. */
export type Field = number | bigint | string | Address | undefined;

export interface FieldType<T = unknown> {
  pack(value: T): Field;
  /** Null if the field is of another type. */
  unpack(field: Field): T | null;
}

function plain<T extends Field>(accepts: (field: Field) => boolean): FieldType<T> {
  return { pack: (value) => value, unpack: (field) => (accepts(field) ? (field as T) : null) };
}

function oneOf<T>(labels: readonly T[], otherwise: T | null = null): FieldType<T> {
  return {
    pack: (label) => labels.indexOf(label),
    unpack: (field) => (typeof field === 'number' ? (labels[field] ?? otherwise) : null),
  };
}

const family = oneOf(FAMILIES);
const flag = oneOf([false, true]);
const state = oneOf(NEIGHBOR_STATES);
const whole = plain<number>((field) => typeof field === 'number' && field === field >>> 0);
const real = plain<number>(Number.isFinite);
const integer = plain<bigint>((field) => typeof field === 'bigint');
const address = plain<Address>((field) => field instanceof Address);

type Layouts = {
  readonly [E in ReportEvent as E['kind']]: {
    readonly code: number;
    /** In the order of the wire. A later version may add more at the end. */
    readonly fields: { readonly [F in Exclude<keyof E, 'kind'>]: FieldType<E[F]> };
  };
};

export const LAYOUTS: Layouts = {
  hello: { code: 1, fields: { family, ifIndex: whole, triggered: flag } },
  tc: { code: 2, fields: { family, triggered: flag } },
  neighbor: { code: 3, fields: { neighbor: address, previous: state, state, cause: oneOf(CAUSES, 'unknown') } },
  neighborLink: {
    code: 4,
    fields: { neighbor: address, fromIfIndex: whole, fromAddress: address, toIfIndex: whole, toAddress: address },
  },
  twoHop: { code: 5, fields: { address, up: flag, via: address } },
  twoHopVia: { code: 6, fields: { address, from: address, to: address } },
  mprs: { code: 7, fields: { family } },
  routes: { code: 8, fields: { family } },
  parameter: {
    code: 9,
    fields: { name: plain((field) => typeof field === 'string'), ifIndex: whole, from: real, to: real },
  },
  sample: { code: 14, fields: { value: plain((field) => field === undefined || typeof field === 'bigint') } },
  statistics: {
    code: 15,
    fields: { count: whole, sum: integer, minimum: integer, maximum: integer, sumOfSquares: integer },
  },
};

const KINDS = new Map((Object.keys(LAYOUTS) as EventKind[]).map((kind) => [LAYOUTS[kind].code, kind]));

/** Undefined for a kind that a later version added. */
export function kindOf(code: number): EventKind | undefined {
  return KINDS.get(code);
}

/** The neighbor or 2-hop neighbor that an event is about. */
export function subjectOf(event: ReportEvent): Address | undefined {
  return 'neighbor' in event ? event.neighbor : 'address' in event ? event.address : undefined;
}
