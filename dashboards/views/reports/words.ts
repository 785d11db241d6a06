import type { Span } from '../../history/timeline.ts';

const small = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 2 });
const whole = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const percent = new Intl.NumberFormat(undefined, { style: 'percent', maximumFractionDigits: 2 });
const dayAndTime = { month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' } as const;
const toMinute = new Intl.DateTimeFormat(undefined, dayAndTime);
const toSecond = new Intl.DateTimeFormat(undefined, { ...dayAndTime, second: '2-digit' });

/** What is small does not become zero. */
export function formatAmount(amount: number): string {
  return (amount < 10 ? small : whole).format(amount);
}

/** In a unit in which it is at least one, if there is such. */
export function formatRate(perMinute: number): string {
  if (perMinute >= 1) return `${formatAmount(perMinute)} a minute`;
  return perMinute * 60 >= 1 ? `${formatAmount(perMinute * 60)} an hour` : `${formatAmount(perMinute * 1440)} a day`;
}

/** Rounded down, so that 100% means no outage at all. */
export function formatShare(share: number): string {
  return percent.format(Math.floor(share * 10_000 + 1e-6) / 10_000);
}

export function formatSpan({ fromMs, toMs }: Span): string {
  return (toMs - fromMs < 120_000 ? toSecond : toMinute).formatRange(fromMs, toMs);
}
