/** The NMS's file. docs/nms.md describes every key. */
import { FAMILIES } from '../core/address.ts';
import { readConfigFile } from '../core/config.ts';
import * as field from '../core/config-fields.ts';
import type { Endpoint } from '../core/datagram.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '../snmp/credentials.ts';
import { ALERT_FIELDS } from './alerts/settings.ts';
import { HISTORY_FIELDS } from './history/settings.ts';
import { HTTP_FIELD } from './http/settings.ts';
import type { SettingsInput } from './settings.ts';

export interface NmsConfig {
  readonly listen: Endpoint;
  readonly token: string | undefined;
  /** Where traps and informs are received. */
  readonly snmpListen: readonly Endpoint[];
  readonly settings: Omit<SettingsInput, 'token'>;
}

const DAY_MS = 86_400_000;
const NOTIFICATION_PORT = 162;

const passphrase = field.text({ minLength: 8, maxBytes: 1024 });

const schema = field.group({
  dataDir: field.path,
  http: HTTP_FIELD,
  seeds: field.list(field.hostAddress),
  meshPrefixes: field.list(field.prefix),
  topologyFamilies: field.optional(field.list(field.oneOf(FAMILIES))),
  pollInterval: field.optional(field.duration({ minMs: 1000, maxMs: DAY_MS })),
  calmPollInterval: field.optional(field.duration({ minMs: 1000, maxMs: DAY_MS })),
  unreachableAfter: field.optional(field.duration({ minMs: 0, maxMs: DAY_MS })),
  maxRouters: field.optional(field.integer({ min: 1, max: 1_000_000 })),
  snmp: field.group({
    user: field.text({ maxBytes: 32 }),
    authPassphrase: passphrase,
    privPassphrase: passphrase,
    authProtocol: field.optional(field.oneOf(AUTH_PROTOCOLS)),
    privProtocol: field.optional(field.oneOf(PRIV_PROTOCOLS)),
    listen: field.optional(field.list(field.endpoint(NOTIFICATION_PORT), { mayBeEmpty: true }), []),
    port: field.optional(field.integer({ min: 1, max: 65_535 })),
    timeout: field.optional(field.duration({ minMs: 50, maxMs: 60_000 })),
    retries: field.optional(field.integer({ min: 0, max: 10 })),
  }),
  ...ALERT_FIELDS,
  ...HISTORY_FIELDS,
});

export function readNmsConfig(path: string): NmsConfig {
  const { http, snmp, pollInterval, calmPollInterval, unreachableAfter, ...same } = readConfigFile(path, schema);
  const { listen: snmpListen, port, timeout, retries, ...credentials } = snmp;
  const { listen, token, ...httpSettings } = http;
  return {
    listen,
    token,
    snmpListen,
    settings: {
      ...same,
      http: httpSettings,
      pollIntervalMs: pollInterval,
      calmPollIntervalMs: calmPollInterval,
      unreachableAfterMs: unreachableAfter,
      snmp: credentials,
      snmpPort: port,
      snmpTimeoutMs: timeout,
      snmpRetries: retries,
    },
  };
}
