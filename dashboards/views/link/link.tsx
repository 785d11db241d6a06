import { SearchX, Waypoints } from 'lucide-preact';
import type { JSX } from 'preact';
import type { LinkDetail } from '../../../nms/http/api.ts';
import { useLink } from '../../data/api.ts';
import { useMayControlLab } from '../../data/lab.ts';
import { RangeTabs, useRange } from '../../history/range.tsx';
import type { Span } from '../../history/timeline.ts';
import { Await } from '../../ui/await.tsx';
import { CONDITIONS, NEIGHBOR_STATES, StateBadge } from '../../ui/state-badges.tsx';
import { Card, Empty, PageHeader } from '../../ui/surfaces.tsx';
import { Elapsed } from '../../ui/time.tsx';
import { AlertsOf } from '../alerts-of.tsx';
import { LabLinkControls } from '../map/lab-controls.tsx';
import { linkOnMap } from '../map/selection.ts';
import { Directions } from './directions.tsx';
import { Outages } from './outages.tsx';
import { Stability } from './stability.tsx';

export function LinkView({ a, b }: { a: string; b: string }): JSX.Element {
  const loaded = useLink(a, b, useRange().rangeMs);
  if (loaded.error?.status === 404 || loaded.error?.status === 400) {
    return (
      <>
        <PageHeader title="Link not found" />
        <Empty icon={SearchX} title={loaded.error.message}>
          <a href="/map">See the map</a>
        </Empty>
      </>
    );
  }
  return <Await loaded={loaded}>{({ link, span }) => <LinkPage link={link} span={span} />}</Await>;
}

function LinkPage({ link, span }: { link: LinkDetail; span: Span }): JSX.Element {
  const { source, target, state, since, flapping } = link;
  const hasLab = useMayControlLab();
  const actions = (
    <div class="actions">
      <RangeTabs />
      <a class="button" href={linkOnMap(source.address, target.address)}>
        <Waypoints /> Show on the map
      </a>
    </div>
  );
  return (
    <>
      <PageHeader title={`${source.name} – ${target.name}`} actions={actions}>
        <span class="meta">
          {flapping && <StateBadge look={CONDITIONS.flapping} />}
          <span>
            <StateBadge look={NEIGHBOR_STATES[state === 'up' ? 'symmetric' : 'down']} /> for <Elapsed since={since} />
          </span>
        </span>
      </PageHeader>
      <div class="detail-page">
        <div class="stack">
          <Stability link={link} span={span} />
          <Outages link={link} span={span} />
        </div>
        <div class="stack">
          <AlertsOf addresses={[source.address, target.address]} />
          <Directions link={link} />
          {hasLab && (
            <Card title="Simulation">
              <LabLinkControls a={source.address} b={target.address} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}
