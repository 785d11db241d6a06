/** The mesh as a NetJSON NetworkGraph: as it is, or as it was. */
import { memoryMs, replay, scoreAt } from '../alerts/flap-score.ts';
import type { Context } from '../context.ts';
import type { Topology, TopologyLink, TopologyNode } from '../http/api.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { flapScoreOf, locationOf, propertiesOf } from './present.ts';

/** RFC 7181's MAXIMUM_METRIC: NetJSON needs a cost even where none is known. */
const UNKNOWN_COST = 16_776_960;

/** Besides 0.0.0.0/0 and ::/0, gateways announce their halves, or 2000::/3. */
const DEFAULT_ROUTE = /\/[0-3]$/;

interface Picture {
  readonly routers: readonly RouterRecord[];
  readonly links: readonly LinkRecord[];
  describe(link: LinkRecord): TopologyLink['properties'];
}

export function topologyOf(context: Context, which: 'up' | 'all', atMs?: number): Topology {
  const { routers, links, describe } = atMs === undefined ? pictureNow(context) : pictureAt(context, atMs);
  const addresses = new Map(routers.map(({ id, address }) => [id, address]));
  const working = links.filter(({ state }) => state === 'up');
  return {
    type: 'NetworkGraph',
    protocol: 'OLSR',
    version: '2',
    metric: 'link metric',
    nodes: nodesOf(context, routers, working),
    links: (which === 'up' ? working : links).map((link) => ({
      source: addresses.get(link.aId) as string,
      target: addresses.get(link.bId) as string,
      cost: Math.max(link.aToBMetric ?? 0, link.bToAMetric ?? 0) || UNKNOWN_COST,
      properties: describe(link),
    })),
  };
}

/** Flap scores decay with nothing being stored, by under half a percent in this time. */
const FRESH_MS = 5000;

/** Every open page asks for the present mesh after each change, so it is worked out once for all of them. */
export class TopologyCache {
  readonly #context: Context;
  readonly #kept = new Map<string, { readonly key: string; readonly json: string }>();

  constructor(context: Context) {
    this.#context = context;
  }

  json(which: 'up' | 'all'): string {
    const { store, clock } = this.#context;
    const flapping = store.alerts.allOpen('neighbor-flapping').map(({ subjectId }) => subjectId);
    const key = `${store.revisions.ofMesh()} ${Math.floor(clock.wallTime() / FRESH_MS)} ${flapping}`;
    const kept = this.#kept.get(which);
    if (kept?.key === key) return kept.json;
    const json = JSON.stringify(topologyOf(this.#context, which));
    this.#kept.set(which, { key, json });
    return json;
  }
}

function pictureNow(context: Context): Picture {
  const { routers, links, alerts } = context.store;
  const flapping = new Set(alerts.allOpen('neighbor-flapping').map(({ subjectId }) => subjectId));
  return {
    routers: routers.all(),
    links: links.all(),
    describe: (link) => propertiesOf(link, flapScoreOf(context, link), flapping.has(link.id)),
  };
}

function pictureAt({ store, settings: { flap } }: Context, atMs: number): Picture {
  const states = store.states.routersAt(atMs);
  const conditions = new Map(store.states.linksAt(atMs).map((past) => [past.id, past]));
  return {
    routers: store.routers.all().flatMap((router) => {
      const state = states.get(router.id);
      return state ? { ...router, state: state === 'gone' ? 'unmanaged' : state } : [];
    }),
    links: store.links
      .all()
      .filter(({ id, aId, bId }) => conditions.has(id) && states.has(aId) && states.has(bId))
      .map((link) => ({ ...link, ...conditions.get(link.id) })),
    describe(link) {
      const sinceMs = atMs - memoryMs(flap);
      const outages = link.scoredMs < sinceMs ? [] : store.outages.between(link.id, sinceMs, atMs);
      const result = replay(
        outages.map(({ lostMs }) => lostMs),
        flap,
      );
      const score = outages.length > 0 ? scoreAt(result, atMs, flap) : 0;
      return propertiesOf(link, Math.round(score), result.flapping && score >= flap.clearBelow);
    },
  };
}

function nodesOf({ store }: Context, routers: readonly RouterRecord[], links: readonly LinkRecord[]): TopologyNode[] {
  const networks = store.routers.allNetworks();
  const joined = joinedToAnswering(routers, links);
  const mprs = new Set<number>();
  for (const { aId, bId, aIsMpr, bIsMpr } of links) {
    if (aIsMpr) mprs.add(aId);
    if (bIsMpr) mprs.add(bId);
  }
  return routers.map((router) => ({
    id: router.address,
    label: router.name,
    properties: {
      state: router.state,
      location: locationOf(router),
      gateway: networks.get(router.id)?.some((network) => DEFAULT_ROUTE.test(network)) || undefined,
      mpr: mprs.has(router.id) || undefined,
      cutOff: !joined.has(router.id) || undefined,
    },
  }));
}

function joinedToAnswering(routers: readonly RouterRecord[], links: readonly LinkRecord[]): Set<number> {
  const peers = new Map(routers.map(({ id }) => [id, [] as number[]]));
  for (const { aId, bId } of links) {
    peers.get(aId)?.push(bId);
    peers.get(bId)?.push(aId);
  }
  const joined = new Set(routers.filter(({ state }) => state === 'up').map(({ id }) => id));
  for (const id of joined) for (const peerId of peers.get(id) ?? []) joined.add(peerId);
  return joined;
}
