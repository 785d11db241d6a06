import { append } from '../../core/maps.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { Store } from '../store/store.ts';

export function otherEnd({ aId, bId }: LinkRecord, id: number): number {
  return id === aId ? bId : aId;
}

/** The routers and links at one moment, those that are down included. */
export class Graph {
  readonly routers: ReadonlyMap<number, RouterRecord>;
  /** By router id. */
  readonly #links: LinkRecord[][] = [];

  constructor(store: Store) {
    const routers = new Map<number, RouterRecord>();
    for (const router of store.routers.all()) routers.set(router.id, router);
    this.routers = routers;
    const add = (id: number, link: LinkRecord): void => {
      const own = this.#links[id];
      if (own) own.push(link);
      else this.#links[id] = [link];
    };
    for (const link of store.links.all()) {
      add(link.aId, link);
      add(link.bId, link);
    }
  }

  router(id: number): RouterRecord {
    return this.routers.get(id) as RouterRecord;
  }

  linksOf(id: number): readonly LinkRecord[] {
    return this.#links[id] ?? [];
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
    append(groups, root, item);
  });
  return [...groups.values()];
}
