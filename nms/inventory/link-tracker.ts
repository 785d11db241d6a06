import { Signal } from '../../core/signal.ts';
import type { Context } from '../context.ts';
import type { LinkCondition, LinkRecord } from '../store/mesh/links.ts';
import type { Adjacency } from '../store/mesh/sightings.ts';

/**
 * Concludes each link's state from the evidence. What its ends say counts first, while they answer; what TCs advertise
 * counts only if neither does. A link that nobody vouches for is down.
 */
export class LinkTracker {
  /** A link has come up or gone down. */
  readonly changed = new Signal<[link: LinkRecord]>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The link between two routers that are known to have been linked at `atMs`. */
  ensure(one: number, other: number, atMs: number): LinkRecord {
    const { links, states } = this.#context.store;
    const known = links.between(one, other);
    if (known) return known;
    const link = links.add(one, other, atMs);
    states.addForLink(link.id, atMs, 'up');
    this.changed.emit(link);
    return link;
  }

  /** `interrupted`: it was lost meanwhile, even if it is now as it was before. */
  settle(one: number, other: number, interrupted = false): void {
    const { links, sightings, states } = this.#context.store;
    const [aId, bId] = one < other ? [one, other] : [other, one];
    const ends = sightings.adjacenciesBetween(aId, bId).filter(({ routerState }) => routerState === 'up');
    const seen = ends.length > 0 ? fromEnds(aId, ends) : this.#fromAdvertisements(aId, bId);
    // The ends are polled at different times, so on a bad link they may never be found to agree.
    const vouched = seen.state === 'up' || ends.some(({ state }) => state === 'symmetric');
    const link = vouched ? this.ensure(aId, bId, seen.sinceMs) : links.between(aId, bId);
    if (!link) return;
    const condition: LinkCondition = {
      ...seen,
      sinceMs: seen.state === link.state && !interrupted ? link.sinceMs : Math.max(link.sinceMs, seen.sinceMs),
      aToBMetric: seen.aToBMetric ?? link.aToBMetric,
      bToAMetric: seen.bToAMetric ?? link.bToAMetric,
    };
    const keys = Object.keys(condition) as (keyof LinkCondition)[];
    if (keys.some((key) => condition[key] !== link[key])) links.setCondition(link.id, condition);
    if (condition.state === link.state) return;
    states.addForLink(link.id, condition.sinceMs, condition.state);
    this.changed.emit({ ...link, ...condition });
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
    const [a, b] = [aId, bId].map((id) => advertised.find(({ fromId }) => fromId === id));
    return {
      state: advertised.length > 0 ? 'up' : 'down',
      sinceMs: clock.wallTime(),
      aToBMetric: a?.metric ?? b?.reverseMetric ?? null,
      bToAMetric: b?.metric ?? a?.reverseMetric ?? null,
      aToBQuality: null,
      bToAQuality: null,
      // A router advertises the neighbors that have chosen it.
      aIsMpr: Number(a !== undefined),
      bIsMpr: Number(b !== undefined),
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
    aToBQuality: b?.inQuality ?? null,
    bToAQuality: a?.inQuality ?? null,
    aIsMpr: b?.isMpr ?? a?.isSelector ?? 0,
    bIsMpr: a?.isMpr ?? b?.isSelector ?? 0,
  };
}
