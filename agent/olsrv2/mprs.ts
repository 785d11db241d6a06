/** Builds the Neighbor Graphs for flooding and routing MPRs, and records the selections (RFC 7181 §18.4 and §18.5). */
import type { Address } from '../../core/address.ts';
import { WILL_NEVER } from '../../core/parameters.ts';
import type { Nhdp } from '../nhdp/nhdp.ts';
import type { LinkTuple, NeighborTuple } from '../nhdp/tuples.ts';
import type { Elements } from './elements.ts';
import { type Candidate, dropBypassedMprs, type NeighborGraph, selectMprs } from './mpr-set.ts';

/**
 * Flooding looks outwards, and uses metrics (choice A), so that a TC is not left to a link that loses most packets.
 *
 * Routing looks inwards on both hops. For the second hop §18.5 names N2_out_metric, but it admits a tuple by its
 * N2_in_metric, and only that keeps the shortest paths towards this router advertised.
 */
const FLOODING = { metric: 'outMetric', will: 'willFlooding', flag: 'floodingMpr' } as const;
const ROUTING = { metric: 'inMetric', will: 'willRouting', flag: 'routingMpr' } as const;

type Role = typeof FLOODING | typeof ROUTING;

/** Returns whether either set changed. */
export function recalculateMprs(nhdp: Nhdp, elements: Elements): boolean {
  const flooding = new Set<NeighborTuple>();
  for (const iface of nhdp.interfaces.values()) {
    const graph = neighborGraph(iface.links, FLOODING, elements);
    for (const { neighbor } of selectMprs(graph, (x) => flooding.has(x.neighbor))) flooding.add(neighbor);
  }

  const graph = neighborGraph(nhdp.links(), ROUTING, elements);
  const selected = selectMprs(graph);
  dropBypassedMprs(graph.candidates, selected);
  const routing = new Set([...selected].map(({ neighbor }) => neighbor));

  let changed = false;
  for (const neighbor of nhdp.neighborhood.neighbors) {
    const own = elements.neighbor(neighbor);
    changed ||= own.floodingMpr !== flooding.has(neighbor) || own.routingMpr !== routing.has(neighbor);
    own.floodingMpr = flooding.has(neighbor);
    own.routingMpr = routing.has(neighbor);
  }
  return changed;
}

/** A neighbor with several of these links is one element of N1, with the best of their metrics. */
function neighborGraph(links: Iterable<LinkTuple>, role: Role, elements: Elements): NeighborGraph {
  const byNeighbor = new Map<NeighborTuple, { metric: number; reaches: Map<Address, number> }>();
  for (const link of links) {
    if (!elements.isReachable(link)) continue;
    const entry = byNeighbor.get(link.neighbor) ?? { metric: Infinity, reaches: new Map() };
    byNeighbor.set(link.neighbor, entry);
    entry.metric = Math.min(entry.metric, elements.link(link)[role.metric]);
    for (const [address, tuple] of link.twoHops) {
      const metric = elements.twoHop(tuple)[role.metric];
      if (metric < (entry.reaches.get(address) ?? Infinity)) entry.reaches.set(address, metric);
    }
  }

  const candidates: Candidate[] = [];
  const direct = new Map<Address, number>();
  for (const [neighbor, { metric, reaches }] of byNeighbor) {
    const { [role.will]: willingness, [role.flag]: isIncumbent } = elements.neighbor(neighbor);
    for (const address of neighbor.addresses) direct.set(address, metric);
    if (willingness !== WILL_NEVER) candidates.push({ neighbor, willingness, metric, reaches, isIncumbent });
  }
  return { candidates, direct };
}
