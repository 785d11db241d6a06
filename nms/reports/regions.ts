/** Where flapping clusters (Herberg's thesis, §9.5): that points at one cause, such as interference or a bad mast. */
import { DAY_MS } from '../store/history/tiers.ts';

interface Link {
  readonly aId: number;
  readonly bId: number;
  readonly outages: number;
}

export interface Region<L extends Link> {
  /** Those with the most outages first. */
  readonly routerIds: readonly number[];
  readonly links: readonly L[];
  readonly outages: number;
  readonly steadyLinks: number;
}

const OUTAGES_PER_DAY = 3;

export function defaultMinOutages(observedMs: number): number {
  return OUTAGES_PER_DAY * Math.max(1, Math.round(observedMs / DAY_MS));
}

/** Two or more flapping links that share a router, or that one link joins. The worst come first. */
export function regionsOf<L extends Link>(links: readonly L[], minOutages: number): Region<L>[] {
  const outagesAt = new Map<number, number>();
  for (const { aId, bId, outages } of links.filter((link) => link.outages >= minOutages)) {
    for (const id of [aId, bId]) outagesAt.set(id, (outagesAt.get(id) ?? 0) + outages);
  }
  const linksAt = new Map([...outagesAt.keys()].map((id): [number, L[]] => [id, []]));
  for (const link of links.filter(({ aId, bId }) => linksAt.has(aId) && linksAt.has(bId))) {
    for (const id of [link.aId, link.bId]) linksAt.get(id)?.push(link);
  }
  const regions: Region<L>[] = [];
  for (const start of linksAt.keys()) {
    const [members, inside] = [new Set([start]), new Set<L>()];
    for (const id of members) {
      for (const link of linksAt.get(id) ?? []) {
        inside.add(link);
        members.add(link.aId).add(link.bId);
      }
      linksAt.delete(id);
    }
    const flapping = [...inside].filter((link) => link.outages >= minOutages).sort((a, b) => b.outages - a.outages);
    regions.push({
      routerIds: [...members].sort((a, b) => (outagesAt.get(b) ?? 0) - (outagesAt.get(a) ?? 0) || a - b),
      links: flapping,
      outages: flapping.reduce((sum, link) => sum + link.outages, 0),
      steadyLinks: inside.size - flapping.length,
    });
  }
  return regions.filter((region) => region.links.length >= 2).sort((a, b) => b.outages - a.outages);
}
