import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { FrequencyChange } from '../../../nms/http/api.ts';
import { serverNowMs } from '../../data/clock.ts';
import { formatInterval, formatTime } from '../../format.ts';
import { BarChart } from './bar-chart.tsx';
import { type BarSeries, gapsOf } from './bars.ts';
import { ofRouter, useMarks, useSinceStart } from './data.ts';
import { NoData } from './no-data.tsx';
import { spanOfReply } from './period.ts';
import { ReportCard } from './report-card.tsx';

/** A shorter bin would hold too few events for a histogram. */
const BINS = { most: 30, leastMs: 15_000 };
const ROW_PX = 18;
const CHARACTER_PX = 6.2;
const TIMES_NAMED = 5;

export function FrequencyChangeCard({
  router,
  measure,
}: {
  router: string;
  measure: FrequencyChange['measure'];
}): JSX.Element {
  const source = ofRouter(router, 'frequency-change', { measure }, BINS);
  return (
    <ReportCard<FrequencyChange> title="Frequency change" source={source}>
      {(report) => <Charts router={router} report={report} />}
    </ReportCard>
  );
}

function Charts({ router, report }: { router: string; report: FrequencyChange }): JSX.Element {
  const { classes, measure, binMs, slotMs } = report;
  const bins = useSinceStart(report.bins, ({ histogram }) => histogram !== null);
  const marks = useMarks(router);
  const rows: BarSeries[] = classes
    .map((label, row) => ({ label, values: bins.map(({ histogram }) => histogram?.[row] ?? null) }))
    .filter(({ values }) => values.some(Boolean));
  if (rows.length === 0) return <NoData />;
  const slots = bins.map(spanOfReply);
  const shared = {
    axis: 'time',
    slots,
    gaps: gapsOf(
      slots,
      bins.map(({ histogram }) => histogram),
    ),
    labelWidthPx: Math.max(44, 10 + CHARACTER_PX * Math.max(...rows.map(({ label }) => label.length))),
  } as const;
  const distances = (isChange: boolean): BarSeries['values'] =>
    bins.map(({ distance, changed }) => (changed === isChange ? distance : null));
  const counted = measure.endsWith('-intervals')
    ? 'Intervals'
    : `Events per ${(slotMs < 60_000 ? formatInterval : describeDuration)(slotMs)}`;
  const verdict = verdictOn(report);
  return (
    <div class="card-body">
      <p class="muted">
        Each column is a histogram of {describeDuration(binMs)}: the stronger a cell, the more often it occurred. Below
        it is how far it differs from the one before. <strong class="verdict-words">{verdict}</strong>
      </p>
      <BarChart
        title={`${counted}, over time`}
        summary={`It has the rows ${rows.map(({ label }) => label).join(', ')}.`}
        heightPx={Math.max(3, rows.length + 1) * ROW_PX + 36}
        spec={{ ...shared, series: rows, isHeatMap: true, marks }}
      />
      <BarChart
        title="Distance from the histogram before"
        summary={verdict}
        heightPx={140}
        spec={{
          ...shared,
          leastTop: 0.5,
          marks: marks.map((mark) => ({ ...mark, text: '' })),
          series: [
            { label: 'May be chance', values: distances(false) },
            { label: 'A real change', values: distances(true), look: 'hatched' },
          ],
        }}
      />
    </div>
  );
}

function verdictOn({ bins }: FrequencyChange): string {
  const times = bins.filter(({ changed }) => changed).map(({ from }) => formatTime(Date.parse(from), serverNowMs()));
  if (times.length === 0) return 'The pattern has not changed.';
  const named = [...new Set(times)].slice(-TIMES_NAMED);
  return `The pattern changed around ${named.join(', ')}${times.length > TIMES_NAMED ? ', and before' : ''}.`;
}
