/** What a collector learns from one poll, in terms that do not depend on the MIB modules that it read. */
import type { Address } from '../../core/address.ts';
import type { EventKind, ReportEvent } from '../../mibs/report/events.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import type { Location, NeighborState, RouterInterface } from '../http/api.ts';
import type { Sample } from '../store/history/history.ts';
import type { Outage } from '../store/mesh/outages.ts';

export interface Description {
  readonly name: string | undefined;
  readonly location: Location | undefined;
  readonly addresses: readonly Address[];
  readonly interfaces: readonly RouterInterface[];
}

export interface Loss extends Outage {
  /** What the neighbor became. */
  readonly state: Exclude<NeighborState, 'symmetric'>;
}

export interface NeighborReport {
  /** Its originator address. A dual-stack neighbor has one report for each family. */
  readonly address: Address;
  readonly state: NeighborState;
  /** Whether it was symmetric at the poll before. */
  readonly wasSymmetric: boolean;
  readonly inMetric: number | null;
  readonly outMetric: number | null;
  /** The losses of symmetry since the poll before, in order. */
  readonly losses: readonly Loss[];
}

/** A seed's view of the whole mesh. */
export interface Survey {
  readonly links: readonly { readonly from: Address; readonly to: Address; readonly metric: number | null }[];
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
  /** Every neighbor that is left out is down. */
  readonly neighbors?: readonly NeighborReport[];
  readonly survey?: Survey;
}

export interface Visit<Cursor> {
  readonly target: SnmpTarget;
  /** From the last visit that was stored. */
  readonly cursor: Cursor | undefined;
  readonly isSeed: boolean;
}

/** Reads routers, and writes nothing. Its cursor is JSON, and commits together with the observation. */
export interface Collector<Cursor extends object> {
  readonly name: string;
  collect(visit: Visit<Cursor>): Promise<{ observation: Observation; cursor: Cursor }>;
}

/** The router answers, but not in a way that can be recorded. The message is a sentence for the user. */
export class UnusableAnswer extends Error {
  override readonly name: string = 'UnusableAnswer';
}
