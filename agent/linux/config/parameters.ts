/** Protocol parameters in the file. Each has the name that it has in core/parameters.ts, less the Ms. */
import type { ConfigNode, Field } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import { findParameterFault, PARAMETERS } from '../../../core/parameter-check.ts';
import {
  type InterfaceParameters,
  interfaceParameters,
  type ParameterName,
  type ParameterSettings,
  type RouterParameters,
  routerParameters,
  WILL_ALWAYS,
  WILL_DEFAULT,
  WILL_NEVER,
} from '../../../core/parameters.ts';

const INTERFACE_NAMES = Object.keys(interfaceParameters({})) as ParameterName[];
const ROUTER_NAMES = Object.keys(routerParameters({}, [])) as ParameterName[];

const WILLINGNESS = new Map(Object.entries({ never: WILL_NEVER, default: WILL_DEFAULT, always: WILL_ALWAYS }));

export const willingness: Field<number> = field.scalar('never, default, always or a number from 0 to 15', (typed) =>
  /^\d+$/.test(typed) && Number(typed) <= WILL_ALWAYS ? Number(typed) : WILLINGNESS.get(typed.toLowerCase()),
);

const fraction = field.scalar('a number from 0 to 1, such as 0.7', (typed) => {
  const value = /^(\d+|\d*[.,]\d+)$/.test(typed) ? Number(typed.replace(',', '.')) : Number.NaN;
  return value <= 1 ? value : undefined;
});

export const interfaceParameterFields: Field<Partial<InterfaceParameters>> = field.refine(
  groupOf(INTERFACE_NAMES),
  (typed) => pick(typed, INTERFACE_NAMES),
);

export const allParameterFields: Field<ParameterSettings> = field.refine(
  groupOf([...INTERFACE_NAMES, ...ROUTER_NAMES]),
  (typed) => ({
    allInterfaces: pick<InterfaceParameters>(typed, INTERFACE_NAMES),
    router: pick<RouterParameters>(typed, ROUTER_NAMES),
  }),
);

/** Fails on the line of a parameter that takes part in a conflict. `nodeOf` gives an interface's group, or the common one. */
export function checkParameters(settings: ParameterSettings, nodeOf: (interfaceName?: string) => ConfigNode): void {
  const fault = findParameterFault(settings);
  if (!fault) return;
  const group = nodeOf(fault.interfaceName);
  const keys = fault.parameters.map(keyOf);
  const node = keys.map((key) => group.entries().get(key)).find((one) => one !== undefined) ?? group;
  node.fail(`does not fit: ${fault.message}; change ${keys.join(' or ')}`);
}

function keyOf(name: ParameterName): string {
  return name.replace(/Ms$/, '');
}

function groupOf(names: readonly ParameterName[]): Field<Record<string, unknown>> {
  return field.group(Object.fromEntries(names.map((name) => [keyOf(name), field.optional(fieldOf(name))])));
}

function fieldOf(name: ParameterName): Field<unknown> {
  if (name === 'initialPending') return field.flag;
  if (name === 'willFlooding' || name === 'willRouting') return willingness;
  const [, min, max] = PARAMETERS[name];
  if (name.endsWith('Ms')) return field.duration({ minMs: min, maxMs: max });
  return max === 1 ? fraction : field.integer({ min, max });
}

function pick<T>(typed: Record<string, unknown>, names: readonly ParameterName[]): Partial<T> {
  const entries = names.map((name) => [name, typed[keyOf(name)]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
