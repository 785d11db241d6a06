import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { Store } from '../store/store.ts';

export function otherEnd({ aId, bId }: LinkRecord, id: number): number {
  return id === aId ? bId : aId;
}

/** The routers and links at one moment, those that are down included. */
export class Graph {
  readonly routers: ReadonlyMap<number, RouterRecord>;
  readonly #links = new Map<number, LinkRecord[]>();

  constructor(store: Store) {
    this.routers = new Map(store.routers.all().map((router) => [router.id, router]));
    for (const id of this.routers.keys()) this.#links.set(id, []);
    for (const link of store.links.all()) {
      this.#links.get(link.aId)?.push(link);
      this.#links.get(link.bId)?.push(link);
    }
  }

  router(id: number): RouterRecord {
    return this.routers.get(id) as RouterRecord;
  }

  linksOf(id: number): readonly LinkRecord[] {
    return this.#links.get(id) ?? [];
  }

  /** The roots, and all that lies beyond them over the links that pass. */
  reach(roots: Iterable<number>, passes: (link: LinkRecord, toId: number) => boolean): Set<number> {
    const reached = new Set(roots);
    for (const id of reached) {
      for (const link of this.linksOf(id)) {
        const toId = otherEnd(link, id);
        if (!reached.has(toId) && passes(link, toId)) reached.add(toId);
      }
    }
    return reached;
  }
}

/** Splits `items` so that two with a key in common are in one group. Groups and their items keep the given order. */
export function groupByOverlap<T>(items: readonly T[], keysOf: (item: T) => Iterable<number>): T[][] {
  const parents = items.map((_, position) => position);
  const rootOf = (position: number): number => {
    let root = position;
    while (parents[root] !== root) root = parents[root] as number;
    parents[position] = root;
    return root;
  };
  const owners = new Map<number, number>();
  items.forEach((item, position) => {
    for (const key of keysOf(item)) {
      parents[rootOf(position)] = rootOf(owners.get(key) ?? position);
      owners.set(key, position);
    }
  });
  const groups = new Map<number, T[]>();
  items.forEach((item, position) => {
    const root = rootOf(position);
    if (!groups.get(root)?.push(item)) groups.set(root, [item]);
  });
  return [...groups.values()];
}
