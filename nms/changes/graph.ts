import { append } from '../../core/maps.ts';
import type { Context } from '../context.ts';
import type { LinkRecord } from '../store/mesh/links.ts';

/** Each router's neighbors, by id. */
export type Graph = ReadonlyMap<number, readonly number[]>;

export function graphOf(links: readonly Pick<LinkRecord, 'aId' | 'bId'>[]): Graph {
  const graph = new Map<number, number[]>();
  for (const { aId, bId } of links) {
    append(graph, aId, bId);
    append(graph, bId, aId);
  }
  return graph;
}

/** The routers that can be reached from `starts` without passing `avoided`, nearest first. */
export function hopsFrom(graph: Graph, starts: readonly number[], avoided?: number): Map<number, number> {
  const hops = new Map(starts.filter((id) => id !== avoided).map((id) => [id, 0]));
  for (const [id, count] of hops) {
    for (const next of graph.get(id) ?? []) if (next !== avoided && !hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}

/** For each router that has a link, the lowest id in its connected component. */
export function componentsOf(graph: Graph): Map<number, number> {
  const components = new Map<number, number>();
  for (const first of [...graph.keys()].sort((a, b) => a - b)) {
    if (!components.has(first)) for (const id of hopsFrom(graph, [first]).keys()) components.set(id, first);
  }
  return components;
}

export function seedIds({ settings, store }: Context): number[] {
  return settings.seeds.flatMap((address) => store.routers.idOf(address) ?? []);
}
