/** Reads a router's parameters, and works out what a change would do to them and how to ask for it. */
import { InputError } from '../../core/errors.ts';
import { findParameterFault, type ParameterFault } from '../../core/parameter-check.ts';
import { interfaceParameters, type ParameterSettings, routerParameters } from '../../core/parameters.ts';
import { printable, quote } from '../../core/text.ts';
import type { MibObject } from '../../mibs/define.ts';
import { meshwardenParameterSource, meshwardenParameterTable } from '../../mibs/meshwarden/index.ts';
import { nhdpIfName, nhdpIfStatus } from '../../mibs/nhdp/index.ts';
import { INTERFACE_PARAMETER_OBJECTS, ROUTER_PARAMETER_OBJECTS } from '../../mibs/parameters.ts';
import { decodeIndex, encodeIndex } from '../../mibs/row-index.ts';
import { getValues, walkRows } from '../../snmp/client/read.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import { varbindOf } from '../../snmp/typed.ts';
import type { Varbind } from '../../snmp/value.ts';
import type { PublicName } from './catalog.ts';

export const PARAMETER_OBJECTS = { ...INTERFACE_PARAMETER_OBJECTS, ...ROUTER_PARAMETER_OBJECTS };

export type WritableParameter = keyof typeof PARAMETER_OBJECTS;
export type ParameterValue = number | boolean;

/** One parameter of the router, or of one of its MANET interfaces. */
export interface Setting {
  readonly name: WritableParameter;
  /** 0 for the router. */
  readonly ifIndex: number;
  readonly interfaceName: string | undefined;
  readonly value: ParameterValue;
  /** An agent without MESHWARDEN-MIB has no formulas, so all of its values count as set. */
  readonly source: 'formula' | 'file' | 'set';
}

/** `formula` and `file` hand a parameter back. */
export type Wish = ParameterValue | 'formula' | 'file';
export type Edit = readonly [setting: Setting, wish: Wish];

const MAX_INTERFACES = 1000;

export async function readSettings(target: SnmpTarget): Promise<Setting[]> {
  const columns = { ...INTERFACE_PARAMETER_OBJECTS, ifName: nhdpIfName, isManet: nhdpIfStatus };
  const [router, interfaces, sources] = await Promise.all([
    getValues(target, ROUTER_PARAMETER_OBJECTS),
    walkRows(target, columns, { maxRepetitions: 3, maxRows: MAX_INTERFACES }),
    walkRows(target, { source: meshwardenParameterSource }, { maxRepetitions: 50, maxRows: 20 * MAX_INTERFACES }),
  ]);
  const sourceOf = new Map(
    sources.map(({ index, source }) => [`${decodeIndex(meshwardenParameterTable, index)}`, source]),
  );
  const settingsOf = (
    values: Partial<Record<WritableParameter, ParameterValue>>,
    ifIndex: number,
    ifName?: string,
  ): Setting[] =>
    (Object.keys(PARAMETER_OBJECTS) as WritableParameter[]).flatMap((name) => {
      const value = values[name];
      const source = sourceOf.get(`${ifIndex},${name}`) ?? 'set';
      return value === undefined ? [] : { name, ifIndex, interfaceName: ifName, value: rounded(value), source };
    });
  return [
    ...interfaces
      .filter(({ isManet }) => isManet)
      .flatMap(({ index: [ifIndex = 0], ifName = '', ...values }) =>
        settingsOf(values, ifIndex, printable(ifName) || `interface ${ifIndex}`),
      ),
    ...settingsOf(router, 0),
  ];
}

/** An interface's parameter is changed on the interface that is named, or else on all. */
export function editsFor(
  settings: readonly Setting[],
  wishes: ReadonlyMap<WritableParameter, Wish>,
  interfaceName?: string,
): Edit[] {
  const names = [...new Set(settings.flatMap((setting) => setting.interfaceName ?? []))];
  if (interfaceName !== undefined && !names.includes(interfaceName)) {
    throw new InputError(
      `the router has no mesh interface ${quote(interfaceName)}; it has ${names.join(', ') || 'none'}`,
    );
  }
  const isMeant = (setting: Setting): boolean =>
    [undefined, interfaceName ?? setting.interfaceName].includes(setting.interfaceName);
  return [...wishes].flatMap(([name, wish]) => {
    const meant = settings.filter((setting) => setting.name === name && isMeant(setting));
    if (meant.length === 0) throw new InputError(`the router has no ${PARAMETER_OBJECTS[name].name} to set`);
    return meant.map((setting): Edit => [setting, wish]);
  });
}

export function varbindsFor(edits: readonly Edit[]): Varbind[] {
  return edits.map(([{ name, ifIndex }, wish]) =>
    typeof wish === 'string'
      ? varbindOf(meshwardenParameterSource, encodeIndex(meshwardenParameterTable, [ifIndex, name]), wish)
      : varbindOf(PARAMETER_OBJECTS[name] as MibObject<ParameterValue>, [ifIndex], wish),
  );
}

/** The settings as they would be, and the constraint that they would break. What a SET hides of the file is unknown, so there `file` counts as `formula`. */
export function preview(
  settings: readonly Setting[],
  edits: readonly Edit[],
): { settings: Setting[]; fault: ParameterFault | undefined } {
  const wishes = new Map(edits);
  const edited = settings.map((setting): Setting => {
    const wish = wishes.get(setting);
    if (wish === undefined || wish === setting.source) return setting;
    return typeof wish === 'string'
      ? { ...setting, source: 'formula' }
      : { ...setting, value: rounded(wish), source: 'set' };
  });
  const givenFor = (interfaceName: string | undefined): object =>
    Object.fromEntries(
      edited
        .filter((setting) => setting.interfaceName === interfaceName && setting.source !== 'formula')
        .map(({ name, value }) => [name, value]),
    );
  const names = [...new Set(edited.flatMap((setting) => setting.interfaceName ?? []))];
  const given: ParameterSettings = {
    router: givenFor(undefined),
    interfaces: Object.fromEntries(names.map((name) => [name, givenFor(name)])),
  };
  const router = routerParameters(given, names);
  const resolve = (setting: Setting): Setting => {
    const values = { ...router, ...interfaceParameters(given, setting.interfaceName) };
    return { ...setting, value: values[setting.name] };
  };
  return { settings: edited.map(resolve), fault: findParameterFault(given) };
}

/** As files, the API and the command line spell it. */
export function publicName(name: WritableParameter): PublicName {
  return name.replace(/Ms$/, '') as PublicName;
}

/** Without an ifIndex, the greatest over all interfaces. */
export function numberIn(settings: readonly Setting[], name: WritableParameter, ifIndex?: number): number | undefined {
  const found = settings.filter((setting) => setting.name === name && setting.ifIndex === (ifIndex ?? setting.ifIndex));
  return found.length > 0 ? Math.max(...found.map(({ value }) => Number(value))) : undefined;
}

/** A fraction travels as a 32-bit float, so 0.3 comes back as 0.30000001. */
export function rounded(value: ParameterValue): ParameterValue {
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toFixed(6)) : value;
}
