import { Alarm, type Clock, type Timer } from '../core/clock.ts';
import { Signal } from '../core/signal.ts';
import { VirtualClock } from './virtual-clock.ts';

/** Timers that fall due within this time run together, since waking up costs more than most of them do. */
const TICK_MS = 4;
/** After this much work, sockets get their turn. */
const SLICE_MS = 20;
const LONGEST_LAG_MS = 5000;
const CATCH_UP_STEP_MS = 1000;
/** A machine that is slower than the clock would never arrive. */
const MOST_SLOW_STEPS = 10;

/**
 * Virtual time that keeps pace with a real clock. Each timer sees exactly the time that it was set for, so a seed gives
 * the same run as in virtual time. A mesh that is too large for the machine slows down, and no link times out over it.
 */
export class PacedClock implements Clock {
  /** The clock has fallen too far behind to catch up, and lets that time go. */
  readonly slipped = new Signal();
  readonly #virtual = new VirtualClock();
  readonly #real: Clock;
  readonly #alarm: Alarm;
  #originMs = 0;
  /** The wall time at which virtual time began, while the clock is in the past. */
  #pastOriginMs: number | undefined;
  #state: 'stopped' | 'waiting' | 'working' = 'stopped';

  constructor(real: Clock) {
    this.#real = real;
    this.#alarm = new Alarm(real, () => this.#work());
  }

  now(): number {
    if (this.#state !== 'waiting') return this.#virtual.now();
    return Math.max(this.#virtual.now(), Math.min(this.#targetMs, this.#virtual.nextDueMs));
  }

  wallTime(): number {
    return this.#pastOriginMs === undefined ? this.#real.wallTime() : Math.floor(this.#pastOriginMs + this.now());
  }

  at(timeMs: number, action: () => void): Timer {
    const timer = this.#virtual.at(Math.max(timeMs, this.now()), action);
    if (this.#state === 'waiting') this.#alarm.noLaterThan(this.#originMs + timeMs);
    return timer;
  }

  /** Lets time pass at once. Only while the clock is stopped, as it is at first. */
  skip(durationMs: number): void {
    this.#virtual.runFor(durationMs);
  }

  /** Sets the wall time back, for `catchUp`. Only while the clock is stopped. */
  goBack(durationMs: number): void {
    this.#pastOriginMs = this.#real.wallTime() - durationMs - this.now();
  }

  /** Runs as fast as it can until the wall time is the present again, or until `isCancelled`. Promises settle on the way. */
  async catchUp(isCancelled: () => boolean): Promise<void> {
    const lagMs = (): number => this.#real.wallTime() - this.wallTime();
    for (let slowSteps = 0; lagMs() > TICK_MS && slowSteps < MOST_SLOW_STEPS && !isCancelled(); ) {
      const beforeMs = lagMs();
      await this.#virtual.runForAsync(Math.min(beforeMs, CATCH_UP_STEP_MS));
      if (lagMs() >= beforeMs) slowSteps++;
    }
    this.#pastOriginMs = undefined;
  }

  start(): void {
    this.#originMs = this.#real.now() - this.#virtual.now();
    this.#wait(0);
  }

  stop(): void {
    this.#state = 'stopped';
    this.#alarm.cancel();
  }

  get #targetMs(): number {
    return this.#real.now() - this.#originMs;
  }

  #work(): void {
    const sliceEndMs = this.#real.now() + SLICE_MS;
    this.#state = 'working';
    while (this.#virtual.nextDueMs <= this.#targetMs && this.#real.now() < sliceEndMs) {
      this.#virtual.runUntil(this.#virtual.nextDueMs);
      if (this.#state !== 'working') return;
    }
    const lagMs = this.#targetMs - this.#virtual.nextDueMs;
    if (lagMs > LONGEST_LAG_MS) {
      this.#originMs += lagMs;
      this.slipped.emit();
    }
    this.#wait(lagMs >= 0 ? 0 : TICK_MS);
  }

  #wait(atLeastMs: number): void {
    this.#state = 'waiting';
    this.#alarm.set(Math.max(this.#real.now() + atLeastMs, this.#originMs + this.#virtual.nextDueMs));
  }
}
