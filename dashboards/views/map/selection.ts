/** What is picked on the map. It lives in the URL: `router=A`, `link=A&peer=B`, `show=GROUP`, or `tool=path&from=A&to=B`. */
import { type Emphasis, NO_EMPHASIS, type Target } from '../../graph/scene.ts';
import { findLink, type Link, type Mesh, otherEnd, type Router } from '../../mesh/mesh.ts';
import type { Hop } from '../../mesh/path.ts';
import { hrefOf } from '../../shell/navigation.ts';

export interface PathSelection {
  kind: 'path';
  from?: Router;
  to?: Router;
}

export const GROUPS = {
  gateways: { label: 'Gateways', none: 'No router announces a default route', holds: ({ gateway }: Router) => gateway },
  mprs: { label: 'MPRs', none: 'No router is known to be an MPR', holds: ({ mpr }: Router) => mpr },
  'cut-off': { label: 'Cut off', none: 'No router is cut off', holds: ({ cutOff }: Router) => cutOff },
  unplaced: { label: 'Unplaced', none: 'Every router has coordinates', holds: ({ location }: Router) => !location },
};
export type Group = keyof typeof GROUPS;

export type Selection =
  | { kind: 'none' }
  | { kind: 'unknown' }
  | { kind: 'router'; router: Router }
  | { kind: 'link'; link: Link }
  | { kind: 'group'; group: Group; routers: Router[] }
  | PathSelection;

/** From the map itself, it keeps the layout and the time. */
export function mapHref(query: Record<string, string | undefined> = {}): string {
  const kept = new URLSearchParams(location.pathname === '/map' ? location.search : '');
  return hrefOf('/map', { layout: kept.get('layout'), range: kept.get('range'), at: kept.get('at'), ...query });
}

export const routerOnMap = (router: string): string => mapHref({ router });
export const linkOnMap = (link: string, peer: string): string => mapHref({ link, peer });
export const pathOnMap = (from?: Router, to?: Router): string =>
  mapHref({ tool: 'path', from: from?.address, to: to?.address });

export function targetOnMap(target: Target): string {
  return 'router' in target
    ? routerOnMap(target.router.address)
    : linkOnMap(target.link.source.address, target.link.target.address);
}

export function selectionOf(mesh: Mesh, query: URLSearchParams): Selection {
  const routerAt = (name: string): Router | undefined => mesh.routers.get(query.get(name) ?? '');
  if (query.get('tool') === 'path') return { kind: 'path', from: routerAt('from'), to: routerAt('to') };
  const group = (Object.keys(GROUPS) as Group[]).find((name) => name === query.get('show'));
  if (group) return { kind: 'group', group, routers: [...mesh.routers.values()].filter(GROUPS[group].holds) };
  const router = routerAt('router');
  if (router) return { kind: 'router', router };
  const link = findLink(mesh, query.get('link') ?? '', query.get('peer') ?? '');
  if (link) return { kind: 'link', link };
  return { kind: query.has('router') || query.has('link') ? 'unknown' : 'none' };
}

/** `hops` are those of a path. */
export function emphasisOf(selection: Selection, hops: readonly Hop[] = []): Emphasis {
  const of = (picked: Router[], others: Router[], links: Link[], isTraced: boolean): Emphasis => ({
    picked,
    routers: new Set([...picked, ...others]),
    links: new Set(links),
    isTraced,
  });
  switch (selection.kind) {
    case 'router': {
      const { router } = selection;
      return of(
        [router],
        router.links.map((link) => otherEnd(link, router)),
        router.links,
        false,
      );
    }
    case 'link':
      return of([selection.link.source, selection.link.target], [], [selection.link], true);
    case 'group': {
      const members = new Set(selection.routers);
      const between = selection.routers.flatMap((router) =>
        router.links.filter(({ source, target }) => source === router && members.has(target)),
      );
      return of([], selection.routers, between, false);
    }
    case 'path': {
      const { from, to } = selection;
      // With one end picked, the whole mesh stays in sight for picking the other.
      if (!from || !to) return { ...NO_EMPHASIS, picked: [from, to].filter((end) => end !== undefined) };
      return of(
        [from, to],
        hops.map((hop) => hop.to),
        hops.map((hop) => hop.link),
        true,
      );
    }
    default:
      return NO_EMPHASIS;
  }
}
