import type { FlapDetector } from '../alerts/flapping.ts';
import { clearUnreachable, raiseUnreachable } from '../alerts/unreachable.ts';
import type { Context } from '../context.ts';
import type { RouterState } from '../http/api.ts';
import type { Discovery } from '../inventory/discovery.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import type { RouterRecord } from '../store/routers.ts';
import { NeighborRecorder } from './neighbor-recorder.ts';
import type { Observation } from './observation.ts';

export interface RecorderParts {
  readonly inventory: Inventory;
  readonly discovery: Discovery;
  readonly links: LinkTracker;
  readonly flaps: FlapDetector;
}

/** Stores the outcome of polls, whichever collector made them. The caller supplies the transaction. */
export class Recorder {
  readonly #context: Context;
  readonly #parts: RecorderParts;
  readonly #neighbors: NeighborRecorder;

  constructor(context: Context, parts: RecorderParts) {
    this.#context = context;
    this.#parts = parts;
    this.#neighbors = new NeighborRecorder(context, parts.inventory, parts.links, parts.flaps);
  }

  record(id: number, observation: Observation): void {
    const { routers, history } = this.#context.store;
    const { atMs, startedMs, engineId, samples, description, neighbors, survey } = observation;
    const wasUp = routers.byId(id)?.state === 'up';
    routers.setAnswered(id, atMs, startedMs, engineId);
    for (const sample of samples) history.addSample(id, sample);
    if (description) {
      routers.describe(id, description.name, description.location);
      routers.setInterfaces(id, description.interfaces);
    }
    if (neighbors) this.#neighbors.record(id, neighbors, observation);
    if (survey) this.#parts.discovery.record(id, survey);
    if (!wasUp) {
      clearUnreachable(this.#context, id);
      this.#parts.links.settleAround(id);
    }
  }

  recordSilence(router: RouterRecord, state: Exclude<RouterState, 'up'>, problem: string): void {
    const { store, logger } = this.#context;
    store.routers.setState(router.id, state, problem);
    if (state === 'unreachable') raiseUnreachable(this.#context, router, problem);
    else if (this.#parts.inventory.isSeed(router.id))
      logger.warn({ seed: router.address, problem }, 'cannot poll a seed');
    if (router.state === 'up') this.#parts.links.settleAround(router.id);
  }
}
