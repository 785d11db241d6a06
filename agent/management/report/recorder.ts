/** The router's recorder: its control rows and their logs. `serve.ts` shows them as REPORT-MIB. */
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import { type Random, randomBelow } from '../../../core/random.ts';
import type { RouterEvent } from '../../../mibs/report/events.ts';
import { EVENT_SOURCES } from '../../../mibs/report/index.ts';
import type { MibTree } from '../../../snmp/tree/tree.ts';
import type { Principal } from '../../../snmp/tree/view.ts';
import { NO_SUCH_OBJECT, type SnmpValue } from '../../../snmp/value.ts';
import { Log } from './log.ts';
import { Report, type ReportContext } from './report.ts';
import { DEFAULTS, FIRST_MANAGER_ROW, fromSaved, isActive, type SavedRow, type Settings, toSaved } from './settings.ts';

export const ROUTER_LOG_OCTETS = 2 * 2 ** 20;
/** For the logs of all managers' rows together. */
export const MANAGER_LOG_OCTETS = 2 ** 20;
export const MAX_MANAGER_ROWS = 64;

/** A run takes three octets, in a page and in an OID. */
const RUNS = 2 ** 21 - 1;

export interface RecorderOptions {
  readonly tree: MibTree;
  readonly clock: Clock;
  /** The reading of `clock.now()` at which sysUpTime was zero. */
  readonly startedAtMs: number;
  /** snmpEngineBoots. */
  readonly boots: number;
  readonly random: Random;
  /** What a user may read now. Undefined if there is no such user. */
  principalOf(user: string): Principal | undefined;
  /** What `savedRows` last gave. */
  readonly saved?: unknown;
  /** Hears of a saved row that cannot be used. */
  warn?(message: string): void;
  /** The capacity of the router's own log: `ROUTER_LOG_OCTETS` unless given. */
  readonly logOctets?: number;
}

export interface ControlRow {
  readonly index: number;
  readonly settings: Settings;
  /** Only while the row is active. */
  readonly report: Report | undefined;
}

export type ControlRows = ReadonlyMap<number, ControlRow>;

export class Recorder {
  readonly boots: number;
  /** The log that the router's own rows share. */
  readonly log: Log;
  readonly #options: RecorderOptions;
  readonly #context: ReportContext;
  #run: number;
  #ownRows: readonly ControlRow[] | undefined;
  #managerRows: ControlRows = new Map();
  #reports: readonly Report[] = [];

  constructor(options: RecorderOptions) {
    this.#options = options;
    this.#context = { clock: options.clock, upTimeMs: () => this.upTimeMs, read: (settings) => this.#read(settings) };
    this.boots = options.boots;
    // With the boot count in it, the run differs from the last even if the generator starts from the same seed.
    this.#run = randomBelow(options.random, RUNS) + 7919 * options.boots;
    this.log = this.#newLog(options.logOctets ?? ROUTER_LOG_OCTETS);
    this.managerRows = this.#restore(options.saved ?? []);
  }

  get upTimeMs(): number {
    return Math.floor(this.#options.clock.now() - this.#options.startedAtMs);
  }

  /** Every row: the router's own, then the managers'. */
  get rows(): ControlRow[] {
    this.#ownRows ??= Object.values(EVENT_SOURCES).map(({ oid }) => {
      const settings: Settings = {
        ...DEFAULTS,
        reportControlType: 'history',
        reportControlSource: oid,
        reportControlCapacity: this.log.capacity,
        reportControlUser: '',
        reportControlOwner: 'monitor', // As RMON marks the rows that a device makes itself.
        reportControlStatus: 'active',
      };
      return { index: oid.at(-1) as number, settings, report: new Report(settings, this.log, this.#context) };
    });
    return [...this.#ownRows, ...this.#managerRows.values()];
  }

  get managerRows(): ControlRows {
    return this.#managerRows;
  }

  /** Starts the reports that are new, and stops those that are gone. */
  set managerRows(rows: ControlRows) {
    const reports = [...rows.values()].flatMap(({ report }) => report ?? []);
    for (const report of this.#reports) if (!reports.includes(report)) report.stop();
    for (const report of reports) if (!this.#reports.includes(report)) report.start();
    this.#managerRows = rows;
    this.#reports = reports;
  }

  /** The managers' rows, as JSON for the state store. */
  get savedRows(): SavedRow[] {
    return [...this.#managerRows.values()].map(({ index, settings }) => toSaved(index, settings));
  }

  get memoryUsed(): number {
    return this.#reports.reduce((sum, { log }) => sum + log.size, this.log.size);
  }

  record(event: RouterEvent): void {
    const { upTimeMs } = this;
    this.log.append(upTimeMs, event);
    for (const report of this.#reports) report.hear(upTimeMs, event);
  }

  /** A manager's row, with an empty log if it is active. It does nothing until it is among `managerRows`. */
  newRow(index: number, settings: Settings): ControlRow {
    const log = isActive(settings) ? this.#newLog(settings.reportControlCapacity) : undefined;
    return { index, settings, report: log && new Report(settings, log, this.#context) };
  }

  stop(): void {
    for (const report of this.#reports) report.stop();
  }

  #newLog(capacity: number): Log {
    return new Log(1 + (this.#run++ % RUNS), capacity);
  }

  #read({ reportControlUser, reportControlSource = [] }: Settings): SnmpValue {
    const { tree, principalOf } = this.#options;
    const principal = principalOf(reportControlUser);
    try {
      return principal ? tree.get(reportControlSource, principal) : NO_SUCH_OBJECT;
    } catch (error) {
      tree.faults.emit(error);
      return NO_SUCH_OBJECT;
    }
  }

  #restore(saved: unknown): ControlRows {
    const rows = new Map<number, ControlRow>();
    for (const item of Array.isArray(saved) ? saved : [saved]) {
      try {
        const { index, settings } = fromSaved(item);
        const row = this.newRow(index, settings);
        if (!fits([...rows.values(), row])) throw new Error(`there is no room for row ${index}`);
        rows.set(index, row);
      } catch (error) {
        this.#options.warn?.(`a saved row of reportControlTable is ignored: ${messageOf(error)}`);
      }
    }
    return rows;
  }
}

export function isOwnRow(index: number): boolean {
  return index < FIRST_MANAGER_ROW;
}

/** Whether these rows of managers stay within the limits. */
export function fits(rows: readonly ControlRow[]): boolean {
  const octets = rows.reduce((sum, { report }) => sum + (report?.log.capacity ?? 0), 0);
  return rows.length <= MAX_MANAGER_ROWS && octets <= MANAGER_LOG_OCTETS;
}
