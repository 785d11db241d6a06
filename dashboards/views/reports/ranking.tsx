import { CircleCheck, MoveRight, TrendingDown, TrendingUp } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Ranking } from '../../../nms/http/api.ts';
import { countOf, formatNumber } from '../../format.ts';
import { hrefWith, useChoice } from '../../shell/navigation.ts';
import { Paged, Tabs } from '../../ui/controls.tsx';
import { Empty } from '../../ui/surfaces.tsx';
import type { Count, StabilityReport } from './catalog.ts';
import { NoData } from './no-data.tsx';
import { Meter, ReportCard } from './report-card.tsx';
import { formatRate } from './words.ts';

type Row = Ranking['routers'][number];

const LIMIT = 200;
const SORTS = { count: 'Most', rise: 'Rising fastest' };
/** Less than this is no trend. */
const TREND_FACTOR = 1.25;

export function RankingCard({ report, count }: { report: StabilityReport; count: Count }): JSX.Element {
  const sort = useChoice('sort', ['rise']) ?? 'count';
  const tabs = Object.entries(SORTS).map(([choice, label]) => ({
    label,
    href: hrefWith({ sort: choice }),
    isCurrent: choice === sort,
  }));
  const source = { path: '/reports/ranking', query: { measure: count.measure, sort, limit: String(LIMIT) } };
  return (
    <ReportCard<Ranking> title="Routers, ranked" source={source}>
      {({ routers, total, observedRouters }) => {
        if (observedRouters === 0) return <NoData />;
        const among = countOf(observedRouters, 'router');
        if (total === 0) return <Empty icon={CircleCheck} title={`No ${count.noun}s at any of ${among}`} />;
        const most = Math.max(1, ...routers.map((row) => row.count ?? 0));
        return (
          <>
            <div class="card-lead">
              <p>
                <strong>{countOf(total, count.noun)}</strong> at {among}. Open one for its charts.
              </p>
              <Tabs label="Order" tabs={tabs} />
            </div>
            <Paged items={routers} pageSize={15}>
              {(page) => (
                <ol class="rows">
                  {page.map((row) => (
                    <RankedRow key={row.address} row={row} most={most} subject={report.subject} />
                  ))}
                </ol>
              )}
            </Paged>
          </>
        );
      }}
    </ReportCard>
  );
}

function RankedRow({ row, most, subject }: { row: Row; most: number; subject?: string }): JSX.Element {
  const { address, name, count, perMinute, worst } = row;
  return (
    <li class="row ranked">
      <div class="row-main">
        <a class="row-link name" href={hrefWith({ router: address, sort: undefined })}>
          <bdi>{name}</bdi>
        </a>
        {subject && worst && (
          <span class="detail">
            {formatNumber(worst.count)} by <bdi>{worst.name ?? worst.address}</bdi>
          </span>
        )}
      </div>
      <Meter share={(count ?? 0) / most} />
      <div class="figure">
        <strong>{formatNumber(count ?? 0)}</strong>
        {perMinute ? <span class="detail">{formatRate(perMinute)}</span> : null}
      </div>
      <Trend {...row} />
    </li>
  );
}

function Trend({ perMinute: now, previousPerMinute: before }: Row): JSX.Element {
  if (now === null || before === null) return <span class="trend" />;
  const [Icon, word] =
    now > before * TREND_FACTOR
      ? [TrendingUp, 'Rising']
      : before > now * TREND_FACTOR
        ? [TrendingDown, 'Falling']
        : [MoveRight, 'Steady'];
  const label = `${word}: ${formatRate(before)} in the same length of time before`;
  return (
    <span class="trend" role="img" aria-label={label} title={label}>
      <Icon /> <span class="wide-only">{word}</span>
    </span>
  );
}
