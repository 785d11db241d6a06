import { Alarm, type Clock } from './clock.ts';
import { Heap } from './heap.ts';

/**
 * Expiry for any number of records, with one timer and no scan. A record keeps its own absolute times. Putting one off
 * costs nothing: the record is looked at when its old time comes, and queued again.
 */
export class Deadlines<T> {
  readonly #clock: Clock;
  readonly #dueMs: (item: T) => number;
  readonly #expire: (item: T) => void;
  readonly #alarm: Alarm;
  readonly #queuedMs = new Map<T, number>();
  #heap = new Heap<T>();

  /** `expire` gets a record that is due. It is no longer watched then, unless `expire` watches it again. */
  constructor(clock: Clock, dueMs: (item: T) => number, expire: (item: T) => void) {
    this.#clock = clock;
    this.#dueMs = dueMs;
    this.#expire = expire;
    this.#alarm = new Alarm(clock, () => this.#sweep());
  }

  /** To be called for a new record, and whenever a record's time may have moved forward. */
  watch(item: T): void {
    const dueMs = this.#dueMs(item);
    if (dueMs >= (this.#queuedMs.get(item) ?? Infinity)) return;
    this.#queue(item, dueMs);
    if (this.#heap.size > 2 * this.#queuedMs.size + 64) this.#compact();
    this.#alarm.noLaterThan(dueMs);
  }

  forget(item: T): void {
    this.#queuedMs.delete(item);
    if (this.#queuedMs.size === 0) this.clear();
  }

  clear(): void {
    this.#queuedMs.clear();
    this.#heap = new Heap();
    this.#alarm.cancel();
  }

  #queue(item: T, dueMs: number): void {
    this.#queuedMs.set(item, dueMs);
    this.#heap.push(item, dueMs);
  }

  /** Entries that were overtaken stay in the heap until their time, which a sender can put weeks ahead. */
  #compact(): void {
    this.#heap = new Heap();
    for (const [item, dueMs] of this.#queuedMs) this.#heap.push(item, dueMs);
  }

  #sweep(): void {
    const nowMs = this.#clock.now();
    while (this.#heap.lowestPriority <= nowMs) {
      const queuedMs = this.#heap.lowestPriority;
      const item = this.#heap.pop() as T;
      if (this.#queuedMs.get(item) !== queuedMs) continue;
      const dueMs = this.#dueMs(item);
      if (dueMs > nowMs) {
        this.#queue(item, dueMs);
      } else {
        this.#queuedMs.delete(item);
        this.#expire(item);
      }
    }
    this.#alarm.noLaterThan(this.#heap.lowestPriority);
  }
}
