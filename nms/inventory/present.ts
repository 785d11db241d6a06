/** Routers and links as they are now, in the API's terms. */
import { scoreAt } from '../alerts/flap-score.ts';
import type { Cursor } from '../collect/collector.ts';
import type { Context } from '../context.ts';
import type { LinkDetail, Location, Neighbor, RouterDetail, RouterSummary, Status, TopologyLink } from '../http/api.ts';
import { iso, type TimeRange } from '../http/time.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

const POLLS_UNTIL_STALE = 3;
const MOST_STATES = 100;
const MOST_OUTAGES = 1000;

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
    historyFrom: iso(store.routers.firstFoundMs()),
    flap,
  };
}

export function summaryOf({ address, name, state, lastPollMs, problem, failure, goneMs }: RouterRecord): RouterSummary {
  return { address, name, state, lastPollAt: iso(lastPollMs), problem, failure, goneSince: iso(goneMs) };
}

export function detailOf(context: Context, router: RouterRecord, isSeed: boolean): RouterDetail {
  const { routers, entries, states } = context.store;
  const { id } = router;
  const cursor = routers.cursorOf<Cursor>(id);
  return {
    ...summaryOf(router),
    location: locationOf(router),
    startedAt: iso(router.startedMs),
    interfaces: routers.interfacesOf(id),
    neighbors: neighborsOf(context, router),
    addresses: routers.addressesOf(id),
    networks: routers.networksOf(id),
    isSeed,
    collection: cursor ? (cursor.records ? 'records' : 'counters') : null,
    lastNotifiedAt: iso(router.notifiedMs),
    overrides: entries.overridesOf(id),
    ownCredentials: entries.credentialsOf(id) !== undefined,
    states: states.ofRouter(id, MOST_STATES).map(({ atMs, state }) => ({ at: iso(atMs), state })),
  };
}

export function linkDetailOf(
  context: Context,
  link: LinkRecord,
  [source, target]: readonly [RouterRecord, RouterRecord],
  { fromMs, toMs }: TimeRange,
): LinkDetail {
  const [a, b] = source.id === link.aId ? [source, target] : [target, source];
  const outages = context.store.outages.between(link.id, fromMs, toMs, MOST_OUTAGES);
  return {
    source: summaryOf(source),
    target: summaryOf(target),
    ...propertiesOf(startingAt(source.id, link), flapScoreOf(context, link), isFlapping(context, link)),
    foundAt: iso(link.foundMs),
    flap: context.settings.flap,
    outages: outages.toReversed().map((outage) => ({
      lostAt: iso(outage.lostMs),
      earliestAt: iso(outage.earliestMs),
      latestAt: iso(outage.latestMs),
      backAt: iso(outage.overByMs),
      cause: outage.cause,
      seenBy: [outage.seenByA ? a.address : [], outage.seenByB ? b.address : []].flat(),
    })),
  };
}

/** The source is the link's `a`. */
export function propertiesOf(link: LinkRecord, flapScore: number, flapping: boolean): TopologyLink['properties'] {
  return {
    state: link.state,
    since: iso(link.sinceMs),
    sourceToTargetMetric: link.aToBMetric,
    targetToSourceMetric: link.bToAMetric,
    sourceToTargetQuality: link.aToBQuality,
    targetToSourceQuality: link.bToAQuality,
    sourceIsMpr: link.state === 'up' && link.aIsMpr === 1,
    targetIsMpr: link.state === 'up' && link.bIsMpr === 1,
    flapScore,
    flapping,
  };
}

export function flapScoreOf({ clock, settings }: Context, link: LinkRecord | undefined): number {
  return link?.score ? Math.round(scoreAt(link, clock.wallTime(), settings.flap)) : 0;
}

export function locationOf({ latitude, longitude }: RouterRecord): Location | undefined {
  return latitude === null || longitude === null ? undefined : { latitude, longitude };
}

function isFlapping({ store }: Context, link: LinkRecord | undefined): boolean {
  return link !== undefined && store.alerts.findOpen('neighbor-flapping', link.id) !== undefined;
}

/** In the router's own words while it answers, and otherwise as its links are known from others. */
function neighborsOf(context: Context, { id, state }: RouterRecord): Neighbor[] {
  const { routers, links, sightings } = context.store;
  const adjacencies = state === 'up' ? sightings.adjacenciesOf(id) : [];
  return sightings.peersOf(id).flatMap((peerId) => {
    const stored = links.between(id, peerId);
    const link = stored && startingAt(id, stored);
    const own = adjacencies.find(({ neighborId }) => neighborId === peerId);
    const [seen, peer] = [own ?? link, routers.byId(peerId)];
    if (!seen || !peer) return [];
    return {
      address: peer.address,
      name: peer.name,
      state: seen.state === 'up' ? 'symmetric' : seen.state,
      since: iso(seen.sinceMs),
      inMetric: own ? own.inMetric : (link?.bToAMetric ?? null),
      outMetric: own ? own.outMetric : (link?.aToBMetric ?? null),
      inQuality: own?.inQuality ?? null,
      outQuality: link?.aToBQuality ?? null,
      flapScore: flapScoreOf(context, link),
      flapping: isFlapping(context, link),
    };
  });
}

/** The link, turned so that the router is its `a`. */
function startingAt(routerId: number, link: LinkRecord): LinkRecord {
  if (routerId === link.aId) return link;
  return {
    ...link,
    aId: link.bId,
    bId: link.aId,
    aToBMetric: link.bToAMetric,
    bToAMetric: link.aToBMetric,
    aToBQuality: link.bToAQuality,
    bToAQuality: link.aToBQuality,
    aIsMpr: link.bIsMpr,
    bIsMpr: link.aIsMpr,
  };
}
