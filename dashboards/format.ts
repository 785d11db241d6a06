/** Times and numbers as the viewer reads them: in the browser's own zone and locale. */
import { describeDuration } from '../core/duration.ts';

const DAY_MS = 86_400_000;
const clock = new Intl.DateTimeFormat(undefined, { hour: 'numeric', minute: '2-digit' });
const clockToSecond = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });
const day = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });
const full = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'long' });
const decimal = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const collator = new Intl.Collator(undefined, { numeric: true });

export const compareText = collator.compare;
export const formatNumber = decimal.format;
export const formatFullTime = full.format;

/** The time of day, with the date unless it is today. */
export function formatTime(timeMs: number, nowMs: number): string {
  return withDay(timeMs, nowMs, clock.format(timeMs));
}

/** For what comes seconds apart. */
export function formatExactTime(timeMs: number, nowMs: number): string {
  return withDay(timeMs, nowMs, clockToSecond.format(timeMs));
}

function withDay(timeMs: number, nowMs: number, time: string): string {
  const isToday = new Date(timeMs).toDateString() === new Date(nowMs).toDateString();
  return isToday ? time : `${day.format(timeMs)}, ${time}`;
}

/** A mark on an axis whose marks are `stepMs` apart. */
export function formatTick(timeMs: number, stepMs: number): string {
  if (stepMs >= DAY_MS) return day.format(timeMs);
  return (stepMs < 60_000 ? clockToSecond : clock).format(timeMs);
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
