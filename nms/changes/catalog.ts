/** The writable parameters as the API names and explains them. */
import { InputError } from '../../core/errors.ts';
import { PARAMETERS } from '../../core/parameter-check.ts';
import { interfaceParameters, routerParameters } from '../../core/parameters.ts';
import { INTERFACE_PARAMETER_OBJECTS } from '../../mibs/parameters.ts';
import type { ParameterInfo } from '../http/api.ts';
import type { ParameterValue, Wish, WritableParameter } from './parameters.ts';

type WithoutMs<Name> = Name extends `${infer Stem}Ms` ? Stem : Name;
export type PublicName = WithoutMs<WritableParameter>;

export const MEANINGS: Readonly<Record<PublicName, string>> = {
  helloInterval: 'The longest time between two HELLOs: longer saves airtime, shorter finds neighbors sooner.',
  helloMinInterval: 'The shortest time between two HELLOs, however much changes.',
  refreshInterval: 'The longest time in which every neighbor is listed in a HELLO.',
  hHoldTime: 'How long neighbors keep the link to this router after the last HELLO that they heard.',
  lHoldTime: 'How long a lost link is still announced as lost.',
  hystAccept: 'The link quality from which a rejected or pending link is used.',
  hystReject: 'The link quality below which a link is no longer used; 0 rejects nothing.',
  initialQuality: 'The quality that a new link starts with.',
  initialPending: 'Whether a new link stays unused until its quality reaches HYST_ACCEPT.',
  hpMaxJitter: 'How much earlier a periodic HELLO may go, so that neighbors do not send at once.',
  htMaxJitter: 'How long a triggered HELLO may be delayed, so that neighbors do not send at once.',
  nHoldTime: 'How long a lost neighbor is still announced as lost.',
  iHoldTime: 'How long an address that was taken off an interface still counts as the router’s own.',
  oHoldTime: 'How long a former originator address still counts as the router’s own.',
  tcInterval: 'The longest time between two TCs, which tell the whole mesh of this router’s links.',
  tcMinInterval: 'The shortest time between two TCs, however much changes.',
  tHoldTime: 'How long the mesh believes this router’s last TC.',
  aHoldTime: 'How long empty TCs are sent once there is nothing left to advertise.',
  rxHoldTime: 'How long a received message is remembered, so that it is considered for forwarding only once.',
  pHoldTime: 'How long a processed message is remembered, so that it is processed only once.',
  fHoldTime: 'How long a forwarded message is remembered, so that it is forwarded only once.',
  tpMaxJitter: 'How much earlier a periodic TC may go.',
  ttMaxJitter: 'How long a triggered TC may be delayed.',
  fMaxJitter: 'How long a message may be delayed before it is forwarded.',
  tcHopLimit: 'How many hops this router’s TCs travel.',
  willFlooding: 'How willing the router is to forward others’ TCs, from 0 (never) to 15 (always).',
  willRouting: 'How willing the router is to carry others’ traffic, from 0 (never) to 15 (always).',
};

export const PUBLIC_NAMES = Object.keys(MEANINGS) as PublicName[];

const DEFAULTS = { ...interfaceParameters({}), ...routerParameters({}, []) };

export function internalName(name: PublicName): WritableParameter {
  return (name in DEFAULTS ? name : `${name}Ms`) as WritableParameter;
}

export function infoOf(name: PublicName): ParameterInfo {
  const key = internalName(name);
  const [rfcName, min, max] = key === 'initialPending' ? (['INITIAL_PENDING', null, null] as const) : PARAMETERS[key];
  return {
    name,
    rfcName,
    scope: key in INTERFACE_PARAMETER_OBJECTS ? 'interface' : 'router',
    unit: key.endsWith('Ms') ? 'milliseconds' : max === null ? 'boolean' : max === 1 ? 'fraction' : 'integer',
    min,
    max,
    default: DEFAULTS[key],
    description: MEANINGS[name],
  };
}

/** Exact, in the largest unit that needs at most two decimals: `4 s`, `1.25 s`, `90 s`, `5 min`. */
export function showTime(timeMs: number): string {
  if (timeMs >= 7_200_000 && timeMs % 3_600_000 === 0) return `${timeMs / 3_600_000} h`;
  if (timeMs >= 120_000 && timeMs % 60_000 === 0) return `${timeMs / 60_000} min`;
  return timeMs >= 1000 && timeMs % 10 === 0 ? `${timeMs / 1000} s` : `${timeMs} ms`;
}

export function showValue(name: PublicName, value: Wish): string {
  if (typeof value === 'string') return value === 'file' ? 'what the router’s file says' : 'its formula';
  return infoOf(name).unit === 'milliseconds' ? showTime(Number(value)) : `${value}`;
}

/** Throws an InputError for a value that no router would take. */
export function checkValue(place: string, name: PublicName, value: ParameterValue): void {
  const { unit, min, max } = infoOf(name);
  if (min === null || max === null) {
    if (typeof value !== 'boolean') throw new InputError(`${place} must be true or false.`);
  } else if (typeof value !== 'number' || (unit !== 'fraction' && !Number.isInteger(value))) {
    const kinds = { fraction: 'a number from 0 to 1', milliseconds: 'a whole number of milliseconds' };
    throw new InputError(`${place} must be ${kinds[unit as keyof typeof kinds] ?? 'a whole number'}.`);
  } else if (value < min || value > max) {
    const [side, bound] = value < min ? ['least', min] : ['most', max];
    throw new InputError(`${place} is ${showValue(name, value)}; it must be at ${side} ${showValue(name, bound)}.`);
  }
}
