import { ChartSpline } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Neighbor } from '../../../nms/http/api.ts';
import { formatInterval } from '../../format.ts';
import type { ChartSpec } from '../../history/chart.ts';
import { intervalChanges, perMinute, stepsOf } from '../../history/series.ts';
import { TimeChart } from '../../history/time-chart.tsx';
import { headcountsOf, type Timeline } from '../../history/timeline.ts';
import { Empty } from '../../ui/surfaces.tsx';

const SLOTS = 180;

export function HistoryCharts({
  timeline,
  neighbors,
}: {
  timeline: Timeline;
  neighbors: readonly Neighbor[];
}): JSX.Element {
  const { fromMs, toMs, samples, gaps } = timeline;
  if (samples.length === 0) {
    return (
      <Empty icon={ChartSpline} title="No history for this time range">
        It appears once the router has answered two polls.
      </Empty>
    );
  }
  const hellos: ChartSpec = {
    fromMs,
    toMs,
    gaps,
    series: [
      { label: 'Periodic', steps: stepsOf(samples, (sample) => perMinute(sample.periodicHellos, sample)) },
      { label: 'Triggered', steps: stepsOf(samples, (sample) => perMinute(sample.triggeredHellos, sample)) },
    ],
    marks: intervalChanges(samples).map(({ atMs, intervalMs }) => ({
      atMs,
      text: `Interval set to ${formatInterval(intervalMs)}`,
    })),
  };
  // From the events, since a sample misses an outage between two polls.
  const counts = headcountsOf(timeline, neighbors, SLOTS);
  const headcount: ChartSpec = {
    ...hellos,
    series: [
      { label: 'Up', steps: stepsOf(counts, ({ symmetric }) => symmetric) },
      { label: 'One-way', steps: stepsOf(counts, ({ asymmetric }) => asymmetric) },
    ],
    marks: [],
  };
  return (
    <div class="card-body">
      <TimeChart title="HELLOs sent per minute" spec={hellos}>
        A change among the neighbors triggers an extra HELLO, so many triggered ones mean a restless neighborhood.
      </TimeChart>
      <TimeChart title="Number of neighbors" spec={headcount}>
        A level line is a steady neighborhood. Each dip is a neighbor lost.
      </TimeChart>
    </div>
  );
}
