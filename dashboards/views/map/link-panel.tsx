import { Link2, Scissors } from 'lucide-preact';
import type { JSX } from 'preact';
import { useAction } from '../../data/action.ts';
import { setLabLink, usePast, useRouter, useStatus } from '../../data/api.ts';
import { formatMetric, formatNumber } from '../../format.ts';
import { useRange } from '../../history/range.tsx';
import { Strip, StripAxis } from '../../history/strip.tsx';
import { timelineOf } from '../../history/timeline.ts';
import { type Link, metricFrom, otherEnd, type Router } from '../../mesh/mesh.ts';
import { Await } from '../../ui/await.tsx';
import { FlapMeter } from '../../ui/flap-meter.tsx';
import { LinkName } from '../../ui/names.tsx';
import { CONDITIONS, NEIGHBOR_STATES, RouterBadge, StateBadge } from '../../ui/state-badges.tsx';
import { Fact, Notice } from '../../ui/surfaces.tsx';
import { Elapsed } from '../../ui/time.tsx';
import { Panel, PanelRow } from './panel.tsx';
import { routerOnMap } from './selection.ts';

export function LinkPanel({ link }: { link: Link }): JSX.Element {
  const status = useStatus().data;
  const ends = [link.source, link.target];
  const witness = ends.find(({ state }) => state === 'up') ?? ends.find(({ state }) => state === 'unreachable');
  const isUp = link.state === 'up';
  return (
    <Panel title={<LinkName link={link} />}>
      <div class="card-body">
        <dl class="facts">
          <Fact term="State">
            <StateBadge look={NEIGHBOR_STATES[isUp ? 'symmetric' : 'down']} /> for <Elapsed since={link.since} />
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
        {status && (
          <p class="detail">
            Each drop raises the score and time lowers it. An alert opens above {formatNumber(status.flap.openAbove)}{' '}
            and clears below {formatNumber(status.flap.clearBelow)}.
          </p>
        )}
        {witness && <Outages witness={witness} neighbor={otherEnd(link, witness)} />}
      </div>
      <h3>Ends</h3>
      <ul class="rows">
        {ends.map((end) => (
          <PanelRow
            key={end.address}
            href={routerOnMap(end.address)}
            name={<bdi>{end.name}</bdi>}
            detail={`Cost of sending: ${formatMetric(metricFrom(link, end))}`}
          >
            <RouterBadge state={end.state} />
          </PanelRow>
        ))}
      </ul>
      {status?.simulated && <LabControls link={link} />}
    </Panel>
  );
}

function Outages({ witness, neighbor }: { witness: Router; neighbor: Router }): JSX.Element {
  const { rangeMs } = useRange();
  const router = useRouter(witness.address).data;
  const seen = router?.neighbors.find(({ address }) => address === neighbor.address);
  return (
    <Await loaded={usePast(witness.address, rangeMs)}>
      {(past) => {
        if (!router || !seen) return null;
        const timeline = timelineOf(router, past);
        return (
          <div>
            <Strip timeline={timeline} neighbor={seen} />
            <StripAxis timeline={timeline} />
          </div>
        );
      }}
    </Await>
  );
}

/** Both buttons are always there: the map shows what the routers have noticed, which trails what the radio does. */
function LabControls({ link: { source, target } }: { link: Link }): JSX.Element {
  const { run, result, error } = useAction((state: 'up' | 'down') =>
    setLabLink({ a: source.address, b: target.address, state }),
  );
  return (
    <>
      <h3>Simulation</h3>
      <div class="card-body">
        <div class="actions">
          <button type="button" class="button" onClick={() => run('down')}>
            <Scissors /> Break the link
          </button>
          <button type="button" class="button" onClick={() => run('up')}>
            <Link2 /> Mend the link
          </button>
        </div>
        <div role="status">
          {error && <Notice tone="bad">{error}</Notice>}
          {result && (
            <Notice tone="info">
              You have {result.state === 'down' ? 'broken' : 'mended'} this link. Its routers take some seconds to
              notice.
            </Notice>
          )}
        </div>
      </div>
    </>
  );
}
