/** The agent's file. docs/agent.md describes every key. */
import { hostname } from 'node:os';
import type { Address } from '../../../core/address.ts';
import { type ConfigNode, type Field, parseConfig, readConfigFile } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import { InputError } from '../../../core/errors.ts';
import { type ParameterSettings, WILL_NEVER } from '../../../core/parameters.ts';
import { quote } from '../../../core/text.ts';
import { METRICS, type MetricName } from '../../metrics/index.ts';
import { type SecurityConfig, securityFields } from '../../security-config.ts';
import { isDeviceName } from '../kernel/devices.ts';
import { MAIN_TABLE, type RouteMark, targetOf } from '../kernel/route-text.ts';
import { LOG_LEVELS, type LogLevel } from '../log.ts';
import { type DuplicatesConfig, duplicatesField } from './duplicates.ts';
import {
  attachedNetworkFields,
  type GatewayConfig,
  gatewaysOf,
  MAX_UINT32,
  routeExchangeFields,
  table,
} from './gateways.ts';
import { allParameterFields, checkParameters, interfaceParameterFields, willingness } from './parameters.ts';
import { type SnmpConfig, snmpFields } from './snmp.ts';

export interface DaemonConfig extends GatewayConfig {
  readonly name: string;
  readonly location: string;
  readonly contact: string;
  readonly stateDir: string | undefined;
  /** `linkSpeed` is in bit/s. */
  readonly interfaces: readonly { readonly name: string; readonly linkSpeed: number | undefined }[];
  /** For an interface that has none of its own, and whose driver does not tell. */
  readonly linkSpeed: number | undefined;
  readonly originators: readonly Address[];
  readonly parameters: ParameterSettings;
  readonly metric: MetricName;
  readonly watchOnly: boolean;
  readonly kernel: RouteMark & { readonly sysctls: boolean };
  readonly security: SecurityConfig;
  readonly duplicateAddresses: DuplicatesConfig | undefined;
  readonly snmp: SnmpConfig;
  readonly logLevel: LogLevel;
}

/** After RFC 7181. No other daemon is listed under it in iproute2's rt_protos. */
const DEFAULT_PROTOCOL = 181;
/** Lower numbers mark the routes of the kernel, the administrator, router advertisements and DHCP. */
const FIRST_FREE_PROTOCOL = 19;
/** Above what DHCP clients and static routes use, so that a router's own uplink wins over one across the mesh. */
const DEFAULT_KERNEL_METRIC = 4096;

const DEVICE_NAME = "an interface's name as `ip link` shows it, such as wlan0";

const deviceName = field.scalar(DEVICE_NAME, (typed) => (isMeshDeviceName(typed) ? typed : undefined));

// MB/s may mean bits or octets, so a capital B is refused.
const linkSpeed = field.scalar('a speed in bits with its unit, such as 54Mbit/s or 1Gbit/s', (typed) => {
  const [, amount = '', scale = '', unit = ''] = /^(\d+(?:\.\d+|,\d{1,2})?)\s*([kmg]?)(.*)$/i.exec(typed) ?? [];
  const isBits = /^(bits?(\/s)?|bps)$/i.test(unit) ? unit !== 'Bps' : scale !== '' && /^(b(\/s)?)?$/.test(unit);
  const speed = Number(amount.replace(',', '.')) * 1000 ** ['', 'k', 'm', 'g'].indexOf(scale.toLowerCase());
  return isBits && speed >= 1 ? speed : undefined;
});

const meshInterface = shortFor('name', {
  name: deviceName,
  linkSpeed: field.optional(linkSpeed),
  parameters: interfaceParameterFields,
});

const originator = field.refine(field.hostAddress, (address, node) =>
  address.isRoutable ? address : node.fail(`is ${address}, which no other router could reach; use a routable address`),
);

const attachedNetwork = shortFor('network', attachedNetworkFields);

const file = field.group({
  name: field.optional(field.text()),
  location: field.optional(field.text(), ''),
  contact: field.optional(field.text(), ''),
  stateDir: field.optional(field.path),
  interfaces: distinct(field.list(meshInterface), ({ name }) => name),
  originator: distinct(field.list(originator, { mayBeEmpty: true }), ({ family }) => `an ${family} address`),
  attachedNetworks: distinct(field.list(attachedNetwork, { mayBeEmpty: true }), ({ network, from }) =>
    targetOf(network, from),
  ),
  sourceSpecific: field.optional(field.flag),
  routeExchange: routeExchangeFields,
  metric: field.optional(field.oneOf(METRICS), 'dat'),
  linkSpeed: field.optional(linkSpeed),
  willingness: field.optional(willingness),
  parameters: allParameterFields,
  watchOnly: field.optional(field.flag, false),
  kernel: field.group({
    table: field.optional(table, MAIN_TABLE),
    protocol: field.optional(field.integer({ min: FIRST_FREE_PROTOCOL, max: 255 }), DEFAULT_PROTOCOL),
    metric: field.optional(field.integer({ min: 1, max: MAX_UINT32 }), DEFAULT_KERNEL_METRIC),
    sysctls: field.optional(field.flag, true),
  }),
  security: securityFields,
  duplicateAddresses: duplicatesField,
  snmp: snmpFields,
  logLevel: field.optional(field.oneOf(LOG_LEVELS), 'info'),
});

const schema: Field<DaemonConfig> = field.refine(file, (typed, root) => {
  const { name = hostname(), originator, willingness: _, ...same } = typed;
  if (typed.watchOnly && typed.attachedNetworks.length > 0) {
    childOf(root, 'attachedNetworks').fail('cannot be served with watchOnly; remove one of the two');
  }
  const gateways = gatewaysOf(typed, (key) => childOf(root, key));
  return { ...same, ...gateways, name, originators: originator, parameters: parametersOf(typed, root) };
});

export function readDaemonConfig(path: string): DaemonConfig {
  return readConfigFile(path, schema);
}

/** Every default, and so no SNMP. */
export function configForInterfaces(names: readonly string[]): DaemonConfig {
  const wrong = names.find((name) => !isMeshDeviceName(name) || /\.ya?ml$/.test(name));
  if (wrong !== undefined) throw new InputError(`${quote(wrong)} is not ${DEVICE_NAME}; a file goes after --config`);
  return parseConfig(JSON.stringify({ interfaces: [...new Set(names)] }), 'the command line', schema);
}

export function isMeshDeviceName(name: string): boolean {
  return isDeviceName(name) && !name.includes(',');
}

function parametersOf(typed: ReturnType<typeof file>, root: ConfigNode): ParameterSettings {
  const will = typed.watchOnly ? WILL_NEVER : typed.willingness;
  const router = { ...(will !== undefined && { willFlooding: will, willRouting: will }), ...typed.parameters.router };
  if (typed.watchOnly && (typed.willingness || router.willFlooding || router.willRouting)) {
    childOf(root, 'watchOnly').fail('never relays, but a willingness is set; remove one of the two');
  }
  const interfaces = Object.fromEntries(typed.interfaces.map(({ name, parameters }) => [name, parameters]));
  const settings = { ...typed.parameters, router, interfaces };
  checkParameters(settings, (interfaceName) => {
    const item = childOf(root, 'interfaces').items()[typed.interfaces.findIndex(({ name }) => name === interfaceName)];
    return childOf(item ?? root, 'parameters');
  });
  return settings;
}

function childOf(node: ConfigNode, key: string): ConfigNode {
  return node.entries().get(key) ?? node.absent(key);
}

/** A group that may be written as the value of one of its keys alone. */
function shortFor<S extends Record<string, Field<unknown>>>(
  main: keyof S,
  shape: S,
): ReturnType<typeof field.group<S>> {
  return (node) => {
    if (node.isGroup) return field.group(shape)(node);
    const values = Object.entries(shape).map(([key, read]) => [key, read(key === main ? node : node.absent(key))]);
    return Object.fromEntries(values);
  };
}

function distinct<T>(list: Field<T[]>, describe: (item: T) => string): Field<T[]> {
  return field.refine(list, (items, node) => {
    const seen = new Set<string>();
    items.map(describe).forEach((text, position) => {
      if (seen.has(text)) (node.items()[position] ?? node).fail(`gives ${text} a second time; remove one`);
      seen.add(text);
    });
    return items;
  });
}
