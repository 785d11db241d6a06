import type { Clock } from '../../core/clock.ts';

/** sysUpTime, and moments on the router's clock as TimeStamps. */
export class UpTime {
  readonly startedAtMs: number;
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.startedAtMs = clock.now();
  }

  get ticks(): number {
    return this.stamp(this.#clock.now());
  }

  /** Zero for a time before the start, which includes EXPIRED. */
  stamp(timeMs: number): number {
    return Math.max(0, Math.floor((timeMs - this.startedAtMs) / 10));
  }
}
