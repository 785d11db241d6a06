import type { Context } from '../context.ts';
import type { Failure, RouterState } from '../http/api.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import type { Surveys } from '../inventory/surveys.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { NeighborRecorder } from './neighbor-recorder.ts';
import type { Observation } from './observation.ts';
import { StoryRecorder } from './story-recorder.ts';

export interface RecorderParts {
  readonly inventory: Inventory;
  readonly surveys: Surveys;
  readonly links: LinkTracker;
}

/** Stores the outcome of polls, whichever collector made them. The caller supplies the transaction. */
export class Recorder {
  readonly #context: Context;
  readonly #parts: RecorderParts;
  readonly #neighbors: NeighborRecorder;
  readonly #stories: StoryRecorder;

  constructor(context: Context, parts: RecorderParts) {
    this.#context = context;
    this.#parts = parts;
    this.#neighbors = new NeighborRecorder(context, parts.inventory, parts.links);
    this.#stories = new StoryRecorder(context, parts.inventory, parts.links);
  }

  record(id: number, observation: Observation): void {
    const { store, events } = this.#context;
    const { routers, states } = store;
    const { inventory, surveys, links } = this.#parts;
    const { atMs, previousMs, startedMs, engineId, restarts, description, neighbors, stories } = observation;
    const before = routers.byId(id);
    if (!before) return;
    routers.setAnswered(id, atMs, startedMs, engineId);
    if (before.state !== 'up') states.addForRouter(id, atMs, 'up');
    if (before.goneMs !== null) events.presence.emit(before, true, atMs);
    if (restarts) {
      const replaced = before.engineId !== engineId;
      events.restarted.emit(before, { atMs: startedMs, lastSeenMs: previousMs, count: restarts, replaced });
    }
    if (description) {
      routers.describe(id, description.name, description.location);
      routers.setInterfaces(id, description.interfaces);
      routers.setNetworks(id, description.networks);
    }
    for (const { address, alias } of observation.aliases ?? []) inventory.addAlias(address, alias);
    if (neighbors) this.#neighbors.record(id, neighbors, observation);
    if (stories) this.#stories.record(id, stories, observation);

    if (before.state !== 'up') links.settleAround(id);
    surveys.record(id, observation);
    events.answered.emit(before, observation);
  }

  recordSilence(
    router: RouterRecord,
    state: Exclude<RouterState, 'up'>,
    problem: string,
    failure: Failure,
    silentMs: number,
  ): void {
    const { store, clock, logger, events } = this.#context;
    store.routers.setState(router.id, state, problem, failure);
    if (state !== router.state) store.states.addForRouter(router.id, Math.ceil(clock.wallTime() - silentMs), state);
    if (state !== 'unreachable' && this.#parts.inventory.isSeed(router.id))
      logger.warn({ seed: router.address, problem }, 'cannot poll a seed');
    if (router.state === 'up') this.#parts.links.settleAround(router.id);
    events.silent.emit(router, state, problem, failure);
  }
}
