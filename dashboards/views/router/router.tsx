import { SearchX, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { RouterDetail } from '../../../nms/http/api.ts';
import { useAlerts, usePast, useRouter } from '../../data/api.ts';
import { RangeTabs, useRange } from '../../history/range.tsx';
import { timelineOf } from '../../history/timeline.ts';
import { Await } from '../../ui/await.tsx';
import { Paged } from '../../ui/controls.tsx';
import { RouterBadge } from '../../ui/state-badges.tsx';
import { Card, Empty, PageHeader } from '../../ui/surfaces.tsx';
import { Ago, Elapsed } from '../../ui/time.tsx';
import { AlertList } from '../alerts/alert-list.tsx';
import { routerOnMap } from '../map/selection.ts';
import { Absence } from './absence.tsx';
import { Changes } from './changes.tsx';
import { HelloForm } from './hello-form.tsx';
import { HistoryCharts } from './history-charts.tsx';
import { Neighbors } from './neighbors.tsx';

export function RouterView({ id }: { id: string }): JSX.Element {
  const loaded = useRouter(id);
  if (loaded.error?.status === 404 || loaded.error?.status === 400) {
    return (
      <>
        <PageHeader title="Router not found" />
        <Empty icon={SearchX} title={loaded.error.message}>
          <a href="/routers">See all routers</a>
        </Empty>
      </>
    );
  }
  return <Await loaded={loaded}>{(router) => <RouterPage router={router} />}</Await>;
}

function RouterPage({ router }: { router: RouterDetail }): JSX.Element {
  const { data: past, error } = usePast(router.address, useRange().rangeMs);
  const timeline = useMemo(() => past && timelineOf(router, past), [router.state, past]);
  const alerts = useAlerts('open').data?.filter(({ routers }) => routers.includes(router.address)) ?? [];
  const isManaged = router.state !== 'unmanaged';
  return (
    <>
      <Heading router={router} />
      {router.state !== 'up' && <Absence router={router} />}
      <div class="router-page">
        <div class="stack">
          <Neighbors router={router} timeline={timeline} />
          {isManaged && (
            <Card title="History">
              <Await loaded={{ data: timeline, error }}>
                {(data) => <HistoryCharts timeline={data} neighbors={router.neighbors} />}
              </Await>
            </Card>
          )}
        </div>
        <div class="stack">
          {alerts.length > 0 && (
            <Card title="Open alerts">
              <Paged items={alerts} pageSize={3}>
                {(page) => <AlertList alerts={page} isBrief />}
              </Paged>
            </Card>
          )}
          {router.interfaces.length > 0 && <HelloForm router={router} />}
          <Changes address={router.address} />
        </div>
      </div>
    </>
  );
}

function Heading({ router: { name, address, state, startedAt, lastPollAt } }: { router: RouterDetail }): JSX.Element {
  const actions = (
    <div class="actions">
      <RangeTabs />
      <a class="button" href={routerOnMap(address)}>
        <Waypoints /> Show on the map
      </a>
    </div>
  );
  return (
    <PageHeader title={name} actions={actions}>
      <span class="meta">
        <RouterBadge state={state} />
        {address !== name && <span>{address}</span>}
        {state === 'up' && startedAt && (
          <span>
            Running for <Elapsed since={startedAt} />
          </span>
        )}
        {lastPollAt && (
          <span>
            Answered <Ago at={lastPollAt} />
          </span>
        )}
      </span>
    </PageHeader>
  );
}
