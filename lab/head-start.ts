import type { Clock } from '../core/clock.ts';
import type { PacedClock } from './paced-clock.ts';

/** Time for the routers to find their routes, so that the first request to any of them gets through. */
const CONVERGENCE_MS = 6000;
const LONGEST_CONVERGENCE_WAIT_MS = 8000;
const SAMPLE_MS = 1000;
const AFFORDABLE_MS = 2500;
const LONGEST_HISTORY_MS = 20 * 60_000;
/** Less than this shows nothing in a chart. */
const SHORTEST_HISTORY_MS = 15_000;

/** Lets a new mesh converge. Returns how much more of it this machine can run in a few seconds, which may be 0. */
export function converge(clock: PacedClock, real: Clock): number {
  const limitMs = real.now() + LONGEST_CONVERGENCE_WAIT_MS;
  let sampleStartMs = real.now();
  while (clock.now() < CONVERGENCE_MS) {
    if (real.now() >= limitMs) return 0;
    if (clock.now() <= CONVERGENCE_MS - SAMPLE_MS) sampleStartMs = real.now();
    clock.skip(1);
  }
  const historyMs = (AFFORDABLE_MS * SAMPLE_MS) / (real.now() - sampleStartMs);
  return historyMs < SHORTEST_HISTORY_MS ? 0 : Math.min(historyMs, LONGEST_HISTORY_MS);
}
