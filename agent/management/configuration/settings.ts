/** What managers have SET, as plain JSON. It names interfaces by name, because an ifIndex does not outlast a reboot. */
import type { Family } from '../../../core/address.ts';
import type { ParameterName } from '../../../core/parameters.ts';
import type { RowState } from '../../../snmp/tree/binding.ts';

/** Null hands a parameter to its formula although the base configuration gives it. */
export type ParameterValues = Partial<Record<ParameterName, number | boolean | null>>;

export interface InterfaceSettings {
  readonly name: string;
  row?: RowState | 'destroy';
  manet?: boolean;
  olsrv2?: boolean;
  parameters: ParameterValues;
}

/** A row of nhdpLibLocalIfSetTable that a manager made or took over. */
export interface AddressRow {
  readonly index: number;
  readonly interfaceName: string;
  readonly status: RowState;
  readonly family?: Family;
  readonly host?: string;
  readonly prefixLength?: number;
}

export interface Settings {
  /** The router's own. */
  parameters: ParameterValues;
  interfaces: InterfaceSettings[];
  addressRows: AddressRow[];
  /** Addresses of the base configuration that are not to be used: see `addressKey`. */
  withheldAddresses: string[];
  originators: Partial<Record<Family, string>>;
  /** The family whose originator address OLSRv2-MIB shows. */
  shownFamily?: Family;
  olsrv2Disabled?: boolean;
  /** Scalars that the protocol does not read, by object name. */
  scalars: Record<string, number | string>;
}

export type TrialState = 'none' | 'running' | 'confirmed' | 'reverted';

export interface SavedSettings {
  /** During a trial these are the earlier ones, so a restart ends it. */
  readonly values: Settings;
  readonly trial: { readonly id: number; readonly state: TrialState };
  readonly previousOriginator?: string;
}

export function noSettings(): Settings {
  return { parameters: {}, interfaces: [], addressRows: [], withheldAddresses: [], originators: {}, scalars: {} };
}

export function findInterface({ interfaces }: Settings, name: string): InterfaceSettings | undefined {
  return interfaces.find((own) => own.name === name);
}

/** Adds the interface if nothing has been set for it yet. */
export function editInterface(settings: Settings, name: string): InterfaceSettings {
  const known = findInterface(settings, name);
  if (known) return known;
  const added = { name, parameters: {} };
  settings.interfaces.push(added);
  return added;
}

/** An interface's, or without a name the router's. */
export function editParameters(settings: Settings, interfaceName: string | undefined): ParameterValues {
  return (interfaceName === undefined ? settings : editInterface(settings, interfaceName)).parameters;
}
