/** An authoritative engine's boots and time, or another engine's notion of them (RFC 3414 §2.2, §2.3). */
import type { Clock } from '../../core/clock.ts';
import { MAX_INT32 } from '../codec/tags.ts';

export interface Timestamp {
  readonly boots: number;
  /** Seconds since boots last changed. */
  readonly time: number;
}

const TIME_WINDOW_SECONDS = 150;

/** The longest that one message can stay inside the window: from its far edge to its near one. */
export const REPLAYABLE_MS: number = (2 * TIME_WINDOW_SECONDS + 1) * 1000;

export class EngineTime implements Timestamp {
  readonly #clock: Clock;
  #latest: Timestamp = { boots: 0, time: 0 };
  #latestAtMs = 0;

  constructor(clock: Clock, now: Timestamp) {
    this.#clock = clock;
    this.set(now);
  }

  get boots(): number {
    return this.#latest.boots;
  }

  get time(): number {
    return Math.min(MAX_INT32, this.#latest.time + Math.floor((this.#clock.now() - this.#latestAtMs) / 1000));
  }

  set({ boots, time }: Timestamp): void {
    this.#latest = { boots, time };
    this.#latestAtMs = this.#clock.now();
  }

  /** §3.2 (7a): the check that the authoritative engine makes. */
  isInWindow({ boots, time }: Timestamp): boolean {
    return boots === this.boots && boots !== MAX_INT32 && Math.abs(time - this.time) <= TIME_WINDOW_SECONDS;
  }

  /** §3.2 (7b): learns from an authentic message of the authoritative engine, and says whether it is recent. */
  follow(stamp: Timestamp): boolean {
    if (stamp.boots > this.boots || (stamp.boots === this.boots && stamp.time > this.#latest.time)) this.set(stamp);
    return this.isInWindow(stamp);
  }
}
