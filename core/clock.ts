export interface Timer {
  cancel(): void;
}

/** Time as an input: the system's in production, a virtual one in the lab. */
export interface Clock {
  /** Monotonic milliseconds since an arbitrary origin, possibly fractional. */
  now(): number;
  /** Milliseconds since the Unix epoch. It may jump, and on a router it may be wrong. */
  wallTime(): number;
  /** Calls `action` once `now()` has reached `timeMs`, and never before this call has returned. */
  at(timeMs: number, action: () => void): Timer;
  /** How long the process has had nothing to do, all together. A clock in whose time work takes none lacks it. */
  idleMs?(): number;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  wallTime: () => Date.now(),
  idleMs: () => performance.nodeTiming.idleTime,
  at(timeMs, action) {
    // setTimeout can fire a little early, and fires at once on a delay that it cannot represent.
    const arm = (): NodeJS.Timeout =>
      setTimeout(fire, Math.min(LONGEST_TIMEOUT_MS, Math.max(0, Math.ceil(timeMs - performance.now()))));
    const fire = (): void => {
      if (performance.now() >= timeMs) action();
      else timeout = arm();
    };
    let timeout = arm();
    return { cancel: () => clearTimeout(timeout) };
  },
};

export function after(clock: Clock, delayMs: number, action: () => void): Timer {
  return clock.at(clock.now() + delayMs, action);
}

/** One timer that can be moved: for a schedule, or for the earliest of many deadlines. */
export class Alarm {
  readonly #clock: Clock;
  readonly #action: () => void;
  #timer: Timer | undefined;
  #dueMs = Infinity;

  constructor(clock: Clock, action: () => void) {
    this.#clock = clock;
    this.#action = action;
  }

  /** Infinity while the alarm is not set. */
  get dueMs(): number {
    return this.#dueMs;
  }

  set(timeMs: number): void {
    this.cancel();
    if (timeMs === Infinity) return;
    this.#dueMs = timeMs;
    this.#timer = this.#clock.at(timeMs, this.#ring);
  }

  /** Brings the alarm forward to `timeMs`, unless it is due sooner. */
  noLaterThan(timeMs: number): void {
    if (timeMs < this.#dueMs) this.set(timeMs);
  }

  cancel(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#dueMs = Infinity;
  }

  readonly #ring = (): void => {
    this.#timer = undefined;
    this.#dueMs = Infinity;
    this.#action();
  };
}
