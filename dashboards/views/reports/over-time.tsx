import { CircleCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Stability } from '../../../nms/http/api.ts';
import { countOf, formatNumber } from '../../format.ts';
import { hrefWith, navigate, useUrl } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Paged } from '../../ui/controls.tsx';
import { AddressOf } from '../../ui/names.tsx';
import { Chip, useNameOf } from '../../ui/router-chooser.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import { BarChart } from './bar-chart.tsx';
import { type BarSeries, gapsOf, heightOf } from './bars.ts';
import type { Count } from './catalog.ts';
import { ofRouter, type Source, useMarks, useReport, useSinceStart } from './data.ts';
import { NoData } from './no-data.tsx';
import { spanOfReply } from './period.ts';
import { Meter, ReportCard } from './report-card.tsx';
import { formatRate } from './words.ts';

interface Props {
  router: string;
  count: Count;
}

const BINS = { most: 60 };

export function OverTimeCard({ router, count, hasSubjects }: Props & { hasSubjects: boolean }): JSX.Element {
  const subject = (useUrl().searchParams.get('subject') ?? undefined) || undefined;
  const nameOf = useNameOf();
  const query = { measure: count.measure, subject: hasSubjects ? subject : undefined };
  const source = ofRouter(router, 'stability', query, BINS);
  const periodic = count.schedule && ofRouter(router, 'stability', { measure: count.schedule.periodic }, BINS);
  const downloads = periodic && { 'Periodic CSV': periodic, 'Triggered CSV': source };
  return (
    <ReportCard<Stability> title="Over time" source={source} downloads={downloads}>
      {(report) => (
        <div class="card-body">
          {query.subject && (
            <div class="chips">
              Only <Chip label={nameOf(query.subject)} onRemove={() => navigate(hrefWith({ subject: undefined }))} />
            </div>
          )}
          {periodic ? (
            <WithPeriodic source={periodic} router={router} count={count} report={report} />
          ) : (
            <Rates router={router} count={count} report={report} />
          )}
        </div>
      )}
    </ReportCard>
  );
}

function WithPeriodic({ source, ...props }: Props & { report: Stability; source: Source }): JSX.Element {
  const loaded = useReport<Stability>(source);
  return <Await loaded={loaded}>{(periodic) => <Rates {...props} periodic={periodic} />}</Await>;
}

function Rates({ router, count, report, periodic }: Props & { report: Stability; periodic?: Stability }): JSX.Element {
  const marks = useMarks(router);
  const bins = useSinceStart(report.bins, ({ perMinute }) => perMinute !== null);
  if (report.count === null) return <NoData />;
  const slots = bins.map(spanOfReply);
  const values = bins.map((bin) => heightOf(bin, report.binMs));
  // The two replies came at different times, so one may have a bin more.
  const periodicRates = new Map(periodic?.bins.map((bin) => [bin.from, heightOf(bin, periodic.binMs)]));
  const series: BarSeries[] = periodic
    ? [
        { label: 'Periodic', values: bins.map(({ from }) => periodicRates.get(from) ?? null) },
        { label: 'Triggered', values, look: 'hatched' },
      ]
    : [{ label: 'Per minute', values }];
  const rate = report.perMinute ? `, or ${formatRate(report.perMinute)}` : '';
  const summary = `${countOf(report.count, count.noun)} in this time${rate}.`;
  return (
    <>
      <p class="muted">{summary} Drag across the chart to zoom.</p>
      <BarChart
        title={`${count.noun.endsWith('recalculation') ? 'Recalculations' : count.label} per minute`}
        summary={summary}
        spec={{ axis: 'time', slots, series, marks, gaps: gapsOf(slots, values) }}
      />
    </>
  );
}

export function SubjectsCard({ router, count, subject }: Props & { subject: string }): JSX.Element {
  const source = ofRouter(router, 'stability', { measure: count.measure, bins: '1', table: 'subjects' });
  return (
    <ReportCard<Stability> title={`By ${subject}`} source={source}>
      {({ subjects, count: total }) => {
        if (total === null) return <NoData />;
        if (subjects.length === 0) return <Empty icon={CircleCheck} title={`Every ${subject} held steady`} />;
        return (
          <Paged items={subjects} pageSize={5}>
            {(page) => (
              <ol class="rows">
                {page.map(({ address, name, count: changes }) => (
                  <li key={address} class="row ranked">
                    <div class="row-main">
                      <a class="row-link name" href={hrefWith({ subject: address })}>
                        <bdi>{name ?? address}</bdi>
                      </a>
                      <AddressOf address={address} name={name ?? address} />
                    </div>
                    <Meter share={changes / (subjects[0]?.count ?? 1)} />
                    <strong class="figure">{formatNumber(changes)}</strong>
                  </li>
                ))}
              </ol>
            )}
          </Paged>
        );
      }}
    </ReportCard>
  );
}
