import { Bell, ChartColumn, Settings, SlidersHorizontal } from 'lucide-preact';
import type { Section } from '../shell/section.ts';
import { lazy } from '../ui/lazy.tsx';

const reports = (): Promise<typeof import('./reports/reports.tsx')> => import('./reports/reports.tsx');
const tuning = (): Promise<typeof import('./tuning/tuning.tsx')> => import('./tuning/tuning.tsx');
const settings = lazy<{ id?: string }>(async () => (await import('./settings/settings.tsx')).Settings);

/** The menu's entries after the views of the mesh. Their code is no part of the first view. */
export const MANAGEMENT_SECTIONS: readonly Section[] = [
  {
    label: 'Alerts',
    path: '/alerts',
    icon: Bell,
    view: lazy(async () => (await import('./alerts/alerts.tsx')).Alerts),
    count: (status) => status.openAlerts,
  },
  {
    label: 'Reports',
    path: '/reports',
    icon: ChartColumn,
    view: lazy(async () => (await reports()).Reports),
    itemView: lazy(async () => (await reports()).ReportPage),
  },
  {
    label: 'Tuning',
    path: '/tuning',
    icon: SlidersHorizontal,
    view: lazy(async () => (await tuning()).Tuning),
    itemView: lazy(async () => (await tuning()).ChangePage),
  },
  { label: 'Settings', path: '/settings', icon: Settings, view: settings, itemView: settings },
];
