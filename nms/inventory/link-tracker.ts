import type { Context } from '../context.ts';
import type { LinkCondition, LinkRecord } from '../store/links.ts';

/**
 * Concludes each link's state from the evidence. What its ends say counts first, while they answer; what TCs advertise
 * counts only if neither does. A link that nobody vouches for is down.
 */
export class LinkTracker {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Returns the link, unless the two have never been known to have one. */
  settle(one: number, other: number): LinkRecord | undefined {
    const { links } = this.#context.store;
    if (one === other) return undefined;
    const [aId, bId] = one < other ? [one, other] : [other, one];
    const link = links.between(aId, bId);
    const seen = this.#conclude(aId, bId);
    if (!link) return seen.state === 'up' ? links.add(aId, bId, seen) : undefined;
    const condition: LinkCondition = {
      state: seen.state,
      sinceMs: seen.state === link.state ? link.sinceMs : Math.max(link.sinceMs, seen.sinceMs),
      aToBMetric: seen.aToBMetric ?? link.aToBMetric,
      bToAMetric: seen.bToAMetric ?? link.bToAMetric,
    };
    const same = (['state', 'aToBMetric', 'bToAMetric'] as const).every((key) => condition[key] === link[key]);
    if (!same) links.setCondition(link.id, condition);
    return { ...link, ...condition };
  }

  /** For when a router's word begins or ceases to count. */
  settleAround(routerId: number): void {
    const { sightings } = this.#context.store;
    for (const peerId of sightings.peersOf(routerId)) this.settle(routerId, peerId);
    for (const { fromId, toId } of sightings.advertisementsOf(routerId)) this.settle(fromId, toId);
  }

  #conclude(aId: number, bId: number): LinkCondition {
    const { store, clock } = this.#context;
    const ends = store.sightings.adjacenciesBetween(aId, bId).filter(({ routerState }) => routerState === 'up');
    if (ends.length > 0) {
      const [a, b] = [aId, bId].map((id) => ends.find(({ routerId }) => routerId === id));
      const deniers = ends.filter(({ state }) => state !== 'symmetric');
      return {
        state: deniers.length > 0 ? 'down' : 'up',
        sinceMs: Math.max(...(deniers.length > 0 ? deniers : ends).map(({ sinceMs }) => sinceMs)),
        // The receiving end is the one that sets a metric (RFC 7181 §6.1).
        aToBMetric: b?.inMetric ?? a?.outMetric ?? null,
        bToAMetric: a?.inMetric ?? b?.outMetric ?? null,
      };
    }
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
