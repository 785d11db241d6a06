/** How long to wait before the next poll of a router. */
import type { RouterState } from '../http/api.ts';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A router's own place in every interval. Multiples of the golden ratio spread any number of ids evenly. */
export function nextTurnMs(id: number, afterMs: number, intervalMs: number): number {
  const phaseMs = ((id * GOLDEN_RATIO) % 1) * intervalMs;
  return phaseMs + (Math.floor((afterMs - phaseMs) / intervalMs) + 1) * intervalMs;
}

/** `failures` counts the polls that have failed in a row, from 1. */
export function backOffMs(state: Exclude<RouterState, 'up'>, failures: number, intervalMs: number): number {
  // The first tries come quickly, because the route back to the NMS often lags the route to the router.
  return Math.min(250 * 2 ** failures, (state === 'unmanaged' ? 60 : 4) * intervalMs);
}
