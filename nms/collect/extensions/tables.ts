/** The state of a router's extensions as it is this moment, for someone who is looking at it. Nothing is stored. */
import type { Clock } from '../../../core/clock.ts';
import { printable } from '../../../core/text.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { decodeIndex, encodeIndex } from '../../../mibs/row-index.ts';
import { sysUpTime } from '../../../mibs/snmpv2.ts';
import { getValues, walkRows } from '../../../snmp/client/read.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import { toHex } from '../../../snmp/octets.ts';
import type * as api from '../../http/api.ts';
import { Protection } from '../../http/api.ts';
import { iso } from '../../http/time.ts';
import { LONG_WALK, networkOf } from '../standard/survey.ts';
import type { Namer } from '../tables.ts';
import { readConflicts, readRefusals, timeOfStamp } from './troubles.ts';

const SCALARS = {
  checksTime: mib.meshwardenSecurityChecksTime,
  clockS: mib.meshwardenSecurityClock,
  detects: mib.meshwardenDuplicateEnabled,
  identifier: mib.meshwardenDuplicateIdentifier,
  intervalMs: mib.meshwardenDuplicateInterval,
  declarations: mib.meshwardenDuplicateDeclarations,
  conflicts: mib.meshwardenDuplicateConflicts,
  routesBySource: mib.meshwardenSourceEnabled,
  incapableRouters: mib.meshwardenSourceIncapableRouters,
  refused: mib.meshwardenSourceRefused,
  exchanges: mib.meshwardenExchangeEnabled,
  announced: mib.meshwardenExchangeAnnounced,
  withheld: mib.meshwardenExchangeWithheld,
  overLimit: mib.meshwardenExchangeOverLimit,
  limit: mib.meshwardenExchangeLimit,
  foreign: mib.meshwardenExchangeForeign,
};
const PROTECTION = { mode: mib.meshwardenProtectionMode, verified: mib.meshwardenProtectionVerified };
const KEY = { name: mib.meshwardenKeyName, signs: mib.meshwardenKeySigns, uses: mib.meshwardenKeyUses };
const SOURCE_ROUTE = {
  state: mib.meshwardenSourceState,
  nextHop: mib.meshwardenSourceNextHop,
  hops: mib.meshwardenSourceHops,
  metric: mib.meshwardenSourceMetric,
};
const IMPORT = {
  state: mib.meshwardenImportState,
  protocol: mib.meshwardenImportProtocol,
  table: mib.meshwardenImportKernelTable,
};

/** One request. */
export async function readExtensions(target: SnmpTarget, clock: Clock): Promise<api.Extensions> {
  const indexes = Protection.enum.map((name) => encodeIndex(mib.meshwardenProtectionTable, [name]));
  const values = await getValues(target, SCALARS, PROTECTION, indexes);
  const { rows, checksTime = false, clockS, identifier = Uint8Array.of() } = values;
  const numbers = <K extends keyof typeof SCALARS>(...keys: K[]): Record<K, number> =>
    Object.fromEntries(keys.map((key) => [key, Number(values[key] ?? 0)])) as Record<K, number>;
  const protections = Protection.enum.flatMap((protection, position) => {
    const { mode = 'off', verified = 0 } = rows[position] ?? {};
    return mode === 'off' ? [] : { protection, mode, verified };
  });
  const clockAheadS = clockS === undefined ? null : clockS - Math.floor(clock.wallTime() / 1000);
  return {
    security: protections.length > 0 ? { protections, checksTime, clockAheadS } : null,
    duplicateAddresses: values.detects
      ? { identifier: toHex(identifier), ...numbers('intervalMs', 'declarations', 'conflicts') }
      : null,
    sourceSpecific: values.routesBySource ? numbers('incapableRouters', 'refused') : null,
    routeExchange: values.exchanges ? numbers('announced', 'withheld', 'overLimit', 'limit', 'foreign') : null,
  };
}

export async function readKeyRows(target: SnmpTarget): Promise<api.KeyRow[]> {
  const rows = await walkRows(target, KEY, { maxRepetitions: 5, maxRows: 5000 });
  return rows.flatMap(({ index, name = '', signs = false, uses = 0 }) => {
    const [kind] = decodeIndex(mib.meshwardenKeyTable, index) ?? [];
    return kind ? { kind, name: printable(name), signs, uses: kind === 'shared' ? uses : null } : [];
  });
}

export async function readRefusalRows(target: SnmpTarget, name: Namer, clock: Clock): Promise<api.RefusalRow[]> {
  const rows = await readRefusals(target);
  const timeOf = await readStampClock(target, clock);
  return rows.map(({ lastTicks, sender, ...same }) => {
    return { ...same, lastAt: timeOf(lastTicks), sender: sender ? name(sender) : null };
  });
}

export async function readConflictRows(target: SnmpTarget, name: Namer, clock: Clock): Promise<api.ConflictRow[]> {
  const rows = await readConflicts(target);
  const timeOf = await readStampClock(target, clock);
  return rows.map(({ address, originator, neighbor, sinceTicks, ...same }) => ({
    ...same,
    address: `${address}`,
    originator: name(originator),
    neighbor: neighbor ? name(neighbor) : null,
    since: timeOf(sinceTicks),
  }));
}

export async function readSourceRoutes(target: SnmpTarget, name: Namer): Promise<api.SourceRouteRow[]> {
  return (await walkRows(target, SOURCE_ROUTE, LONG_WALK)).flatMap(({ index, state, nextHop, hops, metric }) => {
    const [, to, toLength = Infinity, from, fromLength = Infinity, gateway] =
      decodeIndex(mib.meshwardenSourceNetworkTable, index) ?? [];
    const [destination, source] = [networkOf(to, toLength), networkOf(from, fromLength)];
    if (!destination || !source || !gateway || !state) return [];
    return {
      destination: `${destination}`,
      source: `${source}`,
      gateway: name(gateway),
      state,
      nextHop: nextHop?.octets.some(Boolean) ? name(nextHop) : null,
      hops: hops || null,
      metric: metric || null,
    };
  });
}

export async function readImports(target: SnmpTarget): Promise<api.ImportRow[]> {
  return (await walkRows(target, IMPORT, LONG_WALK)).flatMap(({ index, state, protocol = null, table = null }) => {
    const [, address, prefixLength = Infinity] = decodeIndex(mib.meshwardenImportTable, index) ?? [];
    const network = networkOf(address, prefixLength);
    return network && state ? { network: `${network}`, state, protocol, table } : [];
  });
}

async function readStampClock(target: SnmpTarget, clock: Clock): Promise<(ticks: number) => string | null> {
  const { upTicks } = await getValues(target, { upTicks: sysUpTime });
  const atMs = clock.wallTime();
  return (ticks) => (upTicks === undefined ? null : iso(timeOfStamp(ticks, upTicks, atMs)));
}
