import type { ComponentChildren, JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type {
  Availability as Figures,
  LinksAvailability,
  NamedRouter,
  RoutersAvailability,
} from '../../../nms/http/api.ts';
import { countOf } from '../../format.ts';
import { hrefWith, linkHref, routerHref, useChoice } from '../../shell/navigation.ts';
import { Paged, Tabs } from '../../ui/controls.tsx';
import type { Source } from './data.ts';
import { NoData } from './no-data.tsx';
import { ReportCard } from './report-card.tsx';
import { Toolbar, useReportedRouter } from './toolbar.tsx';
import { formatShare } from './words.ts';

const SORTS = { availability: 'Longest down', outages: 'Most outages' };
const LIMIT = 200;

/** A router, or the two ends of a link. */
type Ends = readonly NamedRouter[];

export function Availability(): JSX.Element {
  const sort = useChoice('sort', ['outages']) ?? 'availability';
  const query = { router: useReportedRouter(), sort, limit: String(LIMIT) };
  const source = (of: string): Source => ({ path: `/reports/availability/${of}`, query });
  const tabs = Object.entries(SORTS).map(([choice, label]) => ({
    label,
    href: hrefWith({ sort: choice }),
    isCurrent: choice === sort,
  }));
  return (
    <>
      <Toolbar />
      <div class="toolbar">
        <Tabs label="Order" tabs={tabs} />
      </div>
      <div class="columns even">
        <ReportCard<LinksAvailability> title="Links" source={source('links')}>
          {({ links }) => <AvailabilityList rows={links.map((link) => ({ ...link, ends: [link.a, link.b] }))} />}
        </ReportCard>
        <ReportCard<RoutersAvailability> title="Routers" source={source('routers')}>
          {({ routers }) => <AvailabilityList rows={routers.map((router) => ({ ...router, ends: [router] }))} />}
        </ReportCard>
      </div>
    </>
  );
}

type Row = Figures & { ends: Ends; children?: ComponentChildren };

export function AvailabilityList({ rows, pageSize = 10 }: { rows: readonly Row[]; pageSize?: number }): JSX.Element {
  if (rows.length === 0) return <NoData />;
  return (
    <Paged items={rows} pageSize={pageSize}>
      {(page) => (
        <ol class="rows">
          {page.map((row) => (
            <AvailabilityRow key={row.ends.map(({ address }) => address).join()} {...row} />
          ))}
        </ol>
      )}
    </Paged>
  );
}

function AvailabilityRow({ ends: [a, b], availability, downMs, outages, children }: Row): JSX.Element | null {
  if (!a) return null;
  const trouble = [outages > 0 && countOf(outages, 'outage'), downMs > 0 && `${describeDuration(downMs)} down`];
  return (
    <li class="row">
      <div class="row-main">
        <a class="row-link name" href={b ? linkHref(a.address, b.address) : routerHref(a.address)}>
          <bdi>{a.name}</bdi>
          {b && (
            <>
              {' '}
              <span class="muted">–</span> <bdi>{b.name}</bdi>
            </>
          )}
        </a>
        {children}
      </div>
      <div class="figure">
        {availability === null ? <span class="muted">No data</span> : <strong>{formatShare(availability)} up</strong>}
        <span class="detail">{trouble.filter(Boolean).join(', ')}</span>
      </div>
    </li>
  );
}
