import { Alarm, type Clock } from '../../core/clock.ts';

/** Requests that come this close together share a run, so that a storm of events cannot cause a storm of processes. */
const GAP_MS = 50;
const RETRY_MS = 1000;

/** Work that brings something up to date. It never overlaps itself, and is tried again until it succeeds. */
export class Job {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  #last: Promise<void> = Promise.resolve();
  #isQueued = false;
  #isStopped = false;
  #notBeforeMs = -Infinity;

  constructor(clock: Clock, work: () => Promise<void>, onError: (error: unknown) => void) {
    const run = async (): Promise<void> => {
      this.#isQueued = false;
      this.#notBeforeMs = clock.now() + GAP_MS;
      try {
        if (!this.#isStopped) await work();
      } catch (error) {
        onError(error);
        this.request(RETRY_MS);
      }
    };
    this.#clock = clock;
    this.#alarm = new Alarm(clock, () => {
      if (!this.#isQueued) this.#last = this.#last.then(run);
      this.#isQueued = true;
    });
  }

  request(withinMs = 0): void {
    if (!this.#isStopped) this.#alarm.noLaterThan(Math.max(this.#clock.now() + withinMs, this.#notBeforeMs));
  }

  /** Resolves once a run that is under way has ended. */
  stop(): Promise<void> {
    this.#isStopped = true;
    this.#alarm.cancel();
    return this.#last;
  }
}
