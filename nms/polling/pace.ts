/** How long to wait before the next poll of a router. */
import type { Observation } from '../collect/observation.ts';
import type { RouterState } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export const INTERVALS_PER_PROBE = 60;

/** A router that has never answered gets this many quick tries, and then the waits grow twice as fast. */
const QUICK_TRIES = 5;

/** A router's own place in every interval. Multiples of the golden ratio spread any number of ids evenly. */
export function nextTurnMs(id: number, afterMs: number, intervalMs: number): number {
  const phaseMs = ((id * GOLDEN_RATIO) % 1) * intervalMs;
  return phaseMs + (Math.floor((afterMs - phaseMs) / intervalMs) + 1) * intervalMs;
}

/** `failures` counts the polls that have failed in a row, from 1. */
export function backOffMs(state: Exclude<RouterState, 'up'>, failures: number, intervalMs: number): number {
  // The first tries come quickly, because the route back to the NMS often lags the route to the router.
  if (state === 'unreachable') return Math.min(250 * 2 ** failures, 4 * intervalMs);
  return Math.min(250 * 2 ** (failures + Math.max(0, failures - QUICK_TRIES)), INTERVALS_PER_PROBE * intervalMs);
}

/** Whether it can wait: its records lose nothing, it has no news of neighbors, and it would tell if one flapped. */
export function isCalm({ notifiedMs }: RouterRecord, { log, startedMs }: Observation): boolean {
  const notifies = notifiedMs !== null && notifiedMs >= startedMs;
  return (
    notifies && log?.gaps.length === 0 && !log.events.some(({ kind }) => kind === 'neighbor' || kind === 'parameter')
  );
}
