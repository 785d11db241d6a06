import type { Context } from '../context.ts';
import type { LinkCondition } from '../store/mesh/links.ts';
import type { Adjacency } from '../store/mesh/sightings.ts';

/**
 * Concludes each link's state from the evidence. What its ends say counts first, while they answer; what TCs advertise
 * counts only if neither does. A link that nobody vouches for is down.
 */
export class LinkTracker {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** `interrupted`: it was lost meanwhile, even if it is now as it was before. */
  settle(one: number, other: number, interrupted = false): void {
    const { links, sightings } = this.#context.store;
    const [aId, bId] = one < other ? [one, other] : [other, one];
    const link = links.between(aId, bId);
    const ends = sightings.adjacenciesBetween(aId, bId).filter(({ routerState }) => routerState === 'up');
    const seen = ends.length > 0 ? fromEnds(aId, ends) : this.#fromAdvertisements(aId, bId);
    if (!link) {
      // The ends are polled at different times, so on a bad link they may never be found to agree.
      if (seen.state === 'up' || ends.some(({ state }) => state === 'symmetric')) links.add(aId, bId, seen);
      return;
    }
    const condition: LinkCondition = {
      state: seen.state,
      sinceMs: seen.state === link.state && !interrupted ? link.sinceMs : Math.max(link.sinceMs, seen.sinceMs),
      aToBMetric: seen.aToBMetric ?? link.aToBMetric,
      bToAMetric: seen.bToAMetric ?? link.bToAMetric,
    };
    const same = (['state', 'sinceMs', 'aToBMetric', 'bToAMetric'] as const).every(
      (key) => condition[key] === link[key],
    );
    if (!same) links.setCondition(link.id, condition);
  }

  /** For when a router's word begins or ceases to count. */
  settleAround(routerId: number): void {
    const { sightings } = this.#context.store;
    for (const peerId of sightings.peersOf(routerId)) this.settle(routerId, peerId);
    for (const { fromId, toId } of sightings.advertisementsOf(routerId)) this.settle(fromId, toId);
  }

  #fromAdvertisements(aId: number, bId: number): LinkCondition {
    const { store, clock } = this.#context;
    const advertised = store.sightings.advertisementsBetween(aId, bId);
    const metricFrom = (id: number): number | null => advertised.find(({ fromId }) => fromId === id)?.metric ?? null;
    return {
      state: advertised.length > 0 ? 'up' : 'down',
      sinceMs: clock.wallTime(),
      aToBMetric: metricFrom(aId),
      bToAMetric: metricFrom(bId),
    };
  }
}

function fromEnds(aId: number, ends: readonly Adjacency[]): LinkCondition {
  const a = ends.find(({ routerId }) => routerId === aId);
  const b = ends.find(({ neighborId }) => neighborId === aId);
  const deniers = ends.filter(({ state }) => state !== 'symmetric');
  return {
    state: deniers.length > 0 ? 'down' : 'up',
    sinceMs: Math.max(...(deniers.length > 0 ? deniers : ends).map(({ sinceMs }) => sinceMs)),
    // The receiving end is the one that sets a metric.
    aToBMetric: b?.inMetric ?? a?.outMetric ?? null,
    bToAMetric: a?.inMetric ?? b?.outMetric ?? null,
  };
}
