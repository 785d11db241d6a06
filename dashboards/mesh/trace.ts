/** The way that packets really take: each router forwards by its own table, which may differ from the map. */
import { findLink, type Mesh, otherEnd, type Router } from './mesh.ts';
import { cheapestPath, type Hop, hopOver } from './path.ts';

export interface Trace {
  readonly hops: readonly Hop[];
  /** `no-route` is of the last router reached. With `loop`, the last hop leads to a router that was passed before. */
  readonly end: 'arrived' | 'no-route' | 'loop';
}

/** The originator of the router's next hop. Null if it has no route, and nothing if it cannot tell. */
export type NextHopOf = (router: Router) => Promise<string | null | undefined>;

/** Where a router cannot be asked, the first hop of its cheapest path stands in. */
export async function traceRoute(mesh: Mesh, from: Router, to: Router, nextHopOf: NextHopOf): Promise<Trace> {
  const hops: Hop[] = [];
  const passed = new Set<Router>();
  for (let router = from; router !== to; ) {
    if (passed.has(router)) return { hops, end: 'loop' };
    passed.add(router);
    const next = router.state === 'up' ? await nextHopOf(router) : undefined;
    if (next === null) return { hops, end: 'no-route' };
    const link = next && findLink(mesh, router.address, next);
    const hop = link ? { ...hopOver(link, router), isReported: true } : cheapestPath(router, to, passed)?.[0];
    if (!hop) return { hops, end: 'no-route' };
    hops.push(hop);
    router = hop.to;
  }
  return { hops, end: 'arrived' };
}

/** By the links' metrics alone. */
export function estimateRoute(from: Router, to: Router): Trace {
  const hops = cheapestPath(from, to);
  return hops ? { hops, end: 'arrived' } : { hops: [], end: 'no-route' };
}

/** The same way through a newer mesh. Nothing if one of its links has been forgotten. */
export function retrace(mesh: Mesh, { hops, end }: Trace): Trace | undefined {
  const found = hops.flatMap(({ link: old, to, isReported }) => {
    const from = mesh.routers.get(otherEnd(old, to).address);
    const link = from && findLink(mesh, from.address, to.address);
    return from && link ? { ...hopOver(link, from), isReported } : [];
  });
  return found.length === hops.length ? { hops: found, end } : undefined;
}
