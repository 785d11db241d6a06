import { CircleCheck, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Regions, SinglePoints } from '../../../nms/http/api.ts';
import { countOf } from '../../format.ts';
import { Paged } from '../../ui/controls.tsx';
import { RouterLink } from '../../ui/names.tsx';
import { useNameOf } from '../../ui/router-chooser.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import { routerOnMap } from '../map/selection.ts';
import { AvailabilityList } from './availability.tsx';
import { ReportCard } from './report-card.tsx';
import { Toolbar } from './toolbar.tsx';

const LIMIT = 200;
const NAMES_SHOWN = 3;

export function FlappingRegions(): JSX.Element {
  return (
    <>
      <Toolbar hasRouter={false} />
      <ReportCard<Regions> title="Regions, the worst first" source={{ path: '/reports/regions' }}>
        {({ regions, minOutages }) =>
          regions.length > 0 ? (
            <Paged items={regions} pageSize={5}>
              {(page) => page.map((region) => <Region key={region.center.address} {...region} />)}
            </Paged>
          ) : (
            <Empty icon={CircleCheck} title="No region flapped in this time">
              No two links near each other had {countOf(minOutages, 'outage')} each.
            </Empty>
          )
        }
      </ReportCard>
    </>
  );
}

function Region({ center, routers, outages, links, steadyLinks }: Regions['regions'][number]): JSX.Element {
  return (
    <section class="region">
      <header class="card-lead">
        <div>
          <h3>
            Around <RouterLink {...center} />
          </h3>
          <p class="muted">
            {countOf(outages, 'outage')} on {countOf(links.length, 'link')} among {countOf(routers.length, 'router')}.
            {steadyLinks > 0 && ` ${countOf(steadyLinks, 'other link')} between them held.`}
          </p>
        </div>
        <a class="button" href={routerOnMap(center.address)}>
          <Waypoints /> Show on the map
        </a>
      </header>
      <AvailabilityList rows={links.map((link) => ({ ...link, ends: [link.a, link.b] }))} pageSize={5} />
    </section>
  );
}

export function SinglePointsOfFailure(): JSX.Element {
  const nameOf = useNameOf();
  const source = { path: '/reports/single-points', query: { limit: String(LIMIT) } };
  const rowOf = (point: SinglePoints['points'][number]): Parameters<typeof AvailabilityList>[0]['rows'][number] => ({
    ...point,
    ends: point.routers,
    children: (
      <span class="detail">
        This {point.kind} is the only way to <strong>{countOf(point.cutOffCount, 'router')}</strong>:{' '}
        <bdi>{point.cutOff.slice(0, NAMES_SHOWN).map(nameOf).join(', ')}</bdi>
        {point.cutOffCount > NAMES_SHOWN && ', …'}
      </span>
    ),
  });
  return (
    <>
      <Toolbar hasRouter={false} />
      <ReportCard<SinglePoints> title="Those that cut off most come first" source={source}>
        {({ points }) =>
          points.length > 0 ? (
            <AvailabilityList rows={points.map(rowOf)} pageSize={15} />
          ) : (
            <Empty icon={CircleCheck} title="There is a second way to every router" />
          )
        }
      </ReportCard>
    </>
  );
}
