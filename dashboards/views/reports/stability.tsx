import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRouter } from '../../data/api.ts';
import { hrefWith, useChoice } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Tabs } from '../../ui/controls.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import type { Count, StabilityReport } from './catalog.ts';
import { FrequencyChangeCard } from './frequency-change.tsx';
import { IntervalsCard } from './intervals.tsx';
import { OverTimeCard, SubjectsCard } from './over-time.tsx';
import { RankingCard } from './ranking.tsx';
import { Toolbar, useReportedRouter } from './toolbar.tsx';

/** One of the seven: every router ranked, or one router in detail. */
export function StabilityView({ report }: { report: StabilityReport }): JSX.Element {
  const { counts } = report;
  const router = useReportedRouter();
  const chosen = useChoice(
    'measure',
    counts.map(({ measure }) => measure),
  );
  const count = counts.find(({ measure }) => measure === chosen) ?? counts[0];
  const tabs = counts.map(({ label, measure }) => ({
    label,
    href: hrefWith({ measure }),
    isCurrent: measure === count.measure,
  }));
  return (
    <>
      <Toolbar hasZoom={router !== undefined} />
      {tabs.length > 1 && (
        <div class="toolbar">
          <Tabs label="What is counted" tabs={tabs} />
        </div>
      )}
      {router ? (
        <OfRouter address={router} report={report} count={count} />
      ) : (
        <RankingCard report={report} count={count} />
      )}
    </>
  );
}

function OfRouter({ address, report, count }: { address: string; report: StabilityReport; count: Count }): JSX.Element {
  const loaded = useRouter(address);
  if (loaded.error?.status === 404 || loaded.error?.status === 400) return <Unavailable why={loaded.error.message} />;
  return (
    <Await loaded={loaded}>
      {({ address: router, collection }) => {
        if (collection === null) return <Unavailable why="It has never answered Meshwarden, so it has no history." />;
        if (collection === 'counters' && report.needsRecords) {
          return <Unavailable why="Its agent lacks REPORT-MIB, which this report needs." />;
        }
        const { schedule } = count;
        return (
          <>
            {schedule && collection === 'records' && <IntervalsCard router={router} message={schedule.message} />}
            {report.subject && <SubjectsCard router={router} count={count} subject={report.subject} />}
            <OverTimeCard router={router} count={count} hasSubjects={report.subject !== undefined} />
            <FrequencyChangeCard
              router={router}
              measure={schedule && collection === 'records' ? `${schedule.message}-intervals` : count.measure}
            />
          </>
        );
      }}
    </Await>
  );
}

function Unavailable({ why }: { why: string }): JSX.Element {
  return (
    <div class="card">
      <Empty icon={SearchX} title="No such report for this router">
        {why}
      </Empty>
    </div>
  );
}
