import { Bell } from 'lucide-preact';
import type { Section } from '../shell/section.ts';
import { Alerts } from './alerts/alerts.tsx';

/** The menu's entries after the views of the mesh. */
export const MANAGEMENT_SECTIONS: readonly Section[] = [
  { label: 'Alerts', path: '/alerts', icon: Bell, view: Alerts, count: (status) => status.openAlerts },
];
