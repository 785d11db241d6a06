import { LayoutDashboard, Router, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import { LinkView } from '../views/link/link.tsx';
import { MANAGEMENT_SECTIONS } from '../views/management.ts';
import { MapView } from '../views/map/map.tsx';
import { Overview } from '../views/overview/overview.tsx';
import { RouterView } from '../views/router/router.tsx';
import { Routers } from '../views/routers.tsx';
import type { Section } from './section.ts';

/** The main menu, and every URL. */
export const SECTIONS: readonly Section[] = [
  { label: 'Overview', path: '/', icon: LayoutDashboard, view: Overview },
  { label: 'Map', path: '/map', icon: Waypoints, view: MapView },
  { label: 'Routers', path: '/routers', icon: Router, view: Routers, itemView: RouterView },
  ...MANAGEMENT_SECTIONS,
];

export function sectionAt(pathname: string): Section | undefined {
  const first = pathname.split('/')[1];
  return SECTIONS.find(({ path }) => path === `/${first === 'links' ? 'map' : first}`);
}

export function viewAt(pathname: string): JSX.Element | undefined {
  const section = sectionAt(pathname);
  const [first, id, ...rest] = pathname.split('/').filter(Boolean).map(decode);
  if (first === 'links') return id && rest[0] && rest.length === 1 ? <LinkView a={id} b={rest[0]} /> : undefined;
  if (!section || rest.length > 0) return undefined;
  if (id === undefined) return <section.view />;
  return section.itemView && <section.itemView id={id} />;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
