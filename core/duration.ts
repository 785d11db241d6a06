/** Durations as people type and read them. */

const UNITS: readonly { readonly name: string; readonly ms: number; readonly spelling: RegExp }[] = [
  { name: 'year', ms: 365 * 86_400_000, spelling: /^(y|yrs?|years?)$/ },
  { name: 'week', ms: 7 * 86_400_000, spelling: /^(w|wks?|weeks?)$/ },
  { name: 'day', ms: 86_400_000, spelling: /^(d|days?)$/ },
  { name: 'hour', ms: 3_600_000, spelling: /^(h|hrs?|hours?)$/ },
  { name: 'minute', ms: 60_000, spelling: /^(m|mins?|minutes?)$/ },
  { name: 'second', ms: 1000, spelling: /^(s|secs?|seconds?)$/ },
  { name: 'millisecond', ms: 1, spelling: /^(ms|msecs?|millis|milliseconds?)$/ },
];

// A comma is a decimal mark, except before three digits, where it may as well separate thousands.
const TERM = /(\d+(?:\.\d+|,(?!\d{3})\d+)?|\.\d+)\s*([a-z]+)\.?(?:,?\s+and\s+|,\s+|\s*)/gy;

/**
 * Reads `60s`, `1.5 h`, `1h30m` or `2 minutes` as milliseconds. Undefined for anything else, a bare number included:
 * seconds and milliseconds are both likely. Only zero needs no unit.
 */
export function parseDuration(text: string): number | undefined {
  const lower = text.trim().toLowerCase();
  if (lower === '0') return 0;
  let totalMs = 0;
  let length = 0;
  for (const [term, amount = '', unitText = ''] of lower.matchAll(TERM)) {
    const unit = UNITS.find(({ spelling }) => spelling.test(unitText));
    if (!unit) return undefined;
    totalMs += Number(amount.replace(',', '.')) * unit.ms;
    length += term.length;
  }
  return length > 0 && length === lower.length && totalMs <= Number.MAX_SAFE_INTEGER ? Math.round(totalMs) : undefined;
}

/** Exact, in the largest unit that divides it: `90s`, `15m`, `30d`. `parseDuration` reads it back. */
export function formatDuration(durationMs: number): string {
  const unit = UNITS.slice(2, -1).find(({ ms }) => durationMs >= ms && durationMs % ms === 0);
  return unit ? `${durationMs / unit.ms}${unit.name[0]}` : `${durationMs}ms`;
}

/** Rounded, for a sentence: `45 seconds`, `20 minutes`, `3 days`. */
export function describeDuration(durationMs: number): string {
  const unit = UNITS.slice(2, -2).find(({ ms }) => durationMs >= 2 * ms) ?? { name: 'second', ms: 1000 };
  const count = Math.max(1, Math.round(durationMs / unit.ms));
  return `${count} ${unit.name}${count === 1 ? '' : 's'}`;
}
