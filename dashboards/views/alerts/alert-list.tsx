import { Activity, Check, type LucideIcon, TriangleAlert, Unplug } from 'lucide-preact';
import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { Alert, AlertKind } from '../../../nms/http/api.ts';
import { routerHref } from '../../shell/navigation.ts';
import { RouterLink } from '../../ui/names.tsx';
import { Ago, At } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';
import { linkOnMap, routerOnMap } from '../map/selection.ts';

interface Look {
  label: string;
  tone: Tone;
  icon: LucideIcon;
  advice?: string;
}

/** The kinds that have a look and a filter of their own. */
export const ALERT_KINDS: Partial<Record<AlertKind, Look>> = {
  'neighbor-flapping': {
    label: 'Flapping',
    tone: 'warn',
    icon: Activity,
    advice:
      'Check the antennas, the line of sight and the channel. A longer HELLO interval at both ends rides out short fades.',
  },
  unreachable: {
    label: 'Unreachable',
    tone: 'bad',
    icon: Unplug,
    advice:
      'If its links are up, check its agent. If they are down, check its power, or the router through which it is reached.',
  },
};

export function lookOf(kind: AlertKind): Look {
  return ALERT_KINDS[kind] ?? { label: 'Trouble', tone: 'warn', icon: TriangleAlert };
}

/** `isBrief` leaves out the advice, and makes each whole row lead to its evidence. */
export function AlertList({ alerts, isBrief = false }: { alerts: readonly Alert[]; isBrief?: boolean }): JSX.Element {
  return (
    <ul class="rows" aria-label="Alerts">
      {alerts.map((alert) => (
        <AlertRow key={alert.id} alert={alert} isBrief={isBrief} />
      ))}
    </ul>
  );
}

function AlertRow({ alert, isBrief }: { alert: Alert; isBrief: boolean }): JSX.Element {
  const { label, tone, icon, advice } = lookOf(alert.kind);
  const [first, second] = alert.routers;
  const peer = alert.kind === 'neighbor-flapping' ? second : undefined;
  const isOpen = alert.state === 'open';
  const Icon = isOpen ? icon : Check;
  const summary = <bdi>{alert.summary}</bdi>;
  return (
    <li class="row alert">
      <span class={`medal tone-${isOpen ? tone : 'neutral'}`}>
        <Icon />
      </span>
      <div class="row-main">
        <p class="alert-summary">
          {isBrief && first ? (
            <a class="row-link" href={peer ? linkOnMap(first, peer) : routerHref(first)}>
              {summary}
            </a>
          ) : (
            summary
          )}
        </p>
        <p class="detail">
          {label} <Timing alert={isBrief ? { ...alert, flap: undefined } : alert} />
        </p>
        {!isBrief && isOpen && advice && <p class="alert-advice">{advice}</p>}
        {!isBrief && first && (
          <p class="alert-links">
            <a href={peer ? linkOnMap(first, peer) : routerOnMap(first)}>Show on the map</a>
            {alert.routers.map((address, index) => (
              <RouterLink key={address} address={address} name={alert.names[index] ?? address} />
            ))}
          </p>
        )}
      </div>
    </li>
  );
}

function Timing({ alert: { since, clearedAt, flap } }: { alert: Alert }): JSX.Element {
  if (clearedAt) {
    return (
      <>
        from <At at={since} /> · cleared at <At at={clearedAt} />, after{' '}
        {describeDuration(Date.parse(clearedAt) - Date.parse(since))}
      </>
    );
  }
  return (
    <>
      since <At at={since} />
      {flap && (
        <>
          {' '}
          · last drop <Ago at={flap.lastDropAt} />
        </>
      )}
    </>
  );
}
