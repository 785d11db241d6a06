import { ChartColumn, SearchX, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import type { RouterDetail } from '../../../nms/http/api.ts';
import { useMesh, useRouter } from '../../data/api.ts';
import { useMayControlLab } from '../../data/lab.ts';
import { RangeTabs } from '../../history/range.tsx';
import { hrefOf } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { RoleBadges, RouterBadge } from '../../ui/state-badges.tsx';
import { Card, Empty, PageHeader } from '../../ui/surfaces.tsx';
import { Ago, Elapsed } from '../../ui/time.tsx';
import { AlertsOf } from '../alerts-of.tsx';
import { LabRouterControls } from '../map/lab-controls.tsx';
import { routerOnMap } from '../map/selection.ts';
import { About, Interfaces } from './about.tsx';
import { Absence } from './absence.tsx';
import { Changes } from './changes.tsx';
import { HelloForm } from './hello-form.tsx';
import { RouterTabs } from './tabs.tsx';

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
  const hasInterfaces = router.interfaces.length > 0;
  const hasLab = useMayControlLab();
  return (
    <>
      <Heading router={router} />
      {router.state !== 'up' && <Absence router={router} />}
      <div class="detail-page">
        <div class="stack">
          <RouterTabs router={router} />
        </div>
        <div class="stack">
          <AlertsOf addresses={[router.address]} />
          <About router={router} />
          {hasInterfaces && <Interfaces router={router} />}
          {hasInterfaces && <HelloForm router={router} />}
          <Changes address={router.address} />
          {hasLab && (
            <Card title="Simulation">
              <LabRouterControls address={router.address} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}

function Heading({ router: { name, address, state, startedAt, lastPollAt } }: { router: RouterDetail }): JSX.Element {
  const onMap = useMesh().data?.routers.get(address);
  const actions = (
    <div class="actions">
      <RangeTabs />
      <a class="button" href={routerOnMap(address)}>
        <Waypoints /> Show on the map
      </a>
      {state !== 'unmanaged' && (
        <a class="button" href={hrefOf('/reports', { router: address })}>
          <ChartColumn /> Reports
        </a>
      )}
    </div>
  );
  return (
    <PageHeader title={name} actions={actions}>
      <span class="meta">
        <RouterBadge state={state} />
        {onMap && <RoleBadges router={onMap} />}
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
