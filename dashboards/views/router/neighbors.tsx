import { ChevronRight, RadioTower } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Neighbor, RouterDetail } from '../../../nms/http/api.ts';
import { compareText, formatMetric } from '../../format.ts';
import { Strip, StripAxis, StripLegend } from '../../history/strip.tsx';
import { statesOf, type Timeline } from '../../history/timeline.ts';
import { linkHref } from '../../shell/navigation.ts';
import { Paged } from '../../ui/controls.tsx';
import { RouterLink } from '../../ui/names.tsx';
import { CONDITIONS, NEIGHBOR_STATES, StateBadge } from '../../ui/state-badges.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';
import { Elapsed } from '../../ui/time.tsx';

export function Neighbors({ router, timeline }: { router: RouterDetail; timeline?: Timeline }): JSX.Element {
  const neighbors = router.neighbors.toSorted(
    (a, b) => Number(b.flapping) - Number(a.flapping) || compareText(a.name, b.name),
  );
  if (neighbors.length === 0) {
    return (
      <Card title="Neighbors">
        <Empty icon={RadioTower} title="No neighbors are known" />
      </Card>
    );
  }
  return (
    <Card title="Neighbors" class="neighbors" actions={<StripLegend />}>
      <Paged items={neighbors} pageSize={15}>
        {(page) => (
          <>
            <ul class="rows">
              {page.map((neighbor) => (
                <li key={neighbor.address} class="row neighbor">
                  <Identity
                    neighbor={neighbor}
                    isCurrent={router.state !== 'unreachable' || neighbor.state === 'down'}
                  />
                  <a class="strip-link" href={linkHref(router.address, neighbor.address)}>
                    <span class="visually-hidden">The link to {neighbor.name}.</span>
                    {timeline && <Strip span={timeline} states={statesOf(timeline, neighbor)} />}
                    <ChevronRight />
                  </a>
                </li>
              ))}
            </ul>
            <div class="neighbor neighbor-axis">{timeline && <StripAxis span={timeline} />}</div>
          </>
        )}
      </Paged>
    </Card>
  );
}

function Identity({ neighbor, isCurrent }: { neighbor: Neighbor; isCurrent: boolean }): JSX.Element {
  const { address, name, state, since, flapping, inMetric, outMetric } = neighbor;
  return (
    <div>
      <p class="neighbor-name">
        <RouterLink address={address} name={name} />
        {isCurrent && <StateBadge look={NEIGHBOR_STATES[state]} />}
        {flapping && <StateBadge look={CONDITIONS.flapping} />}
      </p>
      <p class="detail">
        {isCurrent ? (
          <>
            For <Elapsed since={since} />
          </>
        ) : (
          `Last known: ${NEIGHBOR_STATES[state].label.toLowerCase()}`
        )}
        {state === 'symmetric' && ` · cost ${formatMetric(inMetric)} in, ${formatMetric(outMetric)} out`}
      </p>
    </div>
  );
}
