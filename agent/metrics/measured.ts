import { Alarm, type Clock } from '../../core/clock.ts';
import type { LinkTuple } from '../nhdp/tuples.ts';
import type { Router } from '../router.ts';
import { LossWindow, SAMPLE_INTERVAL_MS } from './loss-window.ts';

/** Supplies L_in_metric. */
export interface Metric {
  /** For the router's option of the same name. */
  linkMetric(link: LinkTuple): number;
  /** To be called once, with the router that was given `linkMetric`. */
  attach(router: Router): void;
  stop(): void;
}

export interface Formula {
  readonly windowSeconds: number;
  /** `transmissions` is as `LossWindow` gives it. */
  cost(link: LinkTuple, transmissions: number): number;
}

/**
 * A new value replaces the advertised one when they differ by this factor. Each change floods a TC and may move routes,
 * and a smaller one is within the noise of a minute's packets.
 */
const DAMPING_FACTOR = 1.3;

interface LinkState {
  readonly window: LossWindow;
  advertised: number;
  /** For how many samples the window has shown no loss. */
  perfectFor: number;
}

/** A metric that is worked out every second from packet loss, and damped. */
export class MeasuredMetric implements Metric {
  readonly #clock: Clock;
  readonly #formula: Formula;
  readonly #links = new WeakMap<LinkTuple, LinkState>();
  #alarm: Alarm | undefined;

  constructor(clock: Clock, formula: Formula) {
    this.#clock = clock;
    this.#formula = formula;
  }

  readonly linkMetric = (link: LinkTuple): number => this.#stateOf(link).advertised;

  attach(router: Router): void {
    const alarm = new Alarm(this.#clock, () => {
      for (const { nhdp, olsrv2 } of Object.values(router.stacks)) {
        for (const link of nhdp.links()) this.#measure(link);
        olsrv2.remeasure();
      }
      alarm.set(this.#clock.now() + SAMPLE_INTERVAL_MS);
    });
    alarm.set(this.#clock.now() + SAMPLE_INTERVAL_MS);
    this.#alarm = alarm;
  }

  stop(): void {
    this.#alarm?.cancel();
  }

  transmissionsOn(link: LinkTuple): number {
    return this.#stateOf(link).window.transmissions;
  }

  #stateOf(link: LinkTuple): LinkState {
    let state = this.#links.get(link);
    if (!state) {
      const window = new LossWindow(link.reception, this.#formula.windowSeconds);
      state = { window, advertised: this.#formula.cost(link, window.transmissions), perfectFor: 0 };
      this.#links.set(link, state);
    }
    return state;
  }

  #measure(link: LinkTuple): void {
    const state = this.#stateOf(link);
    const { transmissions } = state.window;
    const cost = this.#formula.cost(link, transmissions);
    state.perfectFor = transmissions === 1 ? state.perfectFor + 1 : 0;
    // A link that has healed gets its true value, however near the advertised one is.
    const isSettled = state.perfectFor > 0 && state.perfectFor % this.#formula.windowSeconds === 0;
    const factor = Math.max(cost / state.advertised, state.advertised / cost);
    if (factor > DAMPING_FACTOR || isSettled) state.advertised = cost;
    state.window.sample();
  }
}
