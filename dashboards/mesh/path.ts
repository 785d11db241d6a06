import { Heap } from '../../core/heap.ts';
import { type Link, metricFrom, otherEnd, type Router } from './mesh.ts';

export interface Hop {
  readonly link: Link;
  readonly to: Router;
  readonly metric: number;
  /** Whether the router before it has said so itself. */
  readonly isReported?: boolean;
}

export function hopOver(link: Link, from: Router): Hop {
  return { link, to: otherEnd(link, from), metric: metricFrom(link, from) ?? link.cost };
}

/** The cheapest way over the links that are up, by each one's metric in the direction of travel. */
export function cheapestPath(from: Router, to: Router, avoided?: ReadonlySet<Router>): Hop[] | undefined {
  const best = new Map<Router, { cost: number; hop?: Hop }>([[from, { cost: 0 }]]);
  const queue = new Heap<Router>();
  queue.push(from, 0);
  while (queue.size > 0) {
    const cost = queue.lowestPriority;
    const router = queue.pop() as Router;
    if (router === to) break;
    if (cost !== best.get(router)?.cost) continue;
    for (const link of router.links.filter(({ state }) => state === 'up')) {
      const hop = hopOver(link, router);
      if (avoided?.has(hop.to) || cost + hop.metric >= (best.get(hop.to)?.cost ?? Infinity)) continue;
      best.set(hop.to, { cost: cost + hop.metric, hop });
      queue.push(hop.to, cost + hop.metric);
    }
  }
  if (!best.has(to)) return undefined;
  const hops: Hop[] = [];
  for (let hop = best.get(to)?.hop; hop; hop = best.get(otherEnd(hop.link, hop.to))?.hop) hops.unshift(hop);
  return hops;
}
