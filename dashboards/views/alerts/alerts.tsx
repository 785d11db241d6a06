import { Bell, BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Alert } from '../../../nms/http/api.ts';
import { ALERT_LIMIT, endSilence, useAlerts, useSilences } from '../../data/alerts.ts';
import { useMayWrite } from '../../data/session.ts';
import { formatNumber } from '../../format.ts';
import { searchRouters } from '../../mesh/search.ts';
import { hrefWith, navigate, useChoice, useUrl } from '../../shell/navigation.ts';
import { ActionButton } from '../../ui/action-button.tsx';
import { Await } from '../../ui/await.tsx';
import { Paged, SearchField, Tabs } from '../../ui/controls.tsx';
import { Select } from '../../ui/form.tsx';
import { RouterNames, useNameOf } from '../../ui/router-chooser.tsx';
import { Card, Empty, PageHeader } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { AlertActions } from './alert-actions.tsx';
import { AlertList } from './alert-list.tsx';
import { AlertPage } from './alert-page.tsx';
import { KIND_LABELS, KINDS } from './kinds.ts';

const STATES = { open: 'Open', cleared: 'Cleared', all: 'All' };

export function Alerts(): JSX.Element {
  const id = useUrl().searchParams.get('alert');
  return id ? <AlertPage key={id} id={id} /> : <AllAlerts />;
}

function AllAlerts(): JSX.Element {
  const state = useChoice('state', ['cleared', 'all']) ?? 'open';
  const kind = useChoice('kind', KINDS);
  const query = useUrl().searchParams.get('q') ?? '';
  const alerts = useAlerts(state);
  const matches = (alert: Alert): boolean => {
    const routers = alert.routers.map((address, index) => ({ address, name: alert.names[index] ?? address }));
    return (!kind || alert.kind === kind) && (!query || searchRouters(routers, query).length > 0);
  };
  const shown = alerts.data?.filter(matches) ?? [];
  const tabs = Object.entries(STATES).map(([choice, label]) => ({
    label,
    href: hrefWith({ state: choice }),
    isCurrent: choice === state,
  }));
  return (
    <>
      <PageHeader title="Alerts">Newest first. Open one to see what to do.</PageHeader>
      <div class="toolbar">
        <Tabs label="State" tabs={tabs} />
        <Select
          aria-label="Kind"
          options={{ '': 'Any kind', ...KIND_LABELS }}
          value={kind ?? ''}
          onPick={(choice) => navigate(hrefWith({ kind: choice }))}
        />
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
                {(page) => <AlertList alerts={page} actionsOf={(alert) => <AlertActions alert={alert} />} />}
              </Paged>
            ) : (
              <Empty
                icon={BellOff}
                title={length > 0 ? 'No alert matches' : `No ${state === 'all' ? '' : `${state} `}alerts`}
              >
                {length === 0 &&
                  'An alert opens when a link keeps dropping, or a router is restless or stops answering.'}
              </Empty>
            )
          }
        </Await>
      </div>
      {alerts.data?.length === ALERT_LIMIT && (
        <p class="detail">Only the newest {formatNumber(ALERT_LIMIT)} alerts are searched.</p>
      )}
      <Silences />
    </>
  );
}

/** A silence outlives the alert for which it was made. */
function Silences(): JSX.Element | null {
  const silences = useSilences().data ?? [];
  const mayWrite = useMayWrite();
  if (silences.length === 0) return null;
  return (
    <Card title="Silences">
      <ul class="rows">
        {silences.map(({ id, kind, routers, until, by, note }) => (
          <li key={id} class="row wrapping">
            <div class="row-main">
              {kind ? KIND_LABELS[kind] : 'Any alert'}: {routers ? <Names addresses={routers} /> : 'the whole mesh'}
              <span class="detail">
                Until <At at={until} />, by <bdi>{by}</bdi> {note && <bdi>· {note}</bdi>}
              </span>
            </div>
            {mayWrite && <ActionButton icon={Bell} label="End now" onAct={() => endSilence(id)} />}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Names({ addresses }: { addresses: readonly string[] }): JSX.Element {
  return <RouterNames names={addresses.map(useNameOf())} />;
}
