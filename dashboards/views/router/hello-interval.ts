import { parseDuration } from '../../../core/duration.ts';
import type { RouterInterface } from '../../../nms/http/api.ts';

export type Timers = Omit<RouterInterface, 'index' | 'name'>;

/** nhdpHelloInterval is an Unsigned32 of milliseconds. */
const MAX_MS = 2 ** 32 - 1;

/** The field is labelled in seconds, so a bare number is seconds. */
export function readInterval(text: string): { intervalMs: number } | { fault: string } {
  const intervalMs = parseDuration(text) ?? parseDuration(`${text} s`);
  if (intervalMs === undefined) return { fault: 'Type a time such as 4, 0.5 or 500 ms.' };
  if (intervalMs < 1) return { fault: 'The interval must be at least 1 ms.' };
  return intervalMs > MAX_MS ? { fault: 'A router cannot hold an interval that long.' } : { intervalMs };
}

/** What RFC 6130 §15 makes of a new HELLO_INTERVAL. A timer that is off its formula now has been set, and stays. */
export function timersAfter(now: Timers, helloIntervalMs: number): Timers {
  const follow = (current: number, formulaNow: number, formulaAfter: number): number =>
    Math.abs(current - formulaNow) < 1 ? formulaAfter : current;
  const refreshIntervalMs = follow(now.refreshIntervalMs, now.helloIntervalMs, helloIntervalMs);
  const helloHoldTimeMs = follow(now.helloHoldTimeMs, 3 * now.refreshIntervalMs, 3 * refreshIntervalMs);
  return {
    helloIntervalMs,
    helloMinIntervalMs: follow(now.helloMinIntervalMs, now.helloIntervalMs / 4, helloIntervalMs / 4),
    refreshIntervalMs,
    helloHoldTimeMs,
    linkHoldTimeMs: follow(now.linkHoldTimeMs, now.helloHoldTimeMs, helloHoldTimeMs),
  };
}

/** Why one might think again, if there is a reason. */
export function cautionOn(after: Timers): string | undefined {
  const { helloIntervalMs, helloMinIntervalMs, refreshIntervalMs, helloHoldTimeMs } = after;
  // RFC 6130 §5.3.1 and §5.3.2.
  if (
    helloMinIntervalMs > helloIntervalMs ||
    helloIntervalMs > refreshIntervalMs ||
    refreshIntervalMs > helloHoldTimeMs
  ) {
    return 'This conflicts with a timer that has been set on the router, which will refuse it.';
  }
  if (helloIntervalMs < 500) return 'So many HELLOs take airtime from traffic, and a short fade will drop the link.';
  if (helloIntervalMs > 30_000)
    return 'Traffic will go into a broken link for minutes. A number without a unit is seconds.';
  return undefined;
}
