/** The flap score (after RFC 2439) as a function of a link's loss times, so that a loss learnt late still counts right. */
import type { FlapSettings } from './settings.ts';

/** The score just after a loss at `scoredMs`. */
export interface Score {
  readonly score: number;
  readonly scoredMs: number;
}

export interface Replay extends Score {
  /** The first loss of the present run of losses. */
  readonly runStartMs: number;
  /** Whether the score passed `openAbove`, and had not fallen under `clearBelow` again, by the last loss. */
  readonly flapping: boolean;
  /** Whether it passed `openAbove` at any time. */
  readonly hasFlapped: boolean;
}

export function scoreAt({ score, scoredMs }: Score, timeMs: number, { halfLifeMs }: FlapSettings): number {
  return score * 2 ** (-Math.max(0, timeMs - scoredMs) / halfLifeMs);
}

/** When the score is under `clearBelow`, if no loss comes first. */
export function clearTimeMs({ score, scoredMs }: Score, { halfLifeMs, clearBelow }: FlapSettings): number {
  return scoredMs + Math.floor(halfLifeMs * Math.log2(Math.max(1, score / clearBelow))) + 1;
}

/** Losses older than this add less than one point, all together. */
export function memoryMs({ halfLifeMs, ceiling }: FlapSettings): number {
  return Math.ceil(halfLifeMs * Math.log2(ceiling));
}

/** `lossTimesMs` is in order. */
export function replay(lossTimesMs: readonly number[], settings: FlapSettings): Replay {
  const { penalty, ceiling, openAbove, clearBelow } = settings;
  let state: Replay = { score: 0, scoredMs: 0, runStartMs: 0, flapping: false, hasFlapped: false };
  for (const lossMs of lossTimesMs) {
    const left = scoreAt(state, lossMs, settings);
    const score = Math.min(ceiling, left + penalty);
    // A run ends with its alert, or else once its losses hardly count any more.
    const runEnded = left < (state.flapping ? clearBelow : penalty / 10);
    state = {
      score,
      scoredMs: lossMs,
      runStartMs: runEnded ? lossMs : state.runStartMs,
      flapping: score > openAbove || (state.flapping && !runEnded),
      hasFlapped: score > openAbove || state.hasFlapped,
    };
  }
  return state;
}
