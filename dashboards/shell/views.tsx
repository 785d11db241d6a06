import { LayoutDashboard, Router, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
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
  return SECTIONS.find(({ path }) => path === `/${pathname.split('/')[1]}`);
}

export function viewAt(pathname: string): JSX.Element | undefined {
  const section = sectionAt(pathname);
  const [id, ...rest] = pathname.split('/').slice(2).filter(Boolean);
  if (!section || rest.length > 0) return undefined;
  if (id === undefined) return <section.view />;
  return section.itemView && <section.itemView id={decodeURIComponent(id)} />;
}
