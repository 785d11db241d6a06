/** A control row as its columns give it, the rules that it must keep, and its form in the state store. */
import { Address } from '../../../core/address.ts';
import type { Column, Oid, RawValue, ValueOf } from '../../../mibs/define.ts';
import type { RouterEvent } from '../../../mibs/report/events.ts';
import { EVENT_SOURCES, reportControlTable } from '../../../mibs/report/index.ts';
import { faultOf } from '../../../mibs/syntax.ts';
import { sameOid } from '../../../snmp/oid.ts';

/** The rows below it are the router's own. */
export const FIRST_MANAGER_ROW = 100;

const { reportControlIndex, reportControlRecords, reportControlDropped, ...stored } = reportControlTable.columns;

type Values = { readonly [K in keyof typeof stored]: ValueOf<(typeof stored)[K]> };
type Required = 'reportControlType' | 'reportControlSource';

/** Only a row that is notReady lacks its type or its source. */
export type Settings = Omit<Values, Required> & Partial<Pick<Values, Required>>;

/** By column name; octets are in hex. */
export type SavedRow = Readonly<Record<string, number | string | Oid>>;

export const DEFAULTS = Object.fromEntries(
  Object.values(stored).map((column) => [column.name, column.default]),
) as Omit<Settings, 'reportControlStatus' | 'reportControlUser'>;

const EVENT_KINDS = Object.keys(EVENT_SOURCES) as RouterEvent['kind'][];
const WITH_SUBJECT: readonly unknown[] = ['neighbor', 'neighborLink', 'twoHop', 'twoHopVia'];

/** Undefined if the source is a variable. */
export function eventKindOf(source: Oid = []): RouterEvent['kind'] | undefined {
  return EVENT_KINDS.find((kind) => sameOid(EVENT_SOURCES[kind].oid, source));
}

export function subjectFilterOf({ reportControlSubject }: Settings): Address | undefined {
  return reportControlSubject.length > 0 ? Address.of(reportControlSubject) : undefined;
}

/** The column that keeps the row from being active, if there is one. */
export function conflictOf(settings: Settings): Column | undefined {
  const kind = eventKindOf(settings.reportControlSource);
  const subject = subjectFilterOf(settings);
  if (!settings.reportControlSource) return stored.reportControlSource;
  if (!settings.reportControlType || (kind && settings.reportControlType !== 'history'))
    return stored.reportControlType;
  if (settings.reportControlSubjectType !== (subject?.family ?? 'unknown')) return stored.reportControlSubjectType;
  return subject && !WITH_SUBJECT.includes(kind) ? stored.reportControlSubject : undefined;
}

export function toSaved(index: number, settings: Settings): SavedRow {
  const saved: Record<string, SavedRow[string]> = { reportControlIndex: index };
  for (const { name, syntax } of Object.values<Column>(stored)) {
    const value = settings[name as keyof Settings];
    if (value === undefined) continue;
    const raw = syntax.encode(value) as Exclude<RawValue, bigint>;
    saved[name] = raw instanceof Uint8Array ? Buffer.from(raw).toString('hex') : raw;
  }
  return saved;
}

/** Throws if `saved` is not a row that `toSaved` could have given. */
export function fromSaved(saved: unknown): { index: number; settings: Settings } {
  const read = ({ name, syntax }: Column): unknown => {
    const value = (saved as SavedRow | null)?.[name];
    if (value === undefined && (name === 'reportControlType' || name === 'reportControlSource')) return undefined;
    const raw = typeof value === 'string' ? Buffer.from(value, 'hex') : value;
    if (raw === undefined || faultOf(syntax, raw)) throw new Error(`its ${name} is missing or invalid`);
    return syntax.decode(raw);
  };
  const index = read(reportControlIndex) as number;
  const settings = Object.fromEntries(Object.values(stored).map((column) => [column.name, read(column)])) as Settings;
  const conflict = index < FIRST_MANAGER_ROW ? reportControlIndex : isActive(settings) && conflictOf(settings);
  if (conflict) throw new Error(`its ${conflict.name} is invalid`);
  return { index, settings };
}

export function isActive(settings: Settings): boolean {
  return settings.reportControlStatus === 'active';
}
