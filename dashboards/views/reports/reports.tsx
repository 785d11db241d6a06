import { SearchX } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Ranking, Stability } from '../../../nms/http/api.ts';
import { countOf } from '../../format.ts';
import { BackLink } from '../../ui/back-link.tsx';
import { Empty, PageHeader } from '../../ui/surfaces.tsx';
import { Availability } from './availability.tsx';
import { AVAILABILITY, type Count, REGIONS, type Report, SINGLE_POINTS, STABILITY_REPORTS } from './catalog.ts';
import { ofRouter, useReport } from './data.ts';
import { useReportHref } from './report-card.tsx';
import { StabilityView } from './stability.tsx';
import { Toolbar, useReportedRouter } from './toolbar.tsx';
import { FlappingRegions, SinglePointsOfFailure } from './weak-spots.tsx';

const MESH_REPORTS = [
  { ...AVAILABILITY, View: Availability },
  { ...REGIONS, View: FlappingRegions },
  { ...SINGLE_POINTS, View: SinglePointsOfFailure },
];

export function Reports(): JSX.Element {
  const router = useReportedRouter();
  return (
    <>
      <PageHeader title="Reports">How steady the mesh has been, and where it is weak.</PageHeader>
      <Toolbar />
      <h2>Weak spots</h2>
      <ul class="tiles">
        {MESH_REPORTS.map((report) => (
          <Tile key={report.id} report={report} />
        ))}
      </ul>
      <h2>Stability</h2>
      <ul class="tiles">
        {STABILITY_REPORTS.map((report) => (
          <Tile key={report.id} report={report}>
            <p class="tile-figure">
              {router ? <RouterFigure router={router} {...report.counts[0]} /> : <MeshFigure {...report.counts[0]} />}
            </p>
          </Tile>
        ))}
      </ul>
    </>
  );
}

function Tile({ report, children }: { report: Report; children?: ComponentChildren }): JSX.Element {
  return (
    <li class="card tile">
      <span class="medal tone-neutral">
        <report.icon />
      </span>
      <div class="row-main">
        <h3>
          <a class="row-link" href={useReportHref()(report.id)}>
            {report.title}
          </a>
        </h3>
        <p class="muted">{report.question}</p>
        {children}
      </div>
    </li>
  );
}

function MeshFigure({ measure, noun }: Count): ComponentChildren {
  const { data, error } = useReport<Ranking>({ path: '/reports/ranking', query: { measure, limit: '1' } });
  const [worst] = data?.routers ?? [];
  if (!data || !worst) return data ? 'No data' : error && 'Could not be loaded';
  return (
    <>
      <strong>{countOf(data.total, noun)}</strong>
      {data.total > 0 && (
        <>
          , most at <bdi>{worst.name}</bdi>
        </>
      )}
    </>
  );
}

function RouterFigure({ router, measure, noun }: Count & { router: string }): ComponentChildren {
  const { data, error } = useReport<Stability>(ofRouter(router, 'stability', { measure, bins: '1' }));
  if (!data || data.count === null) return data ? 'No data' : error && 'Could not be loaded';
  return <strong>{countOf(data.count, noun)}</strong>;
}

export function ReportPage({ id }: { id: string }): JSX.Element {
  const stability = STABILITY_REPORTS.find((report) => report.id === id);
  const other = MESH_REPORTS.find((report) => report.id === id);
  const report = stability ?? other;
  return (
    <>
      <BackLink href={useReportHref()()}>All reports</BackLink>
      <PageHeader title={report?.title ?? 'Report not found'}>{report?.reading}</PageHeader>
      {stability && <StabilityView report={stability} />}
      {other && <other.View />}
      {!report && <Empty icon={SearchX} title="There is no report at this address" />}
    </>
  );
}
