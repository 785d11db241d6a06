import type { JSX } from 'preact';
import type { Intervals, Schedule } from '../../../nms/http/api.ts';
import { countOf, formatInterval, formatNumber } from '../../format.ts';
import { hrefWith } from '../../shell/navigation.ts';
import { Notice } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { BarChart } from './bar-chart.tsx';
import { type Histogram, histogramOf } from './bars.ts';
import { ofRouter, useMarks } from './data.ts';
import { NoData } from './no-data.tsx';
import { iso, spanOf, usePeriod } from './period.ts';
import { ReportCard } from './report-card.tsx';

const NAMES = { hello: 'HELLO', tc: 'TC', ipv4: 'IPv4', ipv6: 'IPv6' };

/** Figure 9.3 of Herberg's thesis, once for each of the router's timers. */
export function IntervalsCard({ router, message }: { router: string; message: Schedule['message'] }): JSX.Element {
  const name = NAMES[message];
  return (
    <ReportCard<Intervals> title={`Time between ${name}s`} source={ofRouter(router, 'intervals')}>
      {({ schedules }) => {
        const shown = schedules.filter((schedule) => schedule.message === message && schedule.bars.length > 0);
        if (shown.length === 0) return <NoData />;
        return (
          <div class="card-body">
            <p class="muted">
              Each bar counts the {name}s that came that long after the one before. Periodic ones gather just below{' '}
              {name}_INTERVAL, and triggered ones come sooner.
            </p>
            <div class="histograms">
              {shown.map((schedule) => (
                <IntervalChart key={`${schedule.family} ${schedule.ifIndex}`} {...schedule} />
              ))}
            </div>
            <LastChange router={router} />
          </div>
        );
      }}
    </ReportCard>
  );
}

function IntervalChart({ message, family, ifIndex, interface: name, bars }: Schedule): JSX.Element {
  const histogram = histogramOf(bars);
  const { slots, periodic, triggered, beyond } = histogram;
  const place = ifIndex === null ? '' : ` on ${name ?? `former interface ${ifIndex}`}`;
  const summary = `Periodic: ${describe(histogram, periodic)}. Triggered: ${describe(histogram, triggered)}.`;
  return (
    <div>
      <BarChart
        title={`${NAMES[family]} ${NAMES[message]}s${place}`}
        summary={summary}
        spec={{
          axis: 'interval',
          slots,
          series: [
            { label: 'Periodic', values: periodic },
            { label: 'Triggered', values: triggered, look: 'hatched' },
          ],
        }}
      />
      <p class="detail">
        {summary} {beyond > 0 && `Not drawn: ${countOf(beyond, 'far longer interval')}.`}
      </p>
    </div>
  );
}

function describe({ slots }: Histogram, counts: readonly number[]): string {
  const [first, last] = [slots[counts.findIndex(Boolean)], slots[counts.findLastIndex(Boolean)]];
  if (!first || !last) return 'none';
  const total = counts.reduce((sum, count) => sum + count, 0);
  return `${formatNumber(total)}, from ${formatInterval(first.fromMs)} to ${formatInterval(last.toMs)}`;
}

/** A histogram has no time axis to mark, so it offers the two sides of the change. */
function LastChange({ router }: { router: string }): JSX.Element | null {
  const period = usePeriod();
  const { fromMs, toMs } = spanOf(period);
  const mark = useMarks(router).findLast(({ atMs }) => atMs > fromMs && atMs < toMs - 1);
  if (!mark) return null;
  const at = iso(mark.atMs);
  return (
    <Notice tone="info">
      This mixes two settings: {mark.text} came at <At at={at} />. Show only the time{' '}
      <a href={hrefWith({ from: iso(fromMs), to: at })}>before</a> or{' '}
      <a href={hrefWith({ from: at, to: period.toMs === undefined ? undefined : iso(toMs) })}>after</a>.
    </Notice>
  );
}
