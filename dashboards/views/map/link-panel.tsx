import type { JSX } from 'preact';
import { useLink } from '../../data/api.ts';
import { useMayControlLab } from '../../data/lab.ts';
import { useRole } from '../../data/session.ts';
import { formatMetric, formatShare } from '../../format.ts';
import { linkStatesOf } from '../../history/outages.ts';
import { useRange } from '../../history/range.tsx';
import { Strip, StripAxis } from '../../history/strip.tsx';
import { type Link, metricFrom } from '../../mesh/mesh.ts';
import { linkHref } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { FlapMeter } from '../../ui/flap-meter.tsx';
import { LinkName } from '../../ui/names.tsx';
import { CONDITIONS, NEIGHBOR_STATES, RouterBadge, StateBadge } from '../../ui/state-badges.tsx';
import { Fact } from '../../ui/surfaces.tsx';
import { LabLinkControls } from './lab-controls.tsx';
import { Panel, PanelRow, Since } from './panel.tsx';
import { routerOnMap } from './selection.ts';

export function LinkPanel({ link }: { link: Link }): JSX.Element {
  const { source, target } = link;
  const isUp = link.state === 'up';
  const isLoggedIn = useRole('viewer');
  const hasLab = useMayControlLab();
  const ends = [
    [source, link.sourceToTargetQuality],
    [target, link.targetToSourceQuality],
  ] as const;
  return (
    <Panel title={<LinkName link={link} />}>
      <div class="card-body">
        <dl class="facts">
          <Fact term="State">
            <StateBadge look={NEIGHBOR_STATES[isUp ? 'symmetric' : 'down']} /> <Since at={link.since} />
          </Fact>
          {isUp && (
            <Fact term="Quality">
              <StateBadge look={CONDITIONS[link.quality]} />
            </Fact>
          )}
          <Fact term="Flap score">
            {link.flapping && <StateBadge look={CONDITIONS.flapping} />}{' '}
            <FlapMeter score={link.flapScore} flapping={link.flapping} />
          </Fact>
        </dl>
        {isLoggedIn && (
          <>
            <Outages a={source.address} b={target.address} />
            <a class="button primary" href={linkHref(source.address, target.address)}>
              Open this link
            </a>
          </>
        )}
      </div>
      {hasLab && (
        <>
          <h3>Simulation</h3>
          <LabLinkControls a={source.address} b={target.address} />
        </>
      )}
      <h3>Ends</h3>
      <ul class="rows">
        {ends.map(([end, delivery]) => (
          <PanelRow
            key={end.address}
            href={routerOnMap(end.address)}
            name={<bdi>{end.name}</bdi>}
            detail={
              isUp &&
              `Sends at cost ${formatMetric(metricFrom(link, end))}${delivery === null ? '' : ` · ${formatShare(delivery)} arrives`}`
            }
          >
            <RouterBadge state={end.state} />
          </PanelRow>
        ))}
      </ul>
    </Panel>
  );
}

function Outages({ a, b }: { a: string; b: string }): JSX.Element {
  return (
    <Await loaded={useLink(a, b, useRange().rangeMs)}>
      {({ link, span }) => (
        <div>
          <Strip span={span} states={linkStatesOf(link, span)} />
          <StripAxis span={span} />
        </div>
      )}
    </Await>
  );
}
