import { Heap } from '../../core/heap.ts';
import { append } from '../../core/maps.ts';

export interface Edge {
  readonly fromId: number;
  readonly toId: number;
  readonly metric: number | null;
}

/** The metric of the shortest path from `rootId` to each node that has one. An edge of unknown metric counts 1. */
export function distancesFrom(rootId: number, lists: readonly (readonly Edge[])[]): Map<number, number> {
  const outgoing = new Map<number, Edge[]>();
  for (const edges of lists) {
    for (const edge of edges) append(outgoing, edge.fromId, edge);
  }
  const distances = new Map<number, number>();
  const queue = new Heap<number>();
  queue.push(rootId, 0);
  while (queue.lowestPriority < Infinity) {
    const distance = queue.lowestPriority;
    const id = queue.pop() as number;
    if (distances.has(id)) continue;
    distances.set(id, distance);
    for (const { toId, metric } of outgoing.get(id) ?? []) {
      if (!distances.has(toId)) queue.push(toId, distance + (metric ?? 1));
    }
  }
  return distances;
}
