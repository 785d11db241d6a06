/** The mesh as a NetJSON NetworkGraph: as it is, or as it was. */
import { memoryMs, replay, scoreAt } from '../alerts/flap-score.ts';
import type { Context } from '../context.ts';
import type { Topology, TopologyLink, TopologyNode } from '../http/api.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { Fragments, jsonOf, type Pieces, pieceOf } from './fragments.ts';
import { locationOf, propertiesOf } from './present.ts';

/** RFC 7181's MAXIMUM_METRIC: NetJSON needs a cost even where none is known. */
const UNKNOWN_COST = 16_776_960;

/** Besides 0.0.0.0/0 and ::/0, gateways announce their halves, or 2000::/3. */
const DEFAULT_ROUTE = /\/[0-3]$/;

const HEADING: Omit<Topology, 'nodes' | 'links'> = {
  type: 'NetworkGraph',
  protocol: 'OLSR',
  version: '2',
  metric: 'link metric',
};

/** Flap scores decay with nothing being stored, by under half a percent in this time. */
const FRESH_MS = 5000;

/**
 * In a large mesh the pieces take turns at having their scores decay, or each picture would be new throughout. With
 * 20,000 links, a round takes 40 s, in which a score loses 3%.
 */
const ROUND_MS_PER_LINK = 2;
const TURN_MS = 500;

type Which = 'up' | 'all';

interface Picture {
  readonly routers: readonly RouterRecord[];
  readonly links: readonly LinkRecord[];
  readonly networks: ReadonlyMap<number, readonly string[]>;
  flapOf(link: LinkRecord): { readonly score: number; readonly flapping: boolean };
}

/** Gives the graph as JSON. */
export class Topologies {
  readonly #context: Context;
  readonly #kept = new Map<Which, { readonly key: string; readonly json: Pieces }>();
  readonly #drawings = { up: new Drawing('up'), all: new Drawing('all') };

  constructor(context: Context) {
    this.#context = context;
  }

  /** Every open page asks for the present mesh after each change, so it is worked out once for all of them. */
  now(which: Which): Pieces {
    const { store, clock } = this.#context;
    const flapping = store.alerts.allOpen('neighbor-flapping').map(({ subjectId }) => subjectId);
    const key = `${store.revisions.ofMesh()} ${Math.floor(clock.wallTime() / FRESH_MS)} ${flapping}`;
    const kept = this.#kept.get(which);
    if (kept?.key === key) return kept.json;
    const json = this.#drawings[which].draw(pictureNow(this.#context, new Set(flapping)));
    this.#kept.set(which, { key, json });
    return json;
  }

  at(atMs: number, which: Which): Pieces {
    return new Drawing(which).draw(pictureAt(this.#context, atMs));
  }
}

/** Draws one picture after another, and of each only what differs from the last. */
class Drawing {
  readonly #which: Which;
  readonly #nodes = new Fragments<RouterRecord>();
  #links = new Fragments<LinkRecord>();
  /** By router id. */
  #addresses: string[] = [];

  constructor(which: Which) {
    this.#which = which;
  }

  draw(picture: Picture): Pieces {
    const { routers, links, flapOf } = picture;
    const addresses: string[] = [];
    for (const { id, address } of routers) addresses[id] = address;
    if (routers.some(({ id, address }) => (this.#addresses[id] ?? address) !== address)) this.#links = new Fragments();
    this.#addresses = addresses;
    const present = (link: LinkRecord): TopologyLink => {
      const { score, flapping } = flapOf(link);
      return {
        source: addresses[link.aId] as string,
        target: addresses[link.bId] as string,
        cost: Math.max(link.aToBMetric ?? 0, link.bToAMetric ?? 0) || UNKNOWN_COST,
        properties: propertiesOf(link, score, flapping),
      };
    };
    const stateOf = (link: LinkRecord): number => {
      const { score, flapping } = flapOf(link);
      return 2 * score + Number(flapping);
    };
    const working = links.filter(({ state }) => state === 'up');
    const lines = this.#links.of(this.#which === 'up' ? working : links, present, stateOf);
    return jsonOf(HEADING, { nodes: this.#drawNodes(picture, working), links: lines });
  }

  #drawNodes({ routers, networks }: Picture, working: readonly LinkRecord[]): Pieces {
    const apart = apartFromAnswering(routers, working);
    const mprs = new Set<number>();
    for (const { aId, bId, aIsMpr, bIsMpr } of working) {
      if (aIsMpr) mprs.add(aId);
      if (bIsMpr) mprs.add(bId);
    }
    const isGateway = (id: number): boolean => networks.get(id)?.some((own) => DEFAULT_ROUTE.test(own)) ?? false;
    const present = (router: RouterRecord): TopologyNode => ({
      id: router.address,
      label: router.name,
      properties: {
        state: router.state,
        location: locationOf(router),
        gateway: isGateway(router.id) || undefined,
        mpr: mprs.has(router.id) || undefined,
        cutOff: apart.has(router.id) || undefined,
      },
    });
    return this.#nodes.of(
      routers,
      present,
      ({ id }) => (isGateway(id) ? 4 : 0) + (mprs.has(id) ? 2 : 0) + (apart.has(id) ? 1 : 0),
    );
  }
}

function pictureNow({ store, clock, settings }: Context, flapping: ReadonlySet<number>): Picture {
  const nowMs = clock.wallTime();
  const links = store.links.all();
  const roundMs = links.length * ROUND_MS_PER_LINK;
  const lastTurnMs = ({ id }: LinkRecord): number => nowMs - ((nowMs + pieceOf(id) * TURN_MS) % roundMs);
  return {
    routers: store.routers.all(),
    links,
    networks: store.routers.allNetworks(),
    flapOf: (link) => ({
      score: link.score && Math.round(scoreAt(link, lastTurnMs(link), settings.flap)),
      flapping: flapping.has(link.id),
    }),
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
    networks: store.routers.allNetworks(),
    flapOf(link) {
      const sinceMs = atMs - memoryMs(flap);
      const outages = link.scoredMs < sinceMs ? [] : store.outages.between(link.id, sinceMs, atMs);
      const result = replay(
        outages.map(({ lostMs }) => lostMs),
        flap,
      );
      const score = outages.length > 0 ? scoreAt(result, atMs, flap) : 0;
      return { score: Math.round(score), flapping: result.flapping && score >= flap.clearBelow };
    },
  };
}

/** The routers to which no links lead from one that answers. */
function apartFromAnswering(
  routers: readonly RouterRecord[],
  links: readonly LinkRecord[],
): ReadonlyMap<number, unknown> {
  const apart = new Map(routers.filter(({ state }) => state !== 'up').map(({ id }) => [id, [] as number[]]));
  for (const { aId, bId } of links) {
    apart.get(aId)?.push(bId);
    apart.get(bId)?.push(aId);
  }
  const joined = new Set([...apart].filter(([, peers]) => peers.some((id) => !apart.has(id))).map(([id]) => id));
  for (const id of joined) {
    for (const peerId of apart.get(id) ?? []) joined.add(peerId);
    apart.delete(id);
  }
  return apart;
}
