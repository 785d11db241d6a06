import { Heap } from '../../core/heap.ts';

export interface Edge<Node> {
  readonly from: Node;
  readonly to: Node;
  readonly metric: number | null;
}

/** The metric of the shortest path from `root` to each node that has one. An edge of unknown metric counts 1. */
export function distancesFrom<Node>(root: Node, edges: readonly Edge<Node>[]): Map<Node, number> {
  const outgoing = new Map<Node, Edge<Node>[]>();
  for (const edge of edges) {
    if (!outgoing.get(edge.from)?.push(edge)) outgoing.set(edge.from, [edge]);
  }
  const distances = new Map<Node, number>();
  const queue = new Heap<Node>();
  queue.push(root, 0);
  while (queue.lowestPriority < Infinity) {
    const distance = queue.lowestPriority;
    const node = queue.pop() as Node;
    if (distances.has(node)) continue;
    distances.set(node, distance);
    for (const { to, metric } of outgoing.get(node) ?? []) {
      if (!distances.has(to)) queue.push(to, distance + (metric ?? 1));
    }
  }
  return distances;
}
