import type { Context } from '../context.ts';
import type { RouterState } from '../http/api.ts';
import type { Discovery } from '../inventory/discovery.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { NeighborRecorder } from './neighbor-recorder.ts';
import type { Observation } from './observation.ts';

export interface RecorderParts {
  readonly inventory: Inventory;
  readonly discovery: Discovery;
  readonly links: LinkTracker;
}

/** Stores the outcome of polls, whichever collector made them. The caller supplies the transaction. */
export class Recorder {
  readonly #context: Context;
  readonly #parts: RecorderParts;
  readonly #neighbors: NeighborRecorder;

  constructor(context: Context, parts: RecorderParts) {
    this.#context = context;
    this.#parts = parts;
    this.#neighbors = new NeighborRecorder(context, parts.inventory, parts.links);
  }

  record(id: number, observation: Observation): void {
    const { routers } = this.#context.store;
    const { atMs, startedMs, engineId, description, neighbors, survey } = observation;
    const before = routers.byId(id);
    if (!before) return;
    routers.setAnswered(id, atMs, startedMs, engineId);
    if (description) {
      routers.describe(id, description.name, description.location);
      routers.setInterfaces(id, description.interfaces);
    }
    if (neighbors) this.#neighbors.record(id, neighbors, observation);
    if (survey) this.#parts.discovery.record(id, survey);
    if (before.state !== 'up') this.#parts.links.settleAround(id);
    this.#context.events.answered.emit(before, observation);
  }

  recordSilence(router: RouterRecord, state: Exclude<RouterState, 'up'>, problem: string): void {
    const { store, logger } = this.#context;
    store.routers.setState(router.id, state, problem);
    if (state !== 'unreachable' && this.#parts.inventory.isSeed(router.id))
      logger.warn({ seed: router.address, problem }, 'cannot poll a seed');
    if (router.state === 'up') this.#parts.links.settleAround(router.id);
    this.#context.events.silent.emit(router, state, problem);
  }
}
