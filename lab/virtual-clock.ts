import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock, Timer } from '../core/clock.ts';
import { Heap } from '../core/heap.ts';

class VirtualTimer implements Timer {
  action: (() => void) | undefined;

  constructor(action: () => void) {
    this.action = action;
  }

  cancel(): void {
    this.action = undefined;
  }
}

/** Time that passes only when told to. Timers that are due together run in the order in which they were set. */
export class VirtualClock implements Clock {
  readonly #timers = new Heap<VirtualTimer>();
  readonly #wallOriginMs: number;
  #nowMs = 0;

  constructor(wallOriginMs: number = Date.UTC(2026, 0, 1)) {
    this.#wallOriginMs = wallOriginMs;
  }

  now(): number {
    return this.#nowMs;
  }

  wallTime(): number {
    return this.#wallOriginMs + Math.floor(this.#nowMs);
  }

  at(timeMs: number, action: () => void): Timer {
    const timer = new VirtualTimer(action);
    this.#timers.push(timer, Math.max(timeMs, this.#nowMs));
    return timer;
  }

  /** When the next timer is due; Infinity if there is none. */
  get nextDueMs(): number {
    return this.#timers.lowestPriority;
  }

  runUntil(timeMs: number): void {
    while (this.nextDueMs <= timeMs) this.#runNext();
    this.#nowMs = Math.max(this.#nowMs, timeMs);
  }

  runFor(durationMs: number): void {
    this.runUntil(this.#nowMs + durationMs);
  }

  /** Like `runFor`, for code that awaits: promises get to settle after every `stepMs` in which a timer ran. */
  async runForAsync(durationMs: number, stepMs = 5): Promise<void> {
    const endMs = this.#nowMs + durationMs;
    await nextTurn();
    while (this.nextDueMs <= endMs) {
      this.runUntil(Math.min(endMs, this.nextDueMs + stepMs));
      await nextTurn();
    }
    this.runUntil(endMs);
  }

  #runNext(): void {
    this.#nowMs = this.nextDueMs;
    this.#timers.pop()?.action?.();
  }
}
