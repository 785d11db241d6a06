import { Alarm, type Clock } from '../../core/clock.ts';
import type { Random } from '../../core/random.ts';

export interface Timing {
  readonly intervalMs: number;
  readonly minIntervalMs: number;
  readonly periodicJitterMs: number;
  readonly triggeredJitterMs: number;
  /** How late a timer may run. Periodic jitter is at least this, up to half its range, so the interval still holds. */
  readonly latenessMs?: number;
}

/**
 * When to send one kind of message: periodically, and sooner on a trigger, with the jitter of RFC 5148 §5.1 and §5.2.
 * That RFC lets jitter shorten the minimum interval. Here it does not, so the minimum is one that operators can rely on.
 */
export class Schedule {
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #timing: () => Timing;
  readonly #alarm: Alarm;
  #lastSentMs = -Infinity;
  #lastIntervalMs = Infinity;
  #triggered = false;

  /** It is idle until the first trigger. */
  constructor(clock: Clock, random: Random, timing: () => Timing, send: (triggered: boolean) => void) {
    this.#clock = clock;
    this.#random = random;
    this.#timing = timing;
    this.#alarm = new Alarm(clock, () => {
      const triggered = this.#triggered;
      this.#triggered = false;
      this.#lastSentMs = clock.now();
      this.#planPeriodic();
      send(triggered);
    });
  }

  trigger(): void {
    if (this.#triggered) return;
    const { minIntervalMs, triggeredJitterMs } = this.#timing();
    const dueMs = Math.max(this.#clock.now() + this.#random() * triggeredJitterMs, this.#lastSentMs + minIntervalMs);
    if (dueMs >= this.#alarm.dueMs) return;
    this.#triggered = true;
    this.#alarm.set(dueMs);
  }

  /** A shorter interval holds at once. A longer one holds after the message that was promised (RFC 6130 §5.5). */
  retime(): void {
    if (this.#alarm.dueMs === Infinity || this.#timing().intervalMs >= this.#lastIntervalMs) return;
    this.#planPeriodic();
  }

  stop(): void {
    this.#alarm.cancel();
    this.#triggered = false;
  }

  #planPeriodic(): void {
    const { intervalMs, minIntervalMs, periodicJitterMs, latenessMs = 0 } = this.#timing();
    const leastMs = Math.min(latenessMs, periodicJitterMs / 2);
    const jitterMs = leastMs + this.#random() * (periodicJitterMs - leastMs);
    this.#lastIntervalMs = intervalMs;
    this.#alarm.noLaterThan(this.#lastSentMs + Math.max(minIntervalMs, intervalMs - jitterMs));
  }
}
