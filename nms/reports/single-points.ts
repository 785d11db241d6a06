/** The routers and links without which some routers have no path to any seed, by one depth-first search (Tarjan). */
import { append } from '../../core/maps.ts';

export interface SinglePoint {
  /** The router, or the link's near and far end. */
  readonly routerIds: readonly number[];
  readonly cutOffCount: number;
  cutOff(limit: number): number[];
}

interface Visit {
  readonly id: number;
  readonly parent: Visit | undefined;
  /** Its place in the order of the search. Its subtree follows it there. */
  readonly position: number;
  /** The earliest position that its subtree has a link to, apart from its own link to its parent. */
  low: number;
  readonly unvisited: number[];
  /** The subtrees that only it connects, as ranges of positions. */
  readonly branches: [start: number, end: number][];
}

/** Stands for the NMS, which reaches every seed. */
const ROOT = -1;

export function singlePointsOf(
  links: readonly { readonly aId: number; readonly bId: number }[],
  seedIds: readonly number[],
): SinglePoint[] {
  const peers = new Map<number, number[]>();
  for (const { aId, bId } of [...links, ...[...new Set(seedIds)].map((id) => ({ aId: ROOT, bId: id }))]) {
    for (const [id, peerId] of [
      [aId, bId],
      [bId, aId],
    ] as const) {
      append(peers, id, peerId);
    }
  }
  const order: number[] = [];
  const positions = new Map<number, number>();
  const enter = (id: number, parent: Visit | undefined): Visit => {
    const position = order.push(id) - 1;
    positions.set(id, position);
    return { id, parent, position, low: position, unvisited: peers.get(id) ?? [], branches: [] };
  };
  const points: SinglePoint[] = [];
  const add = (routerIds: number[], branches: Visit['branches']): void => {
    points.push({
      routerIds,
      cutOffCount: branches.reduce((count, [start, end]) => count + end - start, 0),
      cutOff: (limit) =>
        branches.flatMap(([start, end]) => order.slice(start, Math.min(end, start + limit))).slice(0, limit),
    });
  };
  // A loop, since a chain of routers may be deeper than the stack.
  for (let visit: Visit | undefined = enter(ROOT, undefined); visit; ) {
    const parent: Visit | undefined = visit.parent;
    const peerId = visit.unvisited.pop();
    if (peerId !== undefined) {
      const position = positions.get(peerId);
      if (position === undefined) visit = enter(peerId, visit);
      else if (peerId !== parent?.id) visit.low = Math.min(visit.low, position);
      continue;
    }
    if (visit.branches.length > 0) add([visit.id], visit.branches);
    if (parent && parent.id !== ROOT) {
      parent.low = Math.min(parent.low, visit.low);
      if (visit.low >= parent.position) parent.branches.push([visit.position, order.length]);
      if (visit.low > parent.position) add([parent.id, visit.id], [[visit.position, order.length]]);
    }
    visit = parent;
  }
  return points.sort((a, b) => b.cutOffCount - a.cutOffCount);
}
