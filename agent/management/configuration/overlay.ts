/** Lays what was SET over the base configuration. */
import { Address, FAMILIES } from '../../../core/address.ts';
import { type ParameterSettings, WILL_NEVER } from '../../../core/parameters.ts';
import type { RowState } from '../../../snmp/tree/binding.ts';
import type { RouterConfig, RouterInterface } from '../../router.ts';
import { type AddressRow, findInterface, type ParameterValues, type Settings } from './settings.ts';

/** What the file and the machine say. */
export interface BaseConfig extends RouterConfig {
  readonly name: string;
  readonly location: string;
  readonly contact: string;
  /** The machine's other interfaces. The router uses one only if a manager adds it. */
  readonly spareInterfaces: readonly RouterInterface[];
  /** The machine forwards nothing, so its willingness is WILL_NEVER whatever is set. */
  readonly neverRelays?: boolean;
}

/** A row of nhdpInterfaceTable. */
export interface InterfaceRow extends RouterInterface {
  readonly olsrv2: boolean;
  readonly status: RowState;
}

/** The configuration in force. Its `interfaces` are the active rows. */
export interface Overlaid extends RouterConfig {
  readonly interfaces: readonly InterfaceRow[];
  readonly rows: readonly InterfaceRow[];
  /** olsrv2AdminStatus. */
  readonly isOlsrv2Enabled: boolean;
  /** olsrv2OrigIpAddr. */
  readonly shownOriginator: Address | undefined;
}

export function overlay(base: BaseConfig, settings: Settings): Overlaid {
  const rows = machineInterfaces(base).flatMap((iface) => rowOf(iface, base, settings) ?? []);
  const interfaces = rows.filter(({ status }) => status === 'active');
  const originators = FAMILIES.flatMap((family) => {
    const text = settings.originators[family];
    return text ? Address.parse(text) : (base.originators.find((address) => address.family === family) ?? []);
  });
  return {
    originators,
    interfaces,
    attachedNetworks: base.attachedNetworks,
    parameters: overlayParameters(base, settings),
    rows,
    isOlsrv2Enabled: !settings.olsrv2Disabled && interfaces.some(({ manet }) => manet),
    shownOriginator: originators.find(({ family }) => family === settings.shownFamily) ?? originators[0],
  };
}

export function machineInterfaces({ interfaces, spareInterfaces }: BaseConfig): RouterInterface[] {
  return [...interfaces, ...spareInterfaces];
}

export function addressKey(interfaceName: string, address: Address): string {
  return `${address}%${interfaceName}`;
}

/** Undefined while the row lacks a column. */
export function addressOf({ host, prefixLength }: AddressRow): Address | undefined {
  return host && prefixLength !== undefined ? Address.parse(`${host}/${prefixLength}`) : undefined;
}

/** What the base configuration gives for an interface, or without a name for the router. */
export function baseParameters({ parameters }: BaseConfig, interfaceName: string | undefined): ParameterValues {
  if (interfaceName === undefined) return parameters.router ?? {};
  return { ...parameters.allInterfaces, ...parameters.interfaces?.[interfaceName] };
}

export function overlayParameters(base: BaseConfig, settings: Settings): ParameterSettings {
  const merge = (name: string | undefined, set: ParameterValues | undefined): object => {
    const entries = Object.entries({ ...baseParameters(base, name), ...set });
    return Object.fromEntries(entries.filter(([, value]) => value !== null));
  };
  const names = new Set([...machineInterfaces(base), ...settings.interfaces].map(({ name }) => name));
  const interfaces = [...names].map((name) => [name, merge(name, findInterface(settings, name)?.parameters)]);
  const unwilling = base.neverRelays ? { willFlooding: WILL_NEVER, willRouting: WILL_NEVER } : {};
  const router = { ...merge(undefined, settings.parameters), ...unwilling };
  return { router, interfaces: Object.fromEntries(interfaces) };
}

function rowOf(iface: RouterInterface, base: BaseConfig, settings: Settings): InterfaceRow | undefined {
  const own = findInterface(settings, iface.name);
  const status = own?.row ?? (base.interfaces.includes(iface) ? 'active' : 'destroy');
  if (status === 'destroy') return undefined;
  const manet = own?.manet ?? iface.manet;
  const olsrv2 = manet && !settings.olsrv2Disabled && (own?.olsrv2 ?? iface.olsrv2 ?? true);
  const kept = iface.addresses.filter((one) => !settings.withheldAddresses.includes(addressKey(iface.name, one)));
  const added = settings.addressRows
    .filter((row) => row.interfaceName === iface.name && row.status === 'active')
    .flatMap((row) => addressOf(row) ?? []);
  return { ...iface, status, manet, olsrv2, addresses: [...new Set([...kept, ...added])] };
}
