/** Which parts of the mesh the NMS cannot reach, and where each is cut off. */
import type { LinkRecord } from '../../store/mesh/links.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { scoreAt } from '../flap-score.ts';
import { type Graph, otherEnd } from '../graph.ts';
import type { Tools } from './tools.ts';

export interface Cut {
  readonly link: LinkRecord;
  /** The end on the NMS's side. */
  readonly near: RouterRecord;
  readonly far: RouterRecord;
}

/** Routers that went dark together. It includes those without an agent, and those not yet found to be silent. */
export interface Region {
  /** The id of one of them. */
  readonly key: number;
  /** None if its links are up, and only its agents are silent. */
  readonly cuts: readonly Cut[];
}

/** In penalties: the score of a link that has just dropped for the second time. */
const SHAKY_ABOVE = 1.5;

export class Darkness {
  /** No router answers at all. */
  readonly isTotal: boolean;
  readonly #tools: Tools;
  readonly #graph: Graph;
  readonly #silent: ReadonlySet<number>;
  readonly #overdueBeforeMs: number;
  readonly #roots: readonly number[];
  readonly #lit: ReadonlySet<number>;
  readonly #regions = new Map<number, Region>();
  #steady: ReadonlySet<number> | undefined;

  constructor(tools: Tools, graph: Graph, silent: readonly RouterRecord[]) {
    const { store, settings, clock } = tools;
    this.#tools = tools;
    this.#graph = graph;
    this.#silent = new Set(silent.map(({ id }) => id));
    this.#overdueBeforeMs = clock.wallTime() - Math.max(settings.unreachableAfterMs, 1.5 * settings.pollIntervalMs);
    const seeds = settings.seeds.flatMap((seed) => store.routers.idOf(seed) ?? []);
    const isHeard = (id: number): boolean => graph.router(id).state === 'up' && !this.#isOverdue(id);
    const heardSeeds = seeds.filter(isHeard);
    const isAlive = ({ id, failure }: RouterRecord): boolean =>
      isHeard(id) || failure === 'wrong-key' || failure === 'unknown-user';
    this.isTotal = ![...graph.routers.values()].some(isAlive) && seeds.every((id) => graph.router(id).state !== 'up');
    this.#roots = this.isTotal ? [] : heardSeeds.length > 0 ? heardSeeds : seeds;
    this.#lit = graph.reach(this.#roots, ({ state }) => state === 'up');
  }

  regionOf(id: number): Region {
    const known = this.#regions.get(id);
    if (known) return known;
    const isLit = this.#lit.has(id);
    const members = this.#graph.reach([id], (link, toId) =>
      isLit
        ? this.#lit.has(toId) && this.#isOverdue(toId)
        : !this.#lit.has(toId) && this.#wasUp(link, [link.aId, link.bId]),
    );
    const cuts = isLit ? [] : this.#cutsOf(members);
    const region = { key: id, cuts };
    for (const member of members) this.#regions.set(member, region);
    return region;
  }

  /** The links that keep dropping and that the NMS cannot do without to reach the router. */
  shakyLinksBefore(id: number): LinkRecord[] {
    this.#steady ??= this.#graph.reach(this.#roots, (link) => link.state === 'up' && !this.#isShaky(link));
    const steady = this.#steady;
    if (steady.has(id)) return [];
    const { lastPollMs } = this.#graph.router(id);
    const members = this.#graph.reach([id], (link, toId) => {
      const isGone = link.state === 'down' && link.sinceMs < (lastPollMs ?? 0) && !this.#isShaky(link);
      // A router that is being heard shows that the way works up to there.
      return !steady.has(toId) && !isGone && this.#isOverdue(toId);
    });
    return [...members].flatMap((member) => this.#graph.linksOf(member)).filter((link) => this.#isShaky(link));
  }

  #isShaky(link: LinkRecord): boolean {
    const { store, settings, clock } = this.#tools;
    return (
      scoreAt(link, clock.wallTime(), settings.flap) > SHAKY_ABOVE * settings.flap.penalty ||
      [link.aId, link.bId].some((id) => store.alerts.findOpen('unstable-router', id))
    );
  }

  #isOverdue(id: number): boolean {
    return this.#silent.has(id) || (this.#graph.router(id).lastPollMs ?? 0) <= this.#overdueBeforeMs;
  }

  /** A link that was down while these routers still answered is not why they stopped. */
  #wasUp({ state, sinceMs }: LinkRecord, ids: readonly number[]): boolean {
    return state === 'up' || ids.every((id) => sinceMs >= (this.#graph.router(id).lastPollMs ?? 0));
  }

  #cutsOf(members: ReadonlySet<number>): Cut[] {
    const graph = this.#graph;
    // For an end without an agent, the first to fall silent tells which links were down long before.
    const darkMs = Math.min(...[...members].map((id) => graph.router(id).lastPollMs ?? Infinity));
    return [...members].flatMap((id) =>
      graph
        .linksOf(id)
        .filter((link) => !members.has(otherEnd(link, id)) && link.sinceMs >= (graph.router(id).lastPollMs ?? darkMs))
        .map((link) => ({ link, near: graph.router(otherEnd(link, id)), far: graph.router(id) })),
    );
  }
}
