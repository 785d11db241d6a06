import type { Clock } from '../core/clock.ts';

/** A map that forgets: after a time, or the oldest first once it is full. It needs no timer. */
export class Recent<T> {
  readonly #clock: Clock;
  readonly #capacity: number;
  readonly #lifetimeMs: number;
  readonly #entries = new Map<string, { readonly value: T; readonly expiresMs: number }>();

  constructor(clock: Clock, capacity: number, lifetimeMs: number = Infinity) {
    this.#clock = clock;
    this.#capacity = capacity;
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string): T | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.expiresMs > this.#clock.now() ? entry.value : undefined;
  }

  set(key: string, value: T): void {
    const nowMs = this.#clock.now();
    this.#entries.delete(key);
    for (const [oldest, { expiresMs }] of this.#entries) {
      if (expiresMs > nowMs && this.#entries.size < this.#capacity) break;
      this.#entries.delete(oldest);
    }
    this.#entries.set(key, { value, expiresMs: nowMs + this.#lifetimeMs });
  }
}
