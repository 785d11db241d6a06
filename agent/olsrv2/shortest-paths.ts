/**
 * A shortest-path tree that is repaired, not rebuilt (Herberg's thesis, chapter 8). Changes to edges are collected.
 * `update` then cuts off the subtrees that hung on an edge that went or got worse, and runs Dijkstra's algorithm from
 * their rim and from the edges that are new or better. Among paths of equal metric, the one with fewer hops wins.
 */
import { Heap } from '../../core/heap.ts';

/** An edge without `from` leaves the root. */
export interface Edge<K> {
  readonly from: K | undefined;
  readonly to: K;
  readonly metric: number;
}

export interface Path<K> {
  readonly metric: number;
  readonly hops: number;
  /** The edge by which the path leaves the root; undefined if there is no path. */
  readonly first: Edge<K> | undefined;
}

class Vertex<K> implements Path<K> {
  readonly key: K;
  readonly incoming: Edge<K>[] = [];
  readonly outgoing: Edge<K>[] = [];
  metric = Infinity;
  hops = 0;
  first: Edge<K> | undefined = undefined;
  last: Edge<K> | undefined = undefined;

  constructor(key: K) {
    this.key = key;
  }

  get priority(): number {
    return this.metric + this.hops / 65_536;
  }
}

const ROOT = { metric: 0, hops: 0, first: undefined } as const;

export class ShortestPaths<K> {
  readonly #vertices = new Map<K, Vertex<K>>();
  readonly #heap = new Heap<Vertex<K>>();
  readonly #offered = new Set<Edge<K>>();
  #orphans: Vertex<K>[] = [];

  /** As of the last `update`. Undefined if there is none. */
  pathTo(key: K): Path<K> | undefined {
    const vertex = this.#vertices.get(key);
    return vertex?.first && vertex;
  }

  add(edge: Edge<K>): void {
    if (edge.from !== undefined) this.#vertex(edge.from).outgoing.push(edge);
    this.#vertex(edge.to).incoming.push(edge);
    this.#offered.add(edge);
  }

  remove(edge: Edge<K>): void {
    this.#offered.delete(edge);
    const to = this.#vertex(edge.to);
    if (to.last === edge) this.#orphans.push(to);
    this.#unlink(to, to.incoming, edge);
    if (edge.from === undefined) return;
    const from = this.#vertex(edge.from);
    this.#unlink(from, from.outgoing, edge);
  }

  /** To be called when an edge's metric has changed. */
  reweigh(edge: Edge<K>): void {
    const to = this.#vertex(edge.to);
    if (to.last === edge) this.#orphans.push(to);
    this.#offered.add(edge);
  }

  /** Calls `touched`, possibly more than once, for each vertex whose path may have changed. */
  update(touched: (key: K) => void): void {
    const cut = this.#cutSubtrees();
    for (const vertex of cut) {
      touched(vertex.key);
      for (const edge of vertex.incoming) this.#relax(edge);
    }
    for (const edge of this.#offered) this.#relax(edge);
    this.#offered.clear();
    while (this.#heap.size > 0) {
      const priority = this.#heap.lowestPriority;
      const vertex = this.#heap.pop() as Vertex<K>;
      if (vertex.priority !== priority) continue;
      touched(vertex.key);
      for (const edge of vertex.outgoing) this.#relax(edge, vertex);
    }
  }

  #cutSubtrees(): Vertex<K>[] {
    const cut: Vertex<K>[] = [];
    const stack = this.#orphans;
    this.#orphans = [];
    for (let vertex = stack.pop(); vertex; vertex = stack.pop()) {
      if (!vertex.last) continue;
      vertex.metric = Infinity;
      vertex.first = vertex.last = undefined;
      cut.push(vertex);
      for (const edge of vertex.outgoing) {
        const child = this.#vertex(edge.to);
        if (child.last === edge) stack.push(child);
      }
    }
    return cut;
  }

  #relax(edge: Edge<K>, from: Path<K> = edge.from === undefined ? ROOT : this.#vertex(edge.from)): void {
    const metric = from.metric + edge.metric;
    if (metric === Infinity) return;
    const to = this.#vertex(edge.to);
    if (metric > to.metric || (metric === to.metric && from.hops + 1 >= to.hops)) return;
    to.metric = metric;
    to.hops = from.hops + 1;
    to.first = from.first ?? edge;
    to.last = edge;
    this.#heap.push(to, to.priority);
  }

  #vertex(key: K): Vertex<K> {
    let vertex = this.#vertices.get(key);
    if (!vertex) {
      vertex = new Vertex(key);
      this.#vertices.set(key, vertex);
    }
    return vertex;
  }

  #unlink(vertex: Vertex<K>, edges: Edge<K>[], edge: Edge<K>): void {
    removeFrom(edges, edge);
    if (vertex.incoming.length + vertex.outgoing.length === 0) this.#vertices.delete(vertex.key);
  }
}

/** The order of the list is not kept. */
export function removeFrom<T>(list: T[], item: T): void {
  const position = list.lastIndexOf(item);
  if (position < 0) return;
  const last = list.pop() as T;
  if (position < list.length) list[position] = last;
}
