/** The API's topology as a graph that can be walked. */
import type { Location, RouterState, Topology, TopologyLink } from '../../nms/http/api.ts';

export type Quality = 'good' | 'fair' | 'weak';
/** The one thing to say of a link. A flapping link stays `flapping` while it is down. */
export type Condition = Quality | 'flapping' | 'down';

export interface Router {
  readonly address: string;
  readonly name: string;
  readonly state: RouterState;
  readonly location?: Location;
  readonly links: Link[];
}

export interface Link extends Readonly<TopologyLink['properties']> {
  readonly source: Router;
  readonly target: Router;
  readonly cost: number;
  readonly quality: Quality;
  readonly condition: Condition;
}

export interface Mesh {
  readonly routers: ReadonlyMap<string, Router>;
  readonly links: readonly Link[];
}

// RFC 7181's metrics have no unit, so a link's cost is judged against the mesh's median.
const FAIR_FROM = 1.25;
const WEAK_FROM = 2;

export function buildMesh(topology: Topology): Mesh {
  const routers = new Map<string, Router>();
  for (const { id, label, properties } of topology.nodes) {
    routers.set(id, { address: id, name: label, ...properties, links: [] });
  }
  const costs = Float64Array.from(
    topology.links.filter(({ properties }) => properties.state === 'up'),
    ({ cost }) => cost,
  ).sort();
  const medianCost = costs[(costs.length - 1) >> 1] ?? 1;
  const links: Link[] = [];
  for (const { cost, properties, ...ends } of topology.links) {
    const source = routers.get(ends.source);
    const target = routers.get(ends.target);
    if (!source || !target) continue;
    const quality = qualityOf(cost / medianCost);
    const condition = properties.flapping ? 'flapping' : properties.state === 'down' ? 'down' : quality;
    const link: Link = { source, target, cost, quality, condition, ...properties };
    links.push(link);
    source.links.push(link);
    target.links.push(link);
  }
  return { routers, links };
}

function qualityOf(relativeCost: number): Quality {
  if (relativeCost >= WEAK_FROM) return 'weak';
  return relativeCost >= FAIR_FROM ? 'fair' : 'good';
}

export function otherEnd(link: Link, router: Router): Router {
  return link.source === router ? link.target : link.source;
}

export function metricFrom(link: Link, router: Router): number | null {
  return link.source === router ? link.sourceToTargetMetric : link.targetToSourceMetric;
}

export function findLink(mesh: Mesh, a: string, b: string): Link | undefined {
  const router = mesh.routers.get(a);
  return router?.links.find((link) => otherEnd(link, router).address === b);
}

export function keyOf({ source, target }: Link): string {
  return `${source.address} ${target.address}`;
}

/** The links that dropped lately or are down, worst first. A score of a few points is only the memory of a drop. */
export function unstableLinks(mesh: Mesh): Link[] {
  return mesh.links
    .filter((link) => link.flapScore >= 50 || link.state === 'down')
    .sort((a, b) => b.flapScore - a.flapScore);
}
