import type { JSX } from 'preact';
import type { Alert, RouterState } from '../../../nms/http/api.ts';
import { useStatus } from '../../data/api.ts';
import { formatNumber } from '../../format.ts';
import { healthOf } from '../../mesh/health.ts';
import { ROUTER_STATES } from '../../ui/state-badges.tsx';
import { TONE_ICONS } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';

export function Summary({ alerts = [] }: { alerts?: readonly Alert[] }): JSX.Element | null {
  const { data: status, error } = useStatus();
  if (!status) return null;
  const flapping = alerts.filter(({ kind }) => kind === 'neighbor-flapping').length;
  const { tone, headline, detail } = healthOf(status, flapping, !error);
  const Icon = TONE_ICONS[tone];
  return (
    <header class="card summary">
      <div class={`verdict tone-${tone}`}>
        <span class="medal">
          <Icon />
        </span>
        <div>
          <div aria-live="polite">
            <h1>{headline}</h1>
            <p>{detail}</p>
          </div>
          {status.lastPollAt && (
            <p class="detail">
              Last answer from a router: <Ago at={status.lastPollAt} />
            </p>
          )}
        </div>
      </div>
      <ul class="stats">
        {(Object.keys(ROUTER_STATES) as RouterState[]).map((state) => (
          <Stat
            key={state}
            label={state === 'up' ? 'Routers up' : ROUTER_STATES[state].label}
            count={status.routers[state]}
            href={`/routers?state=${state}`}
            tone={state === 'unreachable' && status.routers[state] > 0 ? 'bad' : undefined}
          />
        ))}
        <Stat label="Links up" count={status.links.up} href="/map" />
      </ul>
    </header>
  );
}

function Stat({ label, count, href, tone }: { label: string; count: number; href: string; tone?: Tone }): JSX.Element {
  return (
    <li>
      <a href={href} class={tone && `tone-${tone}`}>
        <strong>{formatNumber(count)}</strong> {label}
      </a>
    </li>
  );
}
