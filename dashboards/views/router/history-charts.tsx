import { ChartSpline } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Neighbor } from '../../../nms/http/api.ts';
import type { Loaded } from '../../data/resource.ts';
import { formatInterval } from '../../format.ts';
import type { ChartSpec, Series } from '../../history/chart.ts';
import { intervalChanges, perMinute, stepsOf } from '../../history/series.ts';
import { TimeChart } from '../../history/time-chart.tsx';
import { headcountsOf, type Sample, type Timeline } from '../../history/timeline.ts';
import { Await } from '../../ui/await.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';

const SLOTS = 180;

export function NeighborHistory({
  timeline,
  neighbors,
}: {
  timeline: Loaded<Timeline>;
  neighbors: readonly Neighbor[];
}): JSX.Element {
  return (
    <ChartCard title="History" timeline={timeline}>
      {(data) => {
        // From the events, since a sample misses an outage between two polls.
        const counts = headcountsOf(data, neighbors, SLOTS);
        const spec = specOf(data, [
          { label: 'Up', steps: stepsOf(counts, ({ symmetric }) => symmetric) },
          { label: 'One-way', steps: stepsOf(counts, ({ asymmetric }) => asymmetric) },
        ]);
        return (
          <>
            <TimeChart title="Number of neighbors" spec={spec}>
              A level line is a steady neighborhood. Each dip is a neighbor lost.
            </TimeChart>
            <HelloChart timeline={data} />
          </>
        );
      }}
    </ChartCard>
  );
}

export function TrafficHistory({ timeline }: { timeline: Loaded<Timeline> }): JSX.Element {
  return (
    <ChartCard title="Traffic" timeline={timeline}>
      {(data) => {
        const counted = data.samples.filter(({ periodicTcs }) => periodicTcs !== undefined);
        const spec = specOf(data, [
          rateOf('Its own', counted, ({ periodicTcs = 0, triggeredTcs = 0 }) => periodicTcs + triggeredTcs),
          rateOf('Relayed', counted, ({ forwardedTcs = 0 }) => forwardedTcs),
        ]);
        return (
          <>
            <HelloChart timeline={data} />
            {counted.length > 0 && (
              <TimeChart title="TCs sent per minute" spec={spec}>
                TCs tell the whole mesh of a router's links. Only an MPR sends many, or relays those of others.
              </TimeChart>
            )}
          </>
        );
      }}
    </ChartCard>
  );
}

function HelloChart({ timeline }: { timeline: Timeline }): JSX.Element {
  const { samples } = timeline;
  const marks = intervalChanges(samples).map(({ atMs, intervalMs }) => ({
    atMs,
    text: `Interval set to ${formatInterval(intervalMs)}`,
  }));
  const spec = specOf(timeline, [
    rateOf('Periodic', samples, ({ periodicHellos }) => periodicHellos),
    rateOf('Triggered', samples, ({ triggeredHellos }) => triggeredHellos),
  ]);
  return (
    <TimeChart title="HELLOs sent per minute" spec={{ ...spec, marks }}>
      A change among the neighbors triggers an extra HELLO, so many triggered ones mean a restless neighborhood.
    </TimeChart>
  );
}

function ChartCard({
  title,
  timeline,
  children,
}: {
  title: string;
  timeline: Loaded<Timeline>;
  children(data: Timeline): ComponentChildren;
}): JSX.Element {
  return (
    <Card title={title}>
      <Await loaded={timeline}>
        {(data) =>
          data.samples.length > 0 ? (
            <div class="card-body">{children(data)}</div>
          ) : (
            <Empty icon={ChartSpline} title="No history for this time range">
              It appears once the router has answered two polls.
            </Empty>
          )
        }
      </Await>
    </Card>
  );
}

function specOf({ fromMs, toMs, gaps }: Timeline, series: ChartSpec['series']): ChartSpec {
  return { fromMs, toMs, gaps, series, marks: [] };
}

function rateOf(label: string, samples: readonly Sample[], countOf: (sample: Sample) => number): Series {
  return { label, steps: stepsOf(samples, (sample) => perMinute(countOf(sample), sample)) };
}
