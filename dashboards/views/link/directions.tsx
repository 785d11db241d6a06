import { ArrowRight } from 'lucide-preact';
import type { JSX } from 'preact';
import type { LinkDetail, RouterSummary } from '../../../nms/http/api.ts';
import { formatMetric, formatShare } from '../../format.ts';
import { qualityByDelivery } from '../../mesh/mesh.ts';
import { RouterLink } from '../../ui/names.tsx';
import { CONDITIONS, RouterBadge, StateBadge } from '../../ui/state-badges.tsx';
import { Card, Fact } from '../../ui/surfaces.tsx';

export function Directions({ link }: { link: LinkDetail }): JSX.Element {
  const { source, target } = link;
  return (
    <Card title="Quality" actions={link.state === 'down' && <span class="detail">Last known</span>}>
      <ul class="rows">
        <Direction
          from={source}
          to={target}
          delivery={link.sourceToTargetQuality}
          metric={link.sourceToTargetMetric}
          isMpr={link.targetIsMpr}
        />
        <Direction
          from={target}
          to={source}
          delivery={link.targetToSourceQuality}
          metric={link.targetToSourceMetric}
          isMpr={link.sourceIsMpr}
        />
      </ul>
    </Card>
  );
}

interface Props {
  from: RouterSummary;
  to: RouterSummary;
  delivery: number | null;
  metric: number | null;
  /** Whether `from` has chosen `to`. */
  isMpr: boolean;
}

function Direction({ from, to, delivery, metric, isMpr }: Props): JSX.Element {
  return (
    <li class="row direction">
      <h3>
        <RouterLink {...from} /> <ArrowRight aria-label="to" role="img" /> <RouterLink {...to} />
        {to.state !== 'up' && <RouterBadge state={to.state} />}
      </h3>
      <dl class="facts">
        <Fact term="Packets that arrive">
          {delivery === null ? (
            <span class="muted">not measured</span>
          ) : (
            <>
              <StateBadge look={CONDITIONS[qualityByDelivery(delivery)]} /> <strong>{formatShare(delivery)}</strong>
            </>
          )}
        </Fact>
        <Fact term="Cost">{formatMetric(metric)}</Fact>
        <Fact term="Chosen as relay (MPR)">{isMpr ? 'yes' : 'no'}</Fact>
      </dl>
    </li>
  );
}
