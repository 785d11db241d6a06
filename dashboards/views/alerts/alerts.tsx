import { BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Alert, AlertKind } from '../../../nms/http/api.ts';
import { ALERT_LIMIT, useAlerts } from '../../data/api.ts';
import { formatNumber } from '../../format.ts';
import { searchRouters } from '../../mesh/search.ts';
import { hrefWith, navigate, useChoice, useUrl } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Paged, SearchField, Tabs } from '../../ui/controls.tsx';
import { Empty, PageHeader } from '../../ui/surfaces.tsx';
import { ALERT_KINDS, AlertList, lookOf } from './alert-list.tsx';

const STATES = { open: 'Open', cleared: 'Cleared', all: 'All' };
const KINDS = Object.keys(ALERT_KINDS) as AlertKind[];

export function Alerts(): JSX.Element {
  const state = useChoice('state', ['cleared', 'all']) ?? 'open';
  const kind = useChoice('kind', KINDS);
  const query = useUrl().searchParams.get('q') ?? '';
  const alerts = useAlerts(state);
  const matches = (alert: Alert): boolean => {
    const routers = alert.routers.map((address, index) => ({ address, name: alert.names[index] ?? address }));
    return (!kind || alert.kind === kind) && (!query || searchRouters(routers, query).length > 0);
  };
  const shown = alerts.data?.filter(matches) ?? [];
  const stateTabs = Object.entries(STATES).map(([choice, label]) => ({
    label,
    href: hrefWith({ state: choice }),
    isCurrent: choice === state,
  }));
  const kindTabs = [undefined, ...KINDS].map((choice) => ({
    label: choice ? lookOf(choice).label : 'Any kind',
    href: hrefWith({ kind: choice }),
    isCurrent: choice === kind,
  }));
  return (
    <>
      <PageHeader title="Alerts">Links that keep dropping and routers that have gone silent, newest first.</PageHeader>
      <div class="toolbar">
        <Tabs label="State" tabs={stateTabs} />
        <Tabs label="Kind" tabs={kindTabs} />
        <SearchField
          label="Search by router"
          value={query}
          onText={(q) => navigate(hrefWith({ q }), { replace: true })}
        />
      </div>
      <div class="card">
        <Await loaded={alerts}>
          {({ length }) =>
            shown.length > 0 ? (
              <Paged items={shown} pageSize={50}>
                {(page) => <AlertList alerts={page} />}
              </Paged>
            ) : (
              <Empty
                icon={BellOff}
                title={length > 0 ? 'No alert matches' : `No ${state === 'all' ? '' : `${state} `}alerts`}
              >
                {length === 0 && 'An alert opens when a link keeps dropping or a router stops answering.'}
              </Empty>
            )
          }
        </Await>
      </div>
      {alerts.data?.length === ALERT_LIMIT && (
        <p class="detail">Only the newest {formatNumber(ALERT_LIMIT)} alerts are searched.</p>
      )}
    </>
  );
}
