/** Times and numbers as the viewer reads them: in the browser's own zone and locale. */
import { describeDuration } from '../core/duration.ts';

const DAY_MS = 86_400_000;
const clock = timeFormat({ hour: 'numeric', minute: '2-digit' });
const clockToSecond = timeFormat({ timeStyle: 'medium' });
const day = timeFormat({ month: 'short', day: 'numeric' });
export const formatFullTime = timeFormat({ dateStyle: 'medium', timeStyle: 'long' });
const decimal = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const collator = new Intl.Collator(undefined, { numeric: true });

export const compareText = collator.compare;
export const formatNumber = decimal.format;

/** Made when first used: all of them at once would hold up the first view. */
function timeFormat(options: Intl.DateTimeFormatOptions): (timeMs: number) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (timeMs) => {
    format ??= new Intl.DateTimeFormat(undefined, options);
    return format.format(timeMs);
  };
}

/** The time of day, with the date unless it is today. */
export function formatTime(timeMs: number, nowMs: number): string {
  return withDay(timeMs, nowMs, clock(timeMs));
}

/** For what comes seconds apart. */
export function formatExactTime(timeMs: number, nowMs: number): string {
  return withDay(timeMs, nowMs, clockToSecond(timeMs));
}

function withDay(timeMs: number, nowMs: number, time: string): string {
  const isToday = new Date(timeMs).toDateString() === new Date(nowMs).toDateString();
  return isToday ? time : `${day(timeMs)}, ${time}`;
}

/** A mark on an axis whose marks are `stepMs` apart. */
export function formatTick(timeMs: number, stepMs: number): string {
  if (stepMs >= DAY_MS) return day(timeMs);
  return (stepMs < 60_000 ? clockToSecond : clock)(timeMs);
}

export function formatAge(ageMs: number): string {
  return ageMs < 1500 ? 'just now' : `${describeDuration(ageMs)} ago`;
}

/** A protocol's interval, to the millisecond: `250 ms`, `1.5 s`. `parseDuration` reads it back. */
export function formatInterval(intervalMs: number): string {
  const wholeMs = Math.round(intervalMs);
  return wholeMs < 1000 ? `${wholeMs} ms` : `${wholeMs / 1000} s`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export function formatMetric(metric: number | null): string {
  return metric === null ? 'unknown' : formatNumber(metric);
}

/** Rounded down: what lost anything is not 100%. */
export function formatShare(share: number): string {
  return `${formatNumber(Math.floor(share * 1000 + 1e-9) / 10)}%`;
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
