import { BellOff, SearchX, UserCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Alert, Delivery } from '../../../nms/http/api.ts';
import { useAlert, useDeliveries } from '../../data/alerts.ts';
import { useAdvice } from '../../data/changes.ts';
import { Await } from '../../ui/await.tsx';
import { AwaitAnswer } from '../../ui/await-answer.tsx';
import { BackLink } from '../../ui/back-link.tsx';
import { Paged } from '../../ui/controls.tsx';
import { Badge, Card, Empty, Notice, PageHeader, TONE_ICONS } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';
import { AdviceRows } from '../tuning/advice.tsx';
import { AlertActions } from './alert-actions.tsx';
import { AlertBadges, Medal, Timing } from './alert-list.tsx';
import { EvidenceCard } from './evidence.tsx';
import { alertHref } from './looks.ts';

type Props = { alert: Alert };

const DELIVERY_STATES: Record<Delivery['state'], { label: string; tone: Tone }> = {
  sent: { label: 'Sent', tone: 'good' },
  waiting: { label: 'Waiting', tone: 'warn' },
  failed: { label: 'Failed', tone: 'bad' },
};

export function AlertPage({ id }: { id: string }): JSX.Element {
  const loaded = useAlert(id);
  // The shell does this only when the path changes.
  useEffect(() => {
    document.querySelector('main')?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, []);
  const isUnknown = loaded.error?.status === 404 || loaded.error?.status === 400;
  return (
    <>
      <BackLink href="/alerts">All alerts</BackLink>
      {isUnknown ? (
        <>
          <PageHeader title="Alert not found" />
          <Empty icon={SearchX} title="There is no such alert, or it is no longer kept" />
        </>
      ) : (
        <Await loaded={loaded}>{(alert) => <Details alert={alert} />}</Await>
      )}
    </>
  );
}

function Details({ alert }: Props): JSX.Element {
  return (
    <>
      <PageHeader title={alert.title} actions={<AlertActions alert={alert} />}>
        <span class="alert-facts">
          <AlertBadges alert={alert} />
          <span>
            <Timing alert={alert} />
          </span>
        </span>
      </PageHeader>
      <div class="columns">
        <div class="stack">
          <Story alert={alert} />
          {alert.state === 'open' && <TuningAdvice alert={alert} />}
        </div>
        <div class="stack">
          <EvidenceCard alert={alert} />
          <Deliveries alert={alert} />
        </div>
      </div>
    </>
  );
}

function Story({ alert }: Props): JSX.Element {
  const { summary, advice, clears, state, acknowledged, silence, mergedInto } = alert;
  return (
    <div class="card card-body alert-story">
      <p class="alert-headline">
        <Medal alert={alert} /> <bdi>{summary}</bdi>
      </p>
      {mergedInto && (
        <Notice tone="info">
          It turned out to have the same cause as <a href={alertHref(mergedInto)}>another alert</a>.
        </Notice>
      )}
      {acknowledged && (
        <Notice tone="neutral" icon={UserCheck}>
          Acknowledged by <bdi>{acknowledged.by}</bdi> at <At at={acknowledged.at} />
          {acknowledged.note ? <bdi>: {acknowledged.note}</bdi> : '.'}
        </Notice>
      )}
      {silence && (
        <Notice tone="neutral" icon={BellOff}>
          No messages are sent about it until <At at={silence.until} />.
        </Notice>
      )}
      <section>
        <h2>{state === 'open' ? 'What to do' : 'If it comes back'}</h2>
        <p>{advice}</p>
      </section>
      {state === 'open' && (
        <section>
          <h2>When it clears</h2>
          <p>{clears}</p>
        </section>
      )}
    </div>
  );
}

function TuningAdvice({ alert }: Props): JSX.Element | null {
  const loaded = useAdvice(alert.id);
  if (loaded.data?.advice.length === 0) return null;
  return (
    <Card title="Tuning advice">
      <AwaitAnswer loaded={loaded}>{({ advice }) => <AdviceRows advice={advice} />}</AwaitAnswer>
    </Card>
  );
}

function Deliveries({ alert }: Props): JSX.Element | null {
  const deliveries = useDeliveries(alert.id).data ?? [];
  if (deliveries.length === 0) return null;
  return (
    <Card title="Messages">
      <Paged items={deliveries} pageSize={4}>
        {(page) => (
          <ul class="rows">
            {page.map(({ id, channel, event, state, queuedAt, problem }) => {
              const { label, tone } = DELIVERY_STATES[state];
              return (
                <li key={id} class="row">
                  <div class="row-main">
                    <bdi class="name">{channel}</bdi>
                    <span class="detail">
                      <At at={queuedAt} /> · {event} {state !== 'sent' && problem && `· ${problem}`}
                    </span>
                  </div>
                  <Badge tone={tone} icon={TONE_ICONS[tone]}>
                    {label}
                  </Badge>
                </li>
              );
            })}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
