/** The mesh as it is now, in the API's terms. */
import { scoreAt } from '../alerts/flap-score.ts';
import type { Context } from '../context.ts';
import type { Location, Neighbor, RouterDetail, RouterSummary, Status, Topology, TopologyLink } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

/** RFC 7181's MAXIMUM_METRIC: NetJSON needs a cost even where none is known. */
const UNKNOWN_COST = 16_776_960;

const POLLS_UNTIL_STALE = 3;

export function statusOf({ store, clock, settings }: Context, simulated: boolean): Status {
  const { pollIntervalMs, snmpTimeoutMs, snmpRetries, flap } = settings;
  const nowMs = clock.wallTime();
  const lastPollMs = store.routers.lastPollMs();
  const patienceMs = POLLS_UNTIL_STALE * pollIntervalMs + snmpTimeoutMs * (snmpRetries + 1);
  return {
    simulated,
    now: iso(nowMs),
    pollIntervalMs,
    lastPollAt: iso(lastPollMs),
    stale: lastPollMs !== null && nowMs - lastPollMs > patienceMs,
    routers: store.routers.countByState(),
    links: store.links.countByState(),
    openAlerts: store.alerts.countOpen(),
    flap: { openAbove: flap.openAbove, clearBelow: flap.clearBelow },
  };
}

export function topologyOf(context: Context, which: 'up' | 'all'): Topology {
  const { store } = context;
  const routers = store.routers.all();
  const addresses = new Map(routers.map(({ id, address }) => [id, address]));
  const flapping = new Set(store.alerts.allOpen('neighbor-flapping').map(({ subjectId }) => subjectId));
  const present = (link: LinkRecord): TopologyLink => ({
    source: addresses.get(link.aId) as string,
    target: addresses.get(link.bId) as string,
    cost: Math.max(link.aToBMetric ?? 0, link.bToAMetric ?? 0) || UNKNOWN_COST,
    properties: {
      state: link.state,
      since: iso(link.sinceMs),
      sourceToTargetMetric: link.aToBMetric,
      targetToSourceMetric: link.bToAMetric,
      flapScore: flapScoreOf(context, link),
      flapping: flapping.has(link.id),
    },
  });
  return {
    type: 'NetworkGraph',
    protocol: 'OLSR',
    version: '2',
    metric: 'link metric',
    nodes: routers.map((router) => ({
      id: router.address,
      label: router.name,
      properties: { state: router.state, location: locationOf(router) },
    })),
    links: store.links
      .all()
      .filter(({ state }) => which === 'all' || state === 'up')
      .map(present),
  };
}

export function summaryOf({ address, name, state, lastPollMs, problem }: RouterRecord): RouterSummary {
  return { address, name, state, lastPollAt: iso(lastPollMs), problem };
}

export function detailOf(context: Context, router: RouterRecord): RouterDetail {
  return {
    ...summaryOf(router),
    location: locationOf(router),
    startedAt: iso(router.startedMs),
    interfaces: context.store.routers.interfacesOf(router.id),
    neighbors: neighborsOf(context, router),
  };
}

export function flapScoreOf({ clock, settings }: Context, link: LinkRecord | undefined): number {
  return link ? Math.round(scoreAt(link, clock.wallTime(), settings.flap)) : 0;
}

/** In the router's own words while it answers, and otherwise as its links are known from others. */
function neighborsOf(context: Context, { id, state }: RouterRecord): Neighbor[] {
  const { routers, links, sightings, alerts } = context.store;
  const own = new Map(sightings.adjacenciesOf(id).map((adjacency) => [adjacency.neighborId, adjacency]));
  return sightings.peersOf(id).flatMap((peerId) => {
    const link = links.between(id, peerId);
    const seen = (state === 'up' ? own.get(peerId) : undefined) ?? (link && seenFrom(id, link));
    const peer = routers.byId(peerId);
    if (!seen || !peer) return [];
    return {
      address: peer.address,
      name: peer.name,
      state: seen.state,
      since: iso(seen.sinceMs),
      inMetric: seen.inMetric,
      outMetric: seen.outMetric,
      flapScore: flapScoreOf(context, link),
      flapping: link !== undefined && alerts.findOpen('neighbor-flapping', link.id) !== undefined,
    };
  });
}

function seenFrom(
  id: number,
  link: LinkRecord,
): Pick<Neighbor, 'state' | 'inMetric' | 'outMetric'> & { sinceMs: number } {
  const [outMetric, inMetric] =
    id === link.aId ? [link.aToBMetric, link.bToAMetric] : [link.bToAMetric, link.aToBMetric];
  return { state: link.state === 'up' ? 'symmetric' : 'down', sinceMs: link.sinceMs, inMetric, outMetric };
}

function locationOf({ latitude, longitude }: RouterRecord): Location | undefined {
  return latitude === null || longitude === null ? undefined : { latitude, longitude };
}
