/** What is picked on the map. It lives in the URL: `router=A`, `link=A&peer=B`, or `tool=path&from=A&to=B`. */
import { type Emphasis, NO_EMPHASIS, type Target } from '../../graph/scene.ts';
import { findLink, type Link, type Mesh, otherEnd, type Router } from '../../mesh/mesh.ts';
import { cheapestPath, type Hop } from '../../mesh/path.ts';
import { hrefOf } from '../../shell/navigation.ts';

export interface PathSelection {
  kind: 'path';
  from?: Router;
  to?: Router;
  /** Absent until both ends are picked, and when there is no way between them. */
  hops?: Hop[];
}

export type Selection =
  | { kind: 'none' }
  | { kind: 'unknown' }
  | { kind: 'router'; router: Router }
  | { kind: 'link'; link: Link }
  | PathSelection;

/** Keeps the layout that is in use. */
export function mapHref(query: Record<string, string | undefined> = {}): string {
  return hrefOf('/map', { layout: new URLSearchParams(location.search).get('layout'), ...query });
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
  if (query.get('tool') === 'path') {
    const [from, to] = [routerAt('from'), routerAt('to')];
    return { kind: 'path', from, to, hops: from && to && cheapestPath(from, to) };
  }
  const router = routerAt('router');
  if (router) return { kind: 'router', router };
  const link = findLink(mesh, query.get('link') ?? '', query.get('peer') ?? '');
  if (link) return { kind: 'link', link };
  return { kind: query.has('router') || query.has('link') ? 'unknown' : 'none' };
}

export function emphasisOf(selection: Selection): Emphasis {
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
    case 'path': {
      const { from, to, hops = [] } = selection;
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
