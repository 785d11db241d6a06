/** How soon to ask the NMS again. */

/** `routine`: something has been stored. `urgent`: a router, a link or an alert has changed. */
export type News = 'none' | 'routine' | 'urgent';

export interface Pace {
  /** Whether the event stream works. Without it, no news is no sign that nothing has happened. */
  isLive: boolean;
  pollIntervalMs: number;
}

const MIN_PAUSE_MS = 1000;
/** Even with no news: scores decay, and sessions end. */
const MAX_PAUSE_MS = 30_000;
/** A slow reply is asked for less often, so that a big mesh or a thin link is not kept busy. */
const IDLE_PER_BUSY = 5;

export function pauseMs(
  { isLive, pollIntervalMs }: Pace,
  { news, tookMs, hasFailed }: { news: News; tookMs: number; hasFailed: boolean },
): number {
  // Twice per poll of the NMS, within what a person would wait and a server would mind.
  const routineMs = Math.min(10_000, Math.max(MIN_PAUSE_MS, pollIntervalMs / 2));
  if (hasFailed) return routineMs;
  if (isLive && news === 'none') return MAX_PAUSE_MS;
  return Math.min(MAX_PAUSE_MS, Math.max(news === 'urgent' ? MIN_PAUSE_MS : routineMs, IDLE_PER_BUSY * tookMs));
}
