import { BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useAlerts } from '../../data/alerts.ts';
import { useMesh } from '../../data/api.ts';
import { formatNumber } from '../../format.ts';
import { Legend } from '../../graph/legend.tsx';
import { MeshGraph } from '../../graph/mesh-graph.tsx';
import { linkHref, navigate } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Card, Empty, useTitle } from '../../ui/surfaces.tsx';
import { AlertList } from '../alerts/alert-list.tsx';
import { byUrgency } from '../alerts/urgency.ts';
import { targetOnMap } from '../map/selection.ts';
import { UnstableLinks } from '../map/unstable-links.tsx';
import { Summary } from './summary.tsx';

const ALERTS_SHOWN = 3;

export function Overview(): JSX.Element {
  useTitle('Overview');
  const mesh = useMesh();
  const alerts = useAlerts('open');
  const alertCount = alerts.data?.length ?? 0;
  return (
    <div class="overview">
      <Summary alerts={alerts.data} />
      <Card title="Mesh" class="overview-mesh" actions={<a href="/map">Open the map</a>}>
        <Await loaded={mesh}>
          {(data) => <MeshGraph mesh={data} isEmbedded onPick={(target) => target && navigate(targetOnMap(target))} />}
        </Await>
        <Legend />
      </Card>
      <div class="stack">
        <Card
          title="Open alerts"
          actions={
            <a href="/alerts">{alertCount > ALERTS_SHOWN ? `See all ${formatNumber(alertCount)}` : 'See all'}</a>
          }
        >
          <Await loaded={alerts}>
            {(open) =>
              open.length === 0 ? (
                <Empty icon={BellOff} title="No open alerts" />
              ) : (
                <AlertList alerts={open.toSorted(byUrgency).slice(0, ALERTS_SHOWN)} isBrief />
              )
            }
          </Await>
        </Card>
        <Card title="Least stable links" actions={<span class="detail">Flap score</span>}>
          <Await loaded={mesh}>
            {(data) => (
              <UnstableLinks
                mesh={data}
                pageSize={4}
                hrefOf={({ source, target }) => linkHref(source.address, target.address)}
              />
            )}
          </Await>
        </Card>
      </div>
    </div>
  );
}
