/** One poll from start to end: ask the collector, record what it found or why it failed, and plan the next. */
import { Signal } from '../../core/signal.ts';
import type { Collector } from '../collect/collector.ts';
import type { Recorder } from '../collect/recorder.ts';
import type { Context } from '../context.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { type Contacts, explainFailure } from './contacts.ts';
import { backOffMs, nextTurnMs } from './pace.ts';
import { type Plan, Scheduler } from './scheduler.ts';

const MISSES_UNTIL_UNREACHABLE = 3;

/** While a seed keeps telling of new routers or routes, it is asked again this soon. */
const DISCOVERY_PACE_MS = 1500;

/** A router that has failed this often and never answered has no agent, so news of it is no reason to try again. */
const MISSES_UNTIL_HOPELESS = 10;

export interface PollReport {
  /** `fault` is the NMS's own, such as a full disk. */
  readonly outcome: 'answered' | 'failed' | 'fault';
  readonly latenessMs: number;
  readonly durationMs: number;
}

interface Silence {
  readonly sinceMs: number;
  misses: number;
  /** Like `misses`, but it starts again when there is news of the router. */
  backOffs: number;
}

export interface PollerParts {
  readonly inventory: Inventory;
  readonly contacts: Contacts;
  readonly collector: Collector;
  readonly recorder: Recorder;
}

export class Poller {
  readonly polled = new Signal<[PollReport]>();
  readonly #context: Context;
  readonly #parts: PollerParts;
  readonly #scheduler: Scheduler;
  readonly #silences = new Map<number, Silence>();
  #newsCount = 0;
  #faulty = false;
  #stopped = false;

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
    const { inventory, contacts } = this.#parts;
    inventory.addSeeds();
    for (const { id, state } of store.routers.all()) {
      const dueMs = inventory.isSeed(id) ? clock.now() : nextTurnMs(id, clock.now(), settings.pollIntervalMs);
      this.#scheduler.noLaterThan(id, { dueMs, lane: state === 'up' ? 'live' : 'silent' });
    }
    inventory.found.on((id) => this.#pollNow(id, 'live'));
    inventory.sighted.on((id) => this.#retry(id));
    inventory.removed.on((id) => {
      contacts.forget(id);
      this.#silences.delete(id);
    });
  }

  /** Resolves once the running polls have ended; closing the SNMP clients ends them. They record nothing more. */
  stop(): Promise<void> {
    this.#stopped = true;
    return this.#scheduler.stop();
  }

  #pollNow(id: number, lane: Plan['lane']): void {
    this.#newsCount++;
    this.#scheduler.noLaterThan(id, { dueMs: this.#context.clock.now(), lane });
  }

  #retry(id: number): void {
    const silence = this.#silences.get(id);
    if (!silence) return;
    if (silence.misses >= MISSES_UNTIL_HOPELESS && this.#context.store.routers.byId(id)?.state === 'unmanaged') return;
    silence.backOffs = 0;
    this.#pollNow(id, 'silent');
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
        plan = this.#fail(id, problem, startMs);
      }
    } catch (error) {
      if (!this.#faulty) logger.error({ err: error }, 'cannot record polls');
      this.#faulty = true;
      outcome = 'fault';
      plan = { dueMs: nextTurnMs(id, clock.now(), settings.pollIntervalMs), lane: 'live' };
    }
    this.polled.emit({ outcome, latenessMs, durationMs: clock.now() - startMs });
    return plan;
  }

  async #visit(router: RouterRecord, startMs: number): Promise<Plan | undefined> {
    const { clock, store, settings } = this.#context;
    const { inventory, contacts, collector, recorder } = this.#parts;
    const { id } = router;
    const isSeed = inventory.isSeed(id);
    const target = contacts.targetOf(router);
    const { observation, cursor, more } = await collector.collect({
      target,
      cursor: store.routers.cursorOf(id),
      surveys: isSeed,
      urgent: false,
    });
    if (this.#stopped) return undefined;

    const newsBefore = this.#newsCount;
    const identity = store.transaction(() => {
      const verdict = inventory.identify(id, target.endpoint.address, observation);
      if (verdict !== 'confirmed') return verdict;
      recorder.record(id, observation);
      store.routers.setCursor(id, cursor);
      return verdict;
    });
    if (identity === 'stranger')
      return this.#fail(id, `Another router, ${observation.originator}, answers at its address.`, startMs);
    if (identity === 'gone') return undefined;
    this.#silences.delete(id);
    this.#faulty = false;
    const turnMs = nextTurnMs(
      id,
      Math.max(clock.now(), startMs + settings.pollIntervalMs / 4),
      settings.pollIntervalMs,
    );
    if (more) return { dueMs: clock.now(), lane: 'live' };
    const discovering = isSeed && this.#newsCount > newsBefore;
    return { dueMs: discovering ? Math.min(turnMs, clock.now() + DISCOVERY_PACE_MS) : turnMs, lane: 'live' };
  }

  #fail(id: number, problem: string, startMs: number): Plan | undefined {
    const { clock, store, settings } = this.#context;
    const { inventory, contacts, recorder } = this.#parts;
    const router = store.routers.byId(id);
    if (!router || this.#stopped) return undefined;
    const silence = this.#silences.get(id) ?? { sinceMs: startMs, misses: 0, backOffs: 0 };
    this.#silences.set(id, silence);
    silence.misses++;
    silence.backOffs++;
    contacts.rotate(router);

    const expected = router.lastPollMs !== null || inventory.isSeed(id);
    const overdue =
      silence.misses >= MISSES_UNTIL_UNREACHABLE && clock.now() - silence.sinceMs >= settings.unreachableAfterMs;
    const state = expected && overdue ? 'unreachable' : router.state;
    if (state === 'up') return { dueMs: nextTurnMs(id, clock.now(), settings.pollIntervalMs), lane: 'silent' };
    if (state !== router.state || problem !== router.problem) {
      store.transaction(() => recorder.recordSilence(router, state, problem, 'silence'));
    }
    const waitMs = backOffMs(expected ? 'unreachable' : 'unmanaged', silence.backOffs, settings.pollIntervalMs);
    return { dueMs: clock.now() + waitMs, lane: 'silent' };
  }
}
