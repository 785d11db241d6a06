import type { Clock } from '../core/clock.ts';

/**
 * A map that forgets, without a timer. An entry is kept for at least `lifetimeMs`, unless `capacity` newer ones come
 * first. It holds two generations and drops the older one whole, so at most twice its capacity.
 */
export class Recent<T> {
  readonly #clock: Clock;
  readonly #capacity: number;
  readonly #lifetimeMs: number;
  #young = new Map<string, T>();
  #old = new Map<string, T>();
  #youngSinceMs: number;

  constructor(clock: Clock, capacity: number, lifetimeMs: number = Infinity) {
    this.#clock = clock;
    this.#capacity = capacity;
    this.#lifetimeMs = lifetimeMs;
    this.#youngSinceMs = clock.now();
  }

  get(key: string): T | undefined {
    this.#age();
    return this.#young.get(key) ?? this.#old.get(key);
  }

  set(key: string, value: T): void {
    this.#age();
    this.#young.set(key, value);
  }

  #age(): void {
    const ageMs = this.#clock.now() - this.#youngSinceMs;
    if (ageMs < this.#lifetimeMs && this.#young.size < this.#capacity) return;
    this.#old = ageMs < 2 * this.#lifetimeMs ? this.#young : new Map();
    this.#young = new Map();
    this.#youngSinceMs = this.#clock.now();
  }
}
