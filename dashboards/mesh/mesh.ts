/** The API's topology as a graph that can be walked. */
import type { Topology, TopologyLink, TopologyNode } from '../../nms/http/api.ts';

export type Quality = 'good' | 'fair' | 'weak';
/** The one thing to say of a link. A flapping link stays `flapping` while it is down. */
export type Condition = Quality | 'flapping' | 'down';

export const ROLES = ['gateway', 'mpr', 'cutOff'] as const;
export type Role = (typeof ROLES)[number];

export interface Router extends Readonly<TopologyNode['properties']> {
  readonly address: string;
  readonly name: string;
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

/** The share of packets that arrive. */
const DELIVERY = { fairBelow: 0.9, weakBelow: 0.7 };
/** For a link that no agent measures. RFC 7181's metrics have no unit, so its cost is judged against the mesh's median. */
const RELATIVE_COST = { fairFrom: 1.25, weakFrom: 2 };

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
    const delivery = deliveryOf(properties);
    const quality = delivery === undefined ? qualityByCost(cost / medianCost) : qualityByDelivery(delivery);
    const condition = properties.flapping ? 'flapping' : properties.state === 'down' ? 'down' : quality;
    const link: Link = { source, target, cost, quality, condition, ...properties };
    links.push(link);
    source.links.push(link);
    target.links.push(link);
  }
  return { routers, links };
}

/** The share of packets that arrive in the worse direction, of those that are measured. */
export function deliveryOf(link: TopologyLink['properties']): number | undefined {
  const worst = Math.min(link.sourceToTargetQuality ?? Infinity, link.targetToSourceQuality ?? Infinity);
  return worst === Infinity ? undefined : worst;
}

export function qualityByDelivery(share: number): Quality {
  if (share < DELIVERY.weakBelow) return 'weak';
  return share < DELIVERY.fairBelow ? 'fair' : 'good';
}

function qualityByCost(relativeCost: number): Quality {
  if (relativeCost >= RELATIVE_COST.weakFrom) return 'weak';
  return relativeCost >= RELATIVE_COST.fairFrom ? 'fair' : 'good';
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
