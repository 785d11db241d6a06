import { BellOff, Check, UserCheck } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { Alert } from '../../../nms/http/api.ts';
import { Badge, TONE_ICONS } from '../../ui/surfaces.tsx';
import { Ago, At } from '../../ui/time.tsx';
import { alertHref, KIND_ICONS, SEVERITIES } from './looks.ts';

interface Props {
  alerts: readonly Alert[];
  /** For a narrow card. */
  isBrief?: boolean;
  actionsOf?(alert: Alert): ComponentChildren;
}

/** Each row leads to its alert's page. */
export function AlertList({ alerts, isBrief = false, actionsOf }: Props): JSX.Element {
  return (
    <ul class="rows" aria-label="Alerts">
      {alerts.map((alert) => (
        <li key={alert.id} class="row alert">
          <Medal alert={alert} />
          <div class="row-main">
            <p class="alert-summary">
              <a class="row-link" href={alertHref(alert.id)}>
                <bdi>{alert.summary}</bdi>
              </a>
            </p>
            <p class="alert-facts">
              <AlertBadges alert={alert} />
              <span class="detail">
                {!isBrief && `${alert.title} `}
                <Timing alert={isBrief ? { ...alert, flap: undefined } : alert} />
              </span>
            </p>
          </div>
          {actionsOf?.(alert)}
        </li>
      ))}
    </ul>
  );
}

export function Medal({ alert: { state, kind, severity } }: { alert: Alert }): JSX.Element {
  const Icon = state === 'open' ? KIND_ICONS[kind] : Check;
  return (
    <span class={`medal tone-${state === 'open' ? SEVERITIES[severity].tone : 'neutral'}`}>
      <Icon />
    </span>
  );
}

export function AlertBadges({ alert: { state, severity, acknowledged, silence } }: { alert: Alert }): JSX.Element {
  if (state === 'cleared') {
    return (
      <Badge tone="good" icon={Check}>
        Cleared
      </Badge>
    );
  }
  const { label, tone } = SEVERITIES[severity];
  return (
    <>
      <Badge tone={tone} icon={TONE_ICONS[tone]}>
        {label}
      </Badge>
      {acknowledged && (
        <Badge tone="neutral" icon={UserCheck}>
          Acknowledged
        </Badge>
      )}
      {silence && (
        <Badge tone="neutral" icon={BellOff}>
          Silenced
        </Badge>
      )}
    </>
  );
}

export function Timing({ alert: { since, clearedAt, flap } }: { alert: Alert }): JSX.Element {
  if (clearedAt) {
    return (
      <>
        from <At at={since} /> to <At at={clearedAt} /> ({describeDuration(Date.parse(clearedAt) - Date.parse(since))})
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
