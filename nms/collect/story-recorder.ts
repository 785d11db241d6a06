import type { Context } from '../context.ts';
import type { NeighborState } from '../http/api.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import type { Outage } from '../store/mesh/outages.ts';
import { type Adjacency, NO_READING } from '../store/mesh/sightings.ts';
import { bestOf } from './neighbor-table.ts';
import type { NeighborStep, NeighborStory, Observation } from './observation.ts';
import { pairOutages } from './outages.ts';

/** Turns what a router has recorded of its neighbors into events, outages and the state of its links. */
export class StoryRecorder {
  readonly #context: Context;
  readonly #inventory: Inventory;
  readonly #links: LinkTracker;

  constructor(context: Context, inventory: Inventory, links: LinkTracker) {
    this.#context = context;
    this.#inventory = inventory;
    this.#links = links;
  }

  record(routerId: number, stories: readonly NeighborStory[], observation: Observation): void {
    const { previousMs, startedMs, restarts, log } = observation;
    if (!restarts && stories.every(({ steps, reading }) => steps.length === 0 && !reading)) return;
    const earlier = new Map(this.#context.store.sightings.adjacenciesOf(routerId).map((old) => [old.neighborId, old]));
    const byNeighbor = new Map<number, NeighborStory[]>([...earlier.keys()].map((id) => [id, []]));
    for (const story of stories) {
      const id = this.#idOf(story);
      if (id !== undefined && id !== routerId) byNeighbor.set(id, [...(byNeighbor.get(id) ?? []), story]);
    }
    // An agent starts with no neighbors. When it lost them, nobody recorded.
    const restart: NeighborStep[] = restarts
      ? [{ earliestMs: Math.min(previousMs, startedMs), atMs: startedMs, state: 'down', cause: 'restart' }]
      : [];
    for (const [neighborId, own] of byNeighbor) {
      const old = earlier.get(neighborId);
      // Where a neighbor has changed its address, the steps alone may not lead to its state.
      const state = bestOf(own.map(({ initial, steps }) => steps.at(-1)?.state ?? initial));
      const atMs = log?.toMs ?? observation.atMs;
      const last = { earliestMs: atMs, atMs, state, cause: null };
      const steps = changesOf(old?.state ?? 'down', [...restart, ...interleave(own), last]);
      this.#recordOne(
        { routerId, neighborId, state: 'down', sinceMs: observation.atMs, ...NO_READING, ...old },
        steps,
        own,
      );
    }
  }

  /** No router is made of a name that a neighbor bore only until it told its true one, or of one that was given up. */
  #idOf({ address, initial, steps }: NeighborStory): number | undefined {
    const last = steps.at(-1);
    const passing = last?.state === 'down' && (last.cause === null || initial !== 'down');
    return passing ? this.#context.store.routers.idOf(address) : this.#inventory.admit(address);
  }

  #recordOne(old: Adjacency, steps: readonly NeighborStep[], stories: readonly NeighborStory[]): void {
    const { sightings, history } = this.#context.store;
    const { routerId, neighborId } = old;
    const reading = stories.find((story) => story.reading)?.reading;
    if (steps.length === 0 && !reading) return;
    for (const { atMs, state, cause } of steps)
      history.addEvent(routerId, atMs, neighborId, state, cause === 'unknown' ? undefined : (cause ?? undefined));
    const { state, atMs: sinceMs } = steps.at(-1) ?? { state: old.state, atMs: old.sinceMs };
    sightings.putAdjacency({ ...old, ...(state === 'down' ? NO_READING : reading), state, sinceMs });

    const returnMs = steps.find((step) => step.state === 'symmetric')?.atMs;
    const outages = outagesOf(old.state, steps);
    const link =
      returnMs === undefined
        ? this.#context.store.links.between(routerId, neighborId)
        : this.#links.ensure(routerId, neighborId, returnMs);
    if (link && returnMs !== undefined && old.state !== 'symmetric')
      this.#context.store.outages.setOver(link.id, returnMs);
    this.#links.settle(routerId, neighborId, outages.length > 0);
    if (link) pairOutages(this.#context, link, routerId, outages);
    if (state === 'symmetric' && steps.length > 0) this.#inventory.sighted.emit(neighborId);
  }
}

/** The steps of a neighbor that goes by several names: at each moment it is in the best of their states. */
function interleave(stories: readonly NeighborStory[]): readonly NeighborStep[] {
  if (stories.length < 2) return stories[0]?.steps ?? [];
  const states = stories.map(({ initial }) => initial);
  const all = stories.flatMap(({ steps }, name) => steps.map((step) => ({ step, name })));
  return all
    .sort((a, b) => a.step.atMs - b.step.atMs)
    .flatMap(({ step, name }, position) => {
      states[name] = step.state;
      return all[position + 1]?.step.atMs === step.atMs ? [] : { ...step, state: bestOf(states) };
    });
}

function changesOf(initial: NeighborState, steps: readonly NeighborStep[]): NeighborStep[] {
  return steps.filter(({ state }, position) => state !== (steps[position - 1]?.state ?? initial));
}

function outagesOf(initial: NeighborState, steps: readonly NeighborStep[]): Outage[] {
  const outages: Outage[] = [];
  let overByMs: number | null = null;
  for (let position = steps.length - 1; position >= 0; position--) {
    const { earliestMs, atMs, state, cause } = steps[position] as NeighborStep;
    if (state === 'symmetric') overByMs = atMs;
    else if ((steps[position - 1]?.state ?? initial) === 'symmetric' && cause !== null)
      outages.push({ lostMs: Math.ceil((earliestMs + atMs) / 2), earliestMs, latestMs: atMs, overByMs, cause });
  }
  return outages.reverse();
}
