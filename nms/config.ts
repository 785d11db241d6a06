/** The NMS's file. docs/nms.md describes every key. */
import { Address } from '../core/address.ts';
import { readConfigFile } from '../core/config.ts';
import * as field from '../core/config-fields.ts';
import type { Endpoint } from '../core/datagram.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '../snmp/credentials.ts';
import { DEFAULT_FLAP, type SettingsInput } from './settings.ts';
import { fitsInHeader, SHORTEST_TOKEN } from './token.ts';

export interface NmsConfig {
  readonly listen: Endpoint;
  readonly token: string | undefined;
  readonly settings: Omit<SettingsInput, 'token'>;
}

const DAY_MS = 86_400_000;
const DEFAULT_LISTEN: Endpoint = { address: Address.parse('127.0.0.1'), port: 8080 };

const points = field.integer({ min: 1, max: 1_000_000 });
const passphrase = field.text({ minLength: 8, maxBytes: 1024 });

const token = field.refine(field.text({ minLength: SHORTEST_TOKEN }), (value, node) =>
  fitsInHeader(value) ? value : node.fail('must fit in an HTTP header; use ASCII letters, digits and signs, no spaces'),
);

const flap = field.refine(
  field.group({
    penalty: field.optional(points, DEFAULT_FLAP.penalty),
    halfLife: field.optional(field.duration({ minMs: 1000, maxMs: DAY_MS }), DEFAULT_FLAP.halfLifeMs),
    ceiling: field.optional(points, DEFAULT_FLAP.ceiling),
    openAbove: field.optional(points, DEFAULT_FLAP.openAbove),
    clearBelow: field.optional(points, DEFAULT_FLAP.clearBelow),
  }),
  ({ halfLife, ...levels }, node) => {
    const { clearBelow, openAbove, ceiling } = levels;
    if (clearBelow >= openAbove || openAbove >= ceiling) {
      node.fail(`needs clearBelow < openAbove < ceiling, but they are ${clearBelow}, ${openAbove} and ${ceiling}`);
    }
    return { ...levels, halfLifeMs: halfLife };
  },
);

const schema = field.group({
  dataDir: field.path,
  http: field.group({
    listen: field.optional(field.endpoint(DEFAULT_LISTEN.port), DEFAULT_LISTEN),
    token: field.optional(token),
  }),
  seeds: field.list(field.hostAddress),
  meshPrefixes: field.list(field.prefix),
  pollInterval: field.optional(field.duration({ minMs: 1000, maxMs: DAY_MS })),
  unreachableAfter: field.optional(field.duration({ minMs: 0, maxMs: DAY_MS })),
  retention: field.optional(field.duration({ minMs: DAY_MS, maxMs: 36_500 * DAY_MS })),
  maxRouters: field.optional(field.integer({ min: 1, max: 1_000_000 })),
  snmp: field.group({
    user: field.text({ maxBytes: 32 }),
    authPassphrase: passphrase,
    privPassphrase: passphrase,
    authProtocol: field.optional(field.oneOf(AUTH_PROTOCOLS)),
    privProtocol: field.optional(field.oneOf(PRIV_PROTOCOLS)),
    port: field.optional(field.integer({ min: 1, max: 65_535 })),
    timeout: field.optional(field.duration({ minMs: 50, maxMs: 60_000 })),
    retries: field.optional(field.integer({ min: 0, max: 10 })),
  }),
  flap,
});

export function readNmsConfig(path: string): NmsConfig {
  const { http, snmp, pollInterval, unreachableAfter, retention, ...same } = readConfigFile(path, schema);
  const { port, timeout, retries, ...credentials } = snmp;
  return {
    ...http,
    settings: {
      ...same,
      pollIntervalMs: pollInterval,
      unreachableAfterMs: unreachableAfter,
      retentionMs: retention,
      snmp: credentials,
      snmpPort: port,
      snmpTimeoutMs: timeout,
      snmpRetries: retries,
    },
  };
}
