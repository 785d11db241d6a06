import { Ban, Check, CircleAlert, Timer, Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Change } from '../../../nms/http/api.ts';
import { RouterNames } from '../../ui/router-chooser.tsx';
import { StateBadge } from '../../ui/state-badges.tsx';
import { At } from '../../ui/time.tsx';

const LOOKS = {
  running: { label: 'Under way', meaning: 'Routers are trying it, or waiting for it', tone: 'info', icon: Timer },
  done: { label: 'Done', meaning: 'The roll-out has finished', tone: 'good', icon: Check },
  stopped: { label: 'Stopped', meaning: 'A router did not take it', tone: 'bad', icon: CircleAlert },
  cancelled: { label: 'Cancelled', meaning: 'Someone stopped the roll-out', tone: 'neutral', icon: Ban },
  reverted: { label: 'Reverted', meaning: 'A later change was made to take it back', tone: 'neutral', icon: Undo2 },
} as const;

export const changeHref = (id: number): string => `/tuning/${id}`;

export function ChangeBadge({ change }: { change: Change }): JSX.Element {
  return <StateBadge look={LOOKS[change.revertedBy ? 'reverted' : change.state]} />;
}

export function ChangeList({ changes }: { changes: readonly Change[] }): JSX.Element {
  return (
    <ul class="rows">
      {changes.map((change) => (
        <li key={change.id} class="row">
          <div class="row-main">
            <a class="row-link name" href={changeHref(change.id)}>
              {change.summary}
            </a>
            <span class="detail">
              <At at={change.at} /> · <bdi>{change.by}</bdi> ·{' '}
              <RouterNames names={change.results.map(({ name }) => name)} />
            </span>
          </div>
          <ChangeBadge change={change} />
        </li>
      ))}
    </ul>
  );
}
