import { InputError } from '../../core/errors.ts';
import { quote } from '../../core/text.ts';

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([+ -]\d\d):?(\d\d)?)?)?$/i;

export function iso(timeMs: number): string;
export function iso(timeMs: number | null): string | null;
export function iso(timeMs: number | null): string | null {
  return timeMs === null ? null : new Date(timeMs).toISOString();
}

/** A time without an offset is UTC. `name` is the parameter's, for the error. */
export function parseTime(name: string, text: string): number {
  const [, date, time = '00:00', hours = '+00', minutes = '00'] = ISO_8601.exec(text) ?? [];
  // A plus that was not escaped in a URL arrives as a space.
  const timeMs = Date.parse(`${date}T${time}${hours.replace(' ', '+')}:${minutes}`);
  // Date.parse would move 30 February into March.
  if (date && !Number.isNaN(timeMs) && iso(Date.parse(date)).startsWith(date)) return timeMs;
  throw new InputError(`${name} is ${quote(text)}; it must be an ISO 8601 time, such as 2026-05-01T12:00:00Z.`);
}

export interface TimeRange {
  readonly fromMs: number;
  readonly toMs: number;
}

/** An empty parameter is an absent one. */
export function parseRange(query: { from?: string; to?: string }, nowMs: number, defaultSpanMs: number): TimeRange {
  const givenToMs = query.to ? parseTime('to', query.to) : undefined;
  const fromMs = query.from ? parseTime('from', query.from) : Math.max(0, (givenToMs ?? nowMs) - defaultSpanMs);
  const toMs = givenToMs ?? Math.max(fromMs, nowMs);
  if (fromMs > toMs) throw new InputError('from is later than to.');
  return { fromMs, toMs };
}
