/** One poll from start to end: ask the collector, record what it found or why it failed, and plan the next. */
import { Signal } from '../../core/signal.ts';
import type { Collector } from '../collect/collector.ts';
import type { Observation } from '../collect/observation.ts';
import type { Recorder } from '../collect/recorder.ts';
import type { Context } from '../context.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import type { Surveys } from '../inventory/surveys.ts';
import { storageFaultOf } from '../store/database.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { type Contacts, explainFailure, failureOf } from './contacts.ts';
import { isCalm, nextTurnMs } from './pace.ts';
import { type Plan, Scheduler } from './scheduler.ts';
import type { Reason, Silences } from './silences.ts';

/** While a surveyor keeps telling of new routers or routes, it is asked again this soon. */
const DISCOVERY_PACE_MS = 1500;

/** So is one whose agent has only just started, perhaps together with the NMS, and is still meeting its neighbors. */
const WARM_UP_MS = 8000;

/** However many notifications a router sends, they cause no more polls than one in this time. */
const URGENT_PACE_MS = 1000;

/** How long a newcomer waits while the NMS finds out whether it is a known router under a new address. */
const UNDECIDED_WAIT_MS = 3000;

export interface PollReport {
  /** `fault` is the NMS's own, such as a full disk. */
  readonly outcome: 'answered' | 'failed' | 'fault';
  readonly latenessMs: number;
  readonly durationMs: number;
}

export interface PollerParts {
  readonly inventory: Inventory;
  readonly links: LinkTracker;
  readonly surveys: Surveys;
  readonly silences: Silences;
  readonly contacts: Contacts;
  readonly collector: Collector;
  readonly recorder: Recorder;
}

export class Poller {
  readonly polled = new Signal<[PollReport]>();
  readonly #context: Context;
  readonly #parts: PollerParts;
  readonly #scheduler: Scheduler;
  readonly #urgent = new Set<number>();
  /** When each router's latest urgent poll began. */
  readonly #hurriedMs = new Map<number, number>();
  #newsCount = 0;
  #faulty = false;
  #running = false;

  constructor(context: Context, parts: PollerParts) {
    this.#context = context;
    this.#parts = parts;
    this.#scheduler = new Scheduler(context.clock, (id, latenessMs) => this.#poll(id, latenessMs));
  }

  /** Whether the last attempt to record a poll failed. */
  get faulty(): boolean {
    return this.#faulty;
  }

  start(): void {
    const { store, clock, settings } = this.#context;
    const { inventory, links, contacts, silences } = this.#parts;
    this.#running = true;
    inventory.addSeeds();
    for (const router of store.routers.all()) {
      const plan: Plan = inventory.isSeed(router.id) ? { dueMs: clock.now(), lane: 'live' } : silences.resume(router);
      this.#scheduler.noLaterThan(router.id, plan);
    }
    inventory.found.on((id) => this.#follow(id, { dueMs: clock.now(), lane: 'new' }));
    inventory.sighted.on((id) => this.#follow(id, silences.revive(id)));
    inventory.doubted.on((id) => this.#scheduler.noLaterThan(id, { dueMs: clock.now(), lane: 'new' }));
    inventory.moved.on((id) => this.startOver(id));
    inventory.removed.on((id) => {
      contacts.forget(id);
      silences.end(id);
      this.#urgent.delete(id);
      this.#hurriedMs.delete(id);
    });
    // A calm router that has lost a link may be dead.
    links.changed.on(({ aId, bId }) => {
      for (const id of [aId, bId].filter((end) => store.routers.byId(end)?.state === 'up')) {
        const dueMs = nextTurnMs(id, clock.now() + settings.pollIntervalMs / 4, settings.pollIntervalMs);
        this.#scheduler.noLaterThan(id, { dueMs, lane: silences.missesOf(id) > 0 ? 'silent' : 'live' });
      }
    });
  }

  /** Resolves once the running polls have ended; closing the SNMP clients ends them. They record nothing more. */
  stop(): Promise<void> {
    this.#running = false;
    return this.#scheduler.stop();
  }

  /** Fetches a router's records at once. */
  hurry(id: number): void {
    if (!this.#running) return;
    const dueMs = Math.max(this.#context.clock.now(), (this.#hurriedMs.get(id) ?? -Infinity) + URGENT_PACE_MS);
    this.#urgent.add(id);
    this.#scheduler.noLaterThan(id, { dueMs, lane: 'live' });
  }

  /** Polls a router now, if it has answered before. It is for when others' reports leave its state in doubt. */
  pollSoon(id: number): void {
    const { store, clock } = this.#context;
    if (!this.#running || !store.routers.byId(id)?.lastPollMs) return;
    this.#scheduler.noLaterThan(id, {
      dueMs: clock.now(),
      lane: this.#parts.silences.missesOf(id) > 0 ? 'silent' : 'live',
    });
  }

  /** For when a router's address or credentials have changed. */
  startOver(id: number): void {
    this.#parts.contacts.forget(id);
    this.#parts.silences.end(id);
    if (this.#running) this.#scheduler.noLaterThan(id, { dueMs: this.#context.clock.now(), lane: 'new' });
  }

  #follow(id: number, plan: Plan | undefined): void {
    if (!plan) return;
    this.#newsCount++;
    this.#scheduler.noLaterThan(id, plan);
  }

  async #poll(id: number, latenessMs: number): Promise<Plan | undefined> {
    const { clock, store, logger, settings } = this.#context;
    const startMs = clock.now();
    let outcome: PollReport['outcome'] = 'answered';
    let plan: Plan | undefined;
    try {
      const router = store.routers.byId(id);
      if (!router) return undefined;
      try {
        plan = await this.#visit(router, startMs);
      } catch (error) {
        const problem = explainFailure(error);
        if (problem === undefined) throw error;
        outcome = 'failed';
        plan = this.#fail(id, { problem, failure: failureOf(error) }, startMs);
      }
    } catch (error) {
      if (!this.#faulty) logger.error({ err: error, cause: storageFaultOf(error) }, 'cannot record polls');
      this.#faulty = true;
      outcome = 'fault';
      plan = { dueMs: nextTurnMs(id, clock.now(), settings.pollIntervalMs), lane: 'live' };
    }
    this.polled.emit({ outcome, latenessMs, durationMs: clock.now() - startMs });
    return plan;
  }

  async #visit(router: RouterRecord, startMs: number): Promise<Plan | undefined> {
    const { clock, store } = this.#context;
    const { inventory, surveys, silences, contacts, collector, recorder } = this.#parts;
    const { id } = router;
    const urgent = this.#urgent.delete(id);
    if (urgent) this.#hurriedMs.set(id, startMs);
    const target = contacts.pollTargetOf(router);
    const visit = { target, cursor: store.routers.cursorOf<object>(id), survey: surveys.wantedOf(id), urgent };
    const { observation, cursor, more } = await collector.collect(visit);
    if (!this.#running) return undefined;
    // The record has meanwhile passed to another device, with a cursor of its own.
    if (store.routers.byId(id)?.address !== router.address) return { dueMs: clock.now(), lane: 'live' };

    const newsBefore = this.#newsCount;
    const verdict = store.transaction(() => {
      const identity = inventory.identify(id, target.endpoint.address, observation);
      if (identity !== 'confirmed') return identity;
      recorder.record(id, observation);
      store.routers.setCursor(id, cursor);
      return identity;
    });
    switch (verdict) {
      case 'stranger':
        return this.#fail(
          id,
          { problem: `Another router, ${observation.originator}, answers at its address.`, failure: 'unusable' },
          startMs,
        );
      case 'gone':
        return undefined;
      case 'undecided':
        return { dueMs: clock.now() + UNDECIDED_WAIT_MS, lane: 'new' };
      case 'confirmed': {
        silences.end(id);
        this.#faulty = false;
        // An urgent poll reads no tables, so it cannot stand in for the next turn.
        const fullPollMs = urgent ? -Infinity : startMs;
        const dueMs = more ? clock.now() : this.#nextMs(router, observation, fullPollMs, this.#newsCount > newsBefore);
        return { dueMs, lane: 'live' };
      }
    }
  }

  #nextMs(router: RouterRecord, observation: Observation, fullPollMs: number, hadNews: boolean): number {
    const { clock, settings } = this.#context;
    const { surveys } = this.#parts;
    const turnMs = (intervalMs: number): number =>
      nextTurnMs(router.id, Math.max(clock.now(), fullPollMs + intervalMs / 4), intervalMs);
    if (surveys.wantedOf(router.id) === 'never') {
      return turnMs(isCalm(router, observation) ? settings.calmPollIntervalMs : settings.pollIntervalMs);
    }
    const young = observation.atMs - observation.startedMs < WARM_UP_MS;
    const waitMs = hadNews || young ? 0 : surveys.verdictMs(router.id) - clock.wallTime();
    return Math.min(turnMs(settings.pollIntervalMs), clock.now() + Math.max(DISCOVERY_PACE_MS, waitMs));
  }

  #fail(id: number, reason: Reason, startMs: number): Plan | undefined {
    const { store } = this.#context;
    const { inventory, contacts, recorder, silences } = this.#parts;
    const router = store.routers.byId(id);
    if (!router || !this.#running) return undefined;
    // After a refusal too: it may come from another device that has this address.
    contacts.rotate(router);
    const expected = router.lastPollMs !== null || inventory.isSeed(id);
    const { state, problem, failure, silentMs, plan } = silences.miss(router, expected, startMs, reason);
    if (state !== 'up' && (state !== router.state || problem !== router.problem)) {
      store.transaction(() => recorder.recordSilence(router, state, problem, failure, silentMs));
    }
    return plan;
  }
}
