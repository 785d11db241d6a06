import { Bell, LayoutDashboard, type LucideIcon, Router, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Status } from '../../nms/http/api.ts';
import { Alerts } from '../views/alerts/alerts.tsx';
import { MapView } from '../views/map/map.tsx';
import { Overview } from '../views/overview/overview.tsx';
import { RouterView } from '../views/router/router.tsx';
import { Routers } from '../views/routers.tsx';

export interface Section {
  label: string;
  path: string;
  icon: LucideIcon;
  view: () => JSX.Element;
  /** The view at `path/ID`. */
  itemView?: (props: { id: string }) => JSX.Element;
  /** Shown beside the label unless it is zero. */
  count?: (status: Status) => number;
}

/** The main menu, and every URL. */
export const SECTIONS: readonly Section[] = [
  { label: 'Overview', path: '/', icon: LayoutDashboard, view: Overview },
  { label: 'Map', path: '/map', icon: Waypoints, view: MapView },
  { label: 'Routers', path: '/routers', icon: Router, view: Routers, itemView: RouterView },
  { label: 'Alerts', path: '/alerts', icon: Bell, view: Alerts, count: (status) => status.openAlerts },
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
