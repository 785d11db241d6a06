import type { Clock } from '../../core/clock.ts';

const MOST_KEYS = 10_000;

/** Limits guesses: each key has a burst of them, and then one more in every period. */
export class Throttle {
  readonly #clock: Clock;
  readonly #burst: number;
  readonly #periodMs: number;
  /** When each key will have its whole burst again. The least recently used key comes first. */
  readonly #restedMs = new Map<string, number>();

  constructor(clock: Clock, burst: number, periodMs: number) {
    this.#clock = clock;
    this.#burst = burst;
    this.#periodMs = periodMs;
  }

  /** Zero if a guess is allowed now. */
  waitMs(key: string): number {
    const restedMs = this.#restedMs.get(key) ?? -Infinity;
    return Math.max(0, restedMs - this.#clock.now() - (this.#burst - 1) * this.#periodMs);
  }

  spend(key: string): void {
    const restedMs = Math.max(this.#restedMs.get(key) ?? -Infinity, this.#clock.now()) + this.#periodMs;
    this.#restedMs.delete(key);
    this.#restedMs.set(key, restedMs);
    const [oldest] = this.#restedMs.keys();
    if (this.#restedMs.size > MOST_KEYS && oldest !== undefined) this.#restedMs.delete(oldest);
  }

  refund(key: string): void {
    const restedMs = this.#restedMs.get(key);
    if (restedMs !== undefined) this.#restedMs.set(key, restedMs - this.#periodMs);
  }
}
