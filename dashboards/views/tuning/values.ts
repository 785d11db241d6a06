/** Parameters as people read and type them. */
import { parseDuration } from '../../../core/duration.ts';
import { InputError } from '../../../core/errors.ts';
import type { ParameterInfo } from '../../../nms/http/api.ts';

export type ParameterName = ParameterInfo['name'];
export type Value = ParameterInfo['default'];
type Limits = Pick<ParameterInfo, 'rfcName' | 'unit' | 'min' | 'max'>;

export const PLAIN_NAMES: Record<ParameterName, string> = {
  helloInterval: 'Time between HELLOs',
  helloMinInterval: 'Least time between HELLOs',
  refreshInterval: 'Every neighbor listed within',
  hHoldTime: 'Silent link dropped after',
  lHoldTime: 'Lost link announced for',
  hystAccept: 'Quality to accept a link',
  hystReject: 'Quality to give up a link',
  initialQuality: 'Quality of a new link',
  initialPending: 'New links wait until they are good',
  hpMaxJitter: 'Jitter of periodic HELLOs',
  htMaxJitter: 'Jitter of triggered HELLOs',
  nHoldTime: 'Lost neighbor announced for',
  iHoldTime: 'Removed address kept for',
  oHoldTime: 'Former main address kept for',
  tcInterval: 'Time between TCs',
  tcMinInterval: 'Least time between TCs',
  tHoldTime: 'A TC is believed for',
  aHoldTime: 'Empty TCs sent for',
  rxHoldTime: 'Received message remembered for',
  pHoldTime: 'Processed message remembered for',
  fHoldTime: 'Forwarded message remembered for',
  tpMaxJitter: 'Jitter of periodic TCs',
  ttMaxJitter: 'Jitter of triggered TCs',
  fMaxJitter: 'Jitter of forwarding',
  tcHopLimit: 'Hops that a TC travels',
  willFlooding: 'Willingness to forward TCs',
  willRouting: 'Willingness to carry traffic',
};

/** Without the noise of binary fractions: 0.07 × 100 is not 7. */
const tidy = (value: number): number => Number(value.toPrecision(12));

/** Exact, so that `readValue` reads it back. */
export function showValue(unit: ParameterInfo['unit'], value: Value): string {
  if (unit === 'boolean') return value ? 'yes' : 'no';
  const amount = Number(value);
  if (unit === 'fraction') return `${tidy(amount * 100)}%`;
  if (unit === 'integer') return String(amount);
  if (amount >= 120_000 && amount % 60_000 === 0) return `${amount / 60_000} min`;
  return amount < 1000 ? `${amount} ms` : `${amount / 1000} s`;
}

/** A field is labelled in seconds or in percent, so that is what a bare number is. Throws an InputError. */
export function readValue({ rfcName, unit, min, max }: Limits, typed: string): Value {
  const text = typed.trim();
  if (unit === 'boolean') return text === 'yes';
  const value = READERS[unit].read(text);
  if (value === undefined) throw new InputError(`For ${rfcName}, type ${READERS[unit].wanted}.`);
  if (min !== null && value < min) throw new InputError(`${rfcName} must be at least ${showValue(unit, min)}.`);
  if (max !== null && value > max) throw new InputError(`${rfcName} must be at most ${showValue(unit, max)}.`);
  return value;
}

const READERS = {
  milliseconds: {
    wanted: 'a time such as 4, 0.5 or 500 ms',
    read: (text: string): number | undefined => parseDuration(text) ?? parseDuration(`${text} s`),
  },
  fraction: { wanted: 'a percentage such as 70 or 0.5%', read: readPercentage },
  integer: {
    wanted: 'a whole number',
    read: (text: string): number | undefined => (/^\d+$/.test(text) ? Number(text) : undefined),
  },
};

/** A bare 0.7 may as well be the RFC's 70%, so it needs its sign. */
function readPercentage(text: string): number | undefined {
  const [, digits, sign] = /^(\d*[.,]?\d+)\s*(%?)$/.exec(text) ?? [];
  const percent = Number(digits?.replace(',', '.'));
  const isAmbiguous = !sign && percent > 0 && percent <= 1;
  return digits === undefined || isAmbiguous ? undefined : tidy(percent / 100);
}
