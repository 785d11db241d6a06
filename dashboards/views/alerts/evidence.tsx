import { Cable, ChartColumn, ChevronRight, type LucideIcon, Puzzle, Router, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Alert, Evidence } from '../../../nms/http/api.ts';
import { serverNowMs } from '../../data/clock.ts';
import { hrefOf, linkHref, routerHref } from '../../shell/navigation.ts';
import { Paged } from '../../ui/controls.tsx';
import { Card } from '../../ui/surfaces.tsx';
import { linkOnMap, routerOnMap } from '../map/selection.ts';
import { STABILITY_REPORTS } from '../reports/catalog.ts';

interface Lead {
  label: string;
  shows: string;
  icon: LucideIcon;
  href: string;
}

const LEAST_LEAD_IN_MS = 600_000;

export function EvidenceCard({ alert }: { alert: Alert }): JSX.Element | null {
  const [first] = alert.evidence;
  if (!first) return null;
  const onMap: Lead = {
    label: 'Show on the map',
    shows: 'Where it is, and what lies around it',
    icon: Waypoints,
    href: first.view === 'link' && first.peer ? linkOnMap(first.router, first.peer) : routerOnMap(first.router),
  };
  return (
    <Card title="Evidence">
      <Paged items={alert.evidence.map((item) => leadTo(item, alert)).toSpliced(1, 0, onMap)} pageSize={6}>
        {(page) => (
          <ul class="rows">
            {page.map(({ label, shows, icon: Icon, href }) => (
              <li key={href + label} class="row">
                <Icon class="muted" />
                <div class="row-main">
                  <a class="row-link name" href={href}>
                    <bdi>{label}</bdi>
                  </a>
                  <span class="detail">{shows}</span>
                </div>
                <ChevronRight class="muted" />
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}

function leadTo({ view, label, router, peer, measure }: Evidence, { since, clearedAt }: Alert): Lead {
  if (view === 'link' && peer) {
    return { label, shows: 'The link’s outages and quality', icon: Cable, href: linkHref(router, peer) };
  }
  if (view === 'extensions') {
    const href = hrefOf(routerHref(router), { tab: 'extensions' });
    return { label, shows: 'The router’s refusals, keys and conflicts', icon: Puzzle, href };
  }
  const report = STABILITY_REPORTS.find(({ counts }) =>
    counts.some((count) => measure && [count.measure, count.schedule?.periodic].includes(measure)),
  );
  if (!report) {
    return { label, shows: 'The router’s neighbors and history', icon: Router, href: routerHref(router) };
  }
  // A rise shows only beside the calm before it.
  const [sinceMs, endMs] = [Date.parse(since), clearedAt ? Date.parse(clearedAt) : serverNowMs()];
  const fromMs = sinceMs - Math.max(LEAST_LEAD_IN_MS, (endMs - sinceMs) / 2);
  const [from, to] = [fromMs, endMs].map((timeMs) => new Date(Math.ceil(timeMs / 60_000) * 60_000).toISOString());
  const href = hrefOf(`/reports/${report.id}`, { router, measure, subject: peer, from, to });
  return { label, shows: 'The report, for the time of the alert', icon: ChartColumn, href };
}
