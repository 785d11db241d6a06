import type { Topology, TopologyLink, TopologyNode } from './topology.ts';

interface Graph<Node> {
  nodes: readonly Node[];
  links: readonly TopologyLink[];
}

/** The connected components, largest first, each in the order of the file. A dead link connects like any other. */
export function components<Node extends { id: string }>({ nodes, links }: Graph<Node>): Node[][] {
  const neighbors = neighborsIn({ nodes, links });
  const found: Node[][] = [];
  const componentOf = new Map<string, Node[]>();
  for (const node of nodes) {
    if (!componentOf.has(node.id)) {
      const component: Node[] = [];
      for (const id of nearestFirst(node.id, neighbors)) componentOf.set(id, component);
      found.push(component);
    }
    componentOf.get(node.id)?.push(node);
  }
  return found.sort((first, second) => second.length - first.length);
}

/** The router of the largest component with the most links; among equals, the one with the best links, then the first. */
export function homeOf(topology: Graph<TopologyNode>): TopologyNode {
  const degree = new Map<string, number>();
  const delivery = new Map<string, number>();
  for (const link of topology.links) {
    for (const id of [link.a, link.b]) {
      degree.set(id, (degree.get(id) ?? 0) + 1);
      delivery.set(id, (delivery.get(id) ?? 0) + roundTripDelivery(link));
    }
  }
  const by = (score: Map<string, number>, first: TopologyNode, second: TopologyNode): number =>
    (score.get(second.id) ?? 0) - (score.get(first.id) ?? 0);
  const home = components(topology)[0]?.sort((a, b) => by(degree, a, b) || by(delivery, a, b))[0];
  if (!home) throw new RangeError('a topology without routers has no home');
  return home;
}

/** The `count` routers that are the fewest hops from the home router, and the links among them. */
export function nearHome(topology: Topology, count: number): Topology {
  const kept = new Set(nearestFirst(homeOf(topology).id, neighborsIn(topology)).slice(0, count));
  return {
    label: topology.label,
    nodes: topology.nodes.filter(({ id }) => kept.has(id)),
    links: topology.links.filter(({ a, b }) => kept.has(a) && kept.has(b)),
  };
}

/** The chance that a frame and its answer both arrive: the inverse of ETX. */
export function roundTripDelivery({ lossAToB, lossBToA }: TopologyLink): number {
  return (1 - lossAToB) * (1 - lossBToA);
}

function neighborsIn({ nodes, links }: Graph<{ id: string }>): Map<string, string[]> {
  const neighbors = new Map<string, string[]>(nodes.map(({ id }) => [id, []]));
  for (const { a, b } of links) {
    neighbors.get(a)?.push(b);
    neighbors.get(b)?.push(a);
  }
  return neighbors;
}

function nearestFirst(start: string, neighbors: ReadonlyMap<string, string[]>): string[] {
  const reached = new Set([start]);
  for (const id of reached) for (const neighbor of neighbors.get(id) ?? []) reached.add(neighbor);
  return [...reached];
}
