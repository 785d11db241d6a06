/** What a collector learns from one poll, in terms that do not depend on the MIB modules that it read. */
import type { Address } from '../../core/address.ts';
import type { EventKind, ReportEvent } from '../../mibs/report/events.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import type { Location, NeighborState, OutageCause, RouterInterface } from '../http/api.ts';
import type { ConflictView, RefusalNews } from '../store/alerts/troubles.ts';
import type { Sample } from '../store/history/history.ts';
import type { Outage } from '../store/mesh/outages.ts';
import type { LinkReading } from '../store/mesh/sightings.ts';

export interface Description {
  readonly name: string | undefined;
  readonly location: Location | undefined;
  readonly addresses: readonly Address[];
  readonly interfaces: readonly RouterInterface[];
  readonly networks: readonly Address[];
}

export interface Loss extends Outage {
  /** What the neighbor became. */
  readonly state: Exclude<NeighborState, 'symmetric'>;
}

/** What a router's counters tell of a neighbor. */
export interface NeighborReport extends LinkReading {
  /** Its originator address. A dual-stack neighbor has one report for each family. */
  readonly address: Address;
  readonly state: NeighborState;
  /** Whether it was symmetric at the poll before. */
  readonly wasSymmetric: boolean;
  /** The losses of symmetry since the poll before, in order. */
  readonly losses: readonly Loss[];
}

/** A neighbor's change of state. It came from `earliestMs` to `atMs`, which are equal if the router recorded it. */
export interface NeighborStep {
  readonly earliestMs: number;
  readonly atMs: number;
  readonly state: NeighborState;
  /** Null if the neighbor only goes by another name from now on. */
  readonly cause: OutageCause | null;
}

/** What a router's records tell of a neighbor. */
export interface NeighborStory {
  readonly address: Address;
  /** Before the first step. */
  readonly initial: NeighborState;
  readonly steps: readonly NeighborStep[];
  /** Only if the tables were read. */
  readonly reading?: LinkReading;
}

export interface AdvertisedLink {
  readonly from: Address;
  readonly to: Address;
  readonly metric: number | null;
  readonly reverseMetric: number | null;
}

/** One router's view of the whole mesh. */
export interface Survey {
  readonly links: readonly AdvertisedLink[];
  readonly networks: readonly { readonly gateway: Address; readonly network: Address }[];
  /** The hosts that it has a route to. */
  readonly routes: readonly Address[];
}

export type TimedEvent = ReportEvent & { readonly atMs: number };

/** What a router's own recorder gave. Times are wall times. Successive logs of one router neither overlap nor repeat. */
export interface EventLog {
  /** Every event after `fromMs` and up to `toMs` is here, oldest first, except what `gaps` name. */
  readonly fromMs: number;
  readonly toMs: number;
  readonly events: readonly TimedEvent[];
  /** What is lost for good, so that nothing is known of it. Without a kind, all kinds are. */
  readonly gaps: readonly {
    readonly kind?: EventKind;
    readonly subject?: Address;
    readonly fromMs: number;
    readonly toMs: number;
  }[];
}

export interface ExtensionNews {
  /** Since the poll before. */
  readonly refusals?: readonly RefusalNews[];
  /** Only if they have changed. */
  readonly conflicts?: ConflictView;
}

/** A part that is absent was not read, because it was not due or had not changed. */
export interface Observation {
  /** Wall time. */
  readonly atMs: number;
  /** When the poll before was; `atMs` if there was none. */
  readonly previousMs: number;
  readonly startedMs: number;
  readonly originator: Address;
  readonly engineId: string | null;
  /** How often its agent has started since the poll before. */
  readonly restarts?: number;
  /** Only from an agent with REPORT-MIB. */
  readonly log?: EventLog;
  readonly samples: readonly Sample[];
  readonly description?: Description;
  /** From an agent without REPORT-MIB. Every neighbor that is left out is down. */
  readonly neighbors?: readonly NeighborReport[];
  /** From an agent with it. Every neighbor that is left out is down. */
  readonly stories?: readonly NeighborStory[];
  /** Further originator addresses of neighbors. */
  readonly aliases?: readonly { readonly address: Address; readonly alias: Address }[];
  readonly survey?: Survey;
  readonly extensions?: ExtensionNews;
}

export interface Visit<Cursor> {
  readonly target: SnmpTarget;
  /** From the last visit that was stored. */
  readonly cursor: Cursor | undefined;
  /** Whether its view of the whole mesh is wanted. */
  readonly survey: 'never' | 'if-changed' | 'now';
  /** It has sent a notification, so nothing that can wait should hold up its records. */
  readonly urgent: boolean;
}

/** A collector reads, and writes nothing. Its cursor is JSON, and commits together with the observation. */
export interface Collected<Cursor> {
  readonly observation: Observation;
  readonly cursor: Cursor;
  /** The router has more to tell at once. */
  readonly more?: boolean;
}

/** The router answers, but not in a way that can be recorded. The message is a sentence for the user. */
export class UnusableAnswer extends Error {
  override readonly name: string = 'UnusableAnswer';
}
