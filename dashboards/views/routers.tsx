import { SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { RouterState, RouterSummary } from '../../nms/http/api.ts';
import { useMesh, useRouters } from '../data/api.ts';
import type { Router } from '../mesh/mesh.ts';
import { searchRouters } from '../mesh/search.ts';
import { hrefWith, navigate, useChoice, useUrl } from '../shell/navigation.ts';
import { Await } from '../ui/await.tsx';
import { Paged, SearchField, Tabs } from '../ui/controls.tsx';
import { FlapMeter } from '../ui/flap-meter.tsx';
import { AddressOf, RouterLink } from '../ui/names.tsx';
import { ROUTER_STATES, RouterBadge } from '../ui/state-badges.tsx';
import { Empty, PageHeader } from '../ui/surfaces.tsx';
import { Ago } from '../ui/time.tsx';

const STATES = Object.keys(ROUTER_STATES) as RouterState[];

export function Routers(): JSX.Element {
  const routers = useRouters();
  const state = useChoice('state', STATES);
  const query = useUrl().searchParams.get('q') ?? '';
  const found = useMemo(() => searchRouters(routers.data ?? [], query), [routers.data, query]);
  const inState = (wanted?: RouterState): RouterSummary[] =>
    found.filter((router) => !wanted || router.state === wanted);
  const tabs = [undefined, ...STATES].map((choice) => ({
    label: choice ? ROUTER_STATES[choice].label : 'All',
    href: hrefWith({ state: choice }),
    isCurrent: choice === state,
    count: routers.data && inState(choice).length,
  }));
  const isLost = (router: RouterSummary): number => Number(router.state === 'unreachable');
  const shown = inState(state).sort((a, b) => isLost(b) - isLost(a));
  return (
    <>
      <PageHeader title="Routers">Every router that Meshwarden has heard of, the unreachable ones first.</PageHeader>
      <div class="toolbar">
        <Tabs label="State" tabs={tabs} />
        <SearchField
          label="Search by name or address"
          value={query}
          onText={(q) => navigate(hrefWith({ q }), { replace: true })}
        />
      </div>
      <div class="card">
        <Await loaded={routers}>
          {({ length }) =>
            shown.length > 0 ? (
              <Paged items={shown} pageSize={50}>
                {(page) => <RouterTable routers={page} />}
              </Paged>
            ) : (
              <Empty icon={SearchX} title={length > 0 ? 'No router matches' : 'No router has been found yet'} />
            )
          }
        </Await>
      </div>
    </>
  );
}

function RouterTable({ routers }: { routers: readonly RouterSummary[] }): JSX.Element {
  const mesh = useMesh().data;
  return (
    <table class="table routers">
      <thead>
        <tr>
          <th>Router</th>
          <th>State</th>
          <th>Links up</th>
          <th class="wide-only">Worst flap score</th>
          <th class="wide-only">Last answer</th>
        </tr>
      </thead>
      <tbody>
        {routers.map((router) => (
          <tr key={router.address}>
            <th scope="row">
              <RouterLink {...router} />
              <AddressOf {...router} />
            </th>
            <td>
              <RouterBadge state={router.state} />
              {router.problem && <span class="detail wide-only problem">{router.problem}</span>}
            </td>
            <LinkCells router={mesh?.routers.get(router.address)} />
            <td class="wide-only muted">{router.lastPollAt ? <Ago at={router.lastPollAt} /> : 'Never'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function LinkCells({ router }: { router?: Router }): JSX.Element {
  const links = router?.links ?? [];
  const score = Math.max(0, ...links.map(({ flapScore }) => flapScore));
  return (
    <>
      <td class="nowrap">{router && `${links.filter(({ state }) => state === 'up').length} of ${links.length}`}</td>
      <td class="wide-only">
        {score >= 1 ? (
          <FlapMeter score={score} flapping={links.some(({ flapping }) => flapping)} />
        ) : (
          <span class="muted">–</span>
        )}
      </td>
    </>
  );
}
