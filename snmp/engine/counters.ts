import type { Scalar } from '../../mibs/define.ts';
import * as mpd from '../../mibs/snmp-mpd.ts';
import * as usm from '../../mibs/snmp-usm.ts';
import * as snmpv2 from '../../mibs/snmpv2.ts';
import type { Oid } from '../oid.ts';

/** The counters that an engine serves. */
export const COUNTER_OBJECTS = {
  snmpInPkts: snmpv2.snmpInPkts,
  snmpInBadVersions: snmpv2.snmpInBadVersions,
  snmpInBadCommunityNames: snmpv2.snmpInBadCommunityNames,
  snmpInBadCommunityUses: snmpv2.snmpInBadCommunityUses,
  snmpInASNParseErrs: snmpv2.snmpInASNParseErrs,
  // These two stay zero: a tooBig answer always fits in the least msgMaxSize, and nothing is proxied.
  snmpSilentDrops: snmpv2.snmpSilentDrops,
  snmpProxyDrops: snmpv2.snmpProxyDrops,
  snmpUnknownSecurityModels: mpd.snmpUnknownSecurityModels,
  snmpInvalidMsgs: mpd.snmpInvalidMsgs,
  snmpUnknownPDUHandlers: mpd.snmpUnknownPDUHandlers,
  usmStatsUnsupportedSecLevels: usm.usmStatsUnsupportedSecLevels,
  usmStatsNotInTimeWindows: usm.usmStatsNotInTimeWindows,
  usmStatsUnknownUserNames: usm.usmStatsUnknownUserNames,
  usmStatsUnknownEngineIDs: usm.usmStatsUnknownEngineIDs,
  usmStatsWrongDigests: usm.usmStatsWrongDigests,
  usmStatsDecryptionErrors: usm.usmStatsDecryptionErrors,
} as const satisfies Record<string, Scalar<number>>;

export type CounterName = keyof typeof COUNTER_OBJECTS | 'snmpUnknownContexts';
export type Counters = Record<CounterName, number>;

/** The instance that a Report names. snmpUnknownContexts (RFC 3413 §4.1) is reported but not served. */
export const COUNTER_OIDS = Object.fromEntries([
  ...Object.entries(COUNTER_OBJECTS).map(([name, { oid }]) => [name, [...oid, 0]]),
  ['snmpUnknownContexts', [1, 3, 6, 1, 6, 3, 12, 1, 5, 0]],
]) as Readonly<Record<CounterName, Oid>>;

export const COUNTER_NAMES = Object.keys(COUNTER_OIDS) as readonly CounterName[];

export function newCounters(): Counters {
  return Object.fromEntries(COUNTER_NAMES.map((name) => [name, 0])) as Counters;
}
