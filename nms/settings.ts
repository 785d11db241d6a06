import type { Address } from '../core/address.ts';
import type { Credentials } from '../snmp/credentials.ts';

/** The flap score, after RFC 2439. */
export interface FlapSettings {
  /** What one loss of a symmetric link adds. */
  readonly penalty: number;
  readonly halfLifeMs: number;
  readonly ceiling: number;
  readonly openAbove: number;
  readonly clearBelow: number;
}

export interface Settings {
  readonly dataDir: string;
  readonly token: string;
  readonly seeds: readonly Address[];
  /** Apart from the seeds, only addresses inside these are ever contacted. */
  readonly meshPrefixes: readonly Address[];
  readonly pollIntervalMs: number;
  readonly snmp: Credentials;
  readonly snmpPort: number;
  readonly snmpTimeoutMs: number;
  readonly snmpRetries: number;
  /** How long a router must be silent, besides missing three polls, to be unreachable. */
  readonly unreachableAfterMs: number;
  readonly retentionMs: number;
  /** Any router can advertise any address, so the inventory needs a bound. */
  readonly maxRouters: number;
  readonly flap: FlapSettings;
}

type Essential = 'dataDir' | 'token' | 'seeds' | 'meshPrefixes' | 'snmp';

export type SettingsInput = Pick<Settings, Essential> & Partial<Omit<Settings, Essential>>;

export const DEFAULT_FLAP: FlapSettings = {
  penalty: 1000,
  halfLifeMs: 15 * 60_000,
  ceiling: 12_000,
  openAbove: 2500,
  clearBelow: 750,
};

export function withDefaults(input: SettingsInput): Settings {
  const { dataDir, token, seeds, meshPrefixes, snmp, pollIntervalMs = 60_000 } = input;
  return {
    dataDir,
    token,
    seeds,
    meshPrefixes,
    pollIntervalMs,
    snmp,
    snmpPort: input.snmpPort ?? 161,
    // Frequent polls imply a fast mesh, where a lost datagram should not cost a whole poll.
    snmpTimeoutMs: input.snmpTimeoutMs ?? (pollIntervalMs < 10_000 ? 1000 : 2000),
    snmpRetries: input.snmpRetries ?? 3,
    unreachableAfterMs: input.unreachableAfterMs ?? 45_000,
    retentionMs: input.retentionMs ?? 30 * 86_400_000,
    maxRouters: input.maxRouters ?? 20_000,
    flap: input.flap ?? DEFAULT_FLAP,
  };
}
