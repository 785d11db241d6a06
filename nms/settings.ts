import { type Address, FAMILIES, type Family } from '../core/address.ts';
import type { Credentials } from '../snmp/credentials.ts';
import { ALERT_DEFAULTS, type AlertSettings } from './alerts/settings.ts';
import { HISTORY_DEFAULTS, type HistorySettings } from './history/settings.ts';
import type { HttpSettings } from './http/settings.ts';

export interface Settings extends AlertSettings, HistorySettings {
  readonly dataDir: string;
  readonly token: string;
  readonly http?: HttpSettings;
  readonly seeds: readonly Address[];
  /** Apart from the seeds, only addresses inside these are ever contacted. */
  readonly meshPrefixes: readonly Address[];
  /** Whose topology tables are believed. No TC tells that an IPv4 and an IPv6 address belong to one router. */
  readonly topologyFamilies: readonly Family[];
  readonly pollIntervalMs: number;
  /** For a router that has no news, and whose notifications reach the NMS. */
  readonly calmPollIntervalMs: number;
  readonly snmp: Credentials;
  readonly snmpPort: number;
  readonly snmpTimeoutMs: number;
  readonly snmpRetries: number;
  /** How long a router must be silent, besides missing three polls, to be unreachable. */
  readonly unreachableAfterMs: number;
  /** Any router can advertise any address, so the inventory needs a bound. */
  readonly maxRouters: number;
}

export const DEFAULT_POLL_MS = 60_000;
export const FAST_POLL_MS = 10_000;

type Essential = 'dataDir' | 'token' | 'seeds' | 'meshPrefixes' | 'snmp';

export type SettingsInput = Pick<Settings, Essential> & Partial<Omit<Settings, Essential>>;

export function withDefaults(input: SettingsInput): Settings {
  const { pollIntervalMs = DEFAULT_POLL_MS } = input;
  // Frequent polls imply a fast mesh, where airtime is cheap and a lost datagram should not cost a whole poll.
  const fast = pollIntervalMs < FAST_POLL_MS;
  return {
    ...ALERT_DEFAULTS,
    ...HISTORY_DEFAULTS,
    ...input,
    topologyFamilies: input.topologyFamilies ?? familiesOf(input.meshPrefixes),
    pollIntervalMs,
    snmpPort: input.snmpPort ?? 161,
    calmPollIntervalMs: Math.max(pollIntervalMs, input.calmPollIntervalMs ?? (fast ? 0 : 5 * pollIntervalMs)),
    snmpTimeoutMs: input.snmpTimeoutMs ?? (fast ? 1000 : 2000),
    snmpRetries: input.snmpRetries ?? 3,
    unreachableAfterMs: input.unreachableAfterMs ?? 45_000,
    maxRouters: input.maxRouters ?? 20_000,
  };
}

/** An NMS that only watches through an agent on loopback has no prefix that tells. */
function familiesOf(meshPrefixes: readonly Address[]): readonly Family[] {
  const telling = meshPrefixes.filter((prefix) => prefix.isRoutable);
  const named = FAMILIES.filter((family) => telling.some((prefix) => prefix.family === family));
  return named.length > 0 ? named : FAMILIES;
}
