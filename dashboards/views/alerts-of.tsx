import type { JSX } from 'preact';
import { useAlerts } from '../data/alerts.ts';
import { Paged } from '../ui/controls.tsx';
import { Card } from '../ui/surfaces.tsx';
import { AlertList } from './alerts/alert-list.tsx';

/** The open alerts that concern all of these routers, if there are any. */
export function AlertsOf({ addresses }: { addresses: readonly string[] }): JSX.Element | null {
  const alerts = useAlerts('open').data?.filter(({ routers }) =>
    addresses.every((address) => routers.includes(address)),
  );
  if (!alerts?.length) return null;
  return (
    <Card title="Open alerts">
      <Paged items={alerts} pageSize={3}>
        {(page) => <AlertList alerts={page} isBrief />}
      </Paged>
    </Card>
  );
}
