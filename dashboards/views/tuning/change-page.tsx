import { Ban, ChartColumn, Check, CircleHelp, Clock, Equal, SearchX, Send, Timer, Undo2, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { Change, ChangeResult, ResultState } from '../../../nms/http/api.ts';
import { cancelChange, revertChange, useChange } from '../../data/changes.ts';
import { useNow } from '../../data/clock.ts';
import { useMayWrite } from '../../data/session.ts';
import { countOf, formatNumber } from '../../format.ts';
import { hrefOf, navigate } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { BackLink } from '../../ui/back-link.tsx';
import { Paged } from '../../ui/controls.tsx';
import { ConfirmButton } from '../../ui/dialog.tsx';
import { More } from '../../ui/form.tsx';
import { RouterLink } from '../../ui/names.tsx';
import { StateBadge } from '../../ui/state-badges.tsx';
import { Card, Empty, PageHeader } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { ChangeBadge, changeHref } from './change-list.tsx';
import { Differences } from './differences.tsx';

type Props = { change: Change };

const RESULTS: Record<ResultState, Parameters<typeof StateBadge>[0]['look']> = {
  waiting: { label: 'Waiting', meaning: 'For its stage, or for an answer', tone: 'neutral', icon: Clock },
  sent: { label: 'Sent', meaning: 'It has not answered yet', tone: 'info', icon: Send },
  trial: { label: 'On trial', meaning: 'It uses the new values, for now', tone: 'info', icon: Timer },
  confirmed: { label: 'Confirmed', meaning: 'It keeps the new values', tone: 'good', icon: Check },
  unchanged: { label: 'Unchanged', meaning: 'It had these values already', tone: 'good', icon: Equal },
  refused: { label: 'Refused', meaning: 'It is as before', tone: 'bad', icon: X },
  failed: { label: 'Not reached', meaning: 'It is as before', tone: 'bad', icon: X },
  undone: { label: 'Undone', meaning: 'It went back after its trial', tone: 'warn', icon: Undo2 },
  skipped: { label: 'Skipped', meaning: 'It is as before', tone: 'neutral', icon: Ban },
  unknown: { label: 'Unknown', meaning: 'It fell silent. Meshwarden keeps asking', tone: 'warn', icon: CircleHelp },
};

export function ChangePage({ id }: { id: string }): JSX.Element {
  const loaded = useChange(id);
  const isUnknown = loaded.error?.status === 404 || loaded.error?.status === 400;
  return (
    <>
      <BackLink href="/tuning">Tuning</BackLink>
      {isUnknown ? (
        <>
          <PageHeader title="Change not found" />
          <Empty icon={SearchX} title="The log has no such change" />
        </>
      ) : (
        <Await loaded={loaded}>{(change) => <Details change={change} />}</Await>
      )}
    </>
  );
}

function Details({ change }: Props): JSX.Element {
  const { summary, at, by, results, progress } = change;
  return (
    <>
      <PageHeader title={summary} actions={useMayWrite() && <Actions change={change} />}>
        <span class="meta">
          <ChangeBadge change={change} />
          <span>
            By <bdi>{by}</bdi> at <At at={at} />
          </span>
        </span>
      </PageHeader>
      <Progress change={change} />
      <Card title="Routers">
        <Paged items={results} pageSize={25}>
          {(page) => (
            <ul class="rows">
              {page.map((result) => (
                <ResultRow key={result.address} result={result} isStaged={progress.stages > 1} />
              ))}
            </ul>
          )}
        </Paged>
      </Card>
    </>
  );
}

function Actions({ change: { id, state, results, revertedBy } }: Props): JSX.Element | null {
  if (state === 'running') {
    return (
      <ConfirmButton
        key="cancel"
        icon={Ban}
        label="Cancel the change"
        action="Stop it"
        onConfirm={() => cancelChange(id)}
      >
        Routers that are trying it go back, and those that wait are left out. Those that are confirmed keep it.
      </ConfirmButton>
    );
  }
  const kept = results.filter((result) => result.state === 'confirmed').length;
  if (kept === 0) return null;
  const revert = async (): Promise<void> => navigate(changeHref((await revertChange(id)).id));
  return (
    <ConfirmButton icon={Undo2} label={revertedBy ? 'Revert again' : 'Revert'} action="Revert" onConfirm={revert}>
      The values from before go back onto {countOf(kept, 'router')}, as a new change with a trial of its own.
    </ConfirmButton>
  );
}

function Progress({ change: { state, progress, message, note, reverts, revertedBy } }: Props): JSX.Element {
  const { routers, done, onTrial, waiting, stage, stages } = progress;
  const counts = [
    `${formatNumber(done)} of ${countOf(routers, 'router')} done`,
    onTrial > 0 && `${formatNumber(onTrial)} on trial`,
    waiting > 0 && `${formatNumber(waiting)} waiting`,
    state === 'running' && stages > 1 && `stage ${stage} of ${stages}`,
  ];
  return (
    <div class="card card-body">
      <p role="status">
        <strong>{counts.filter(Boolean).join(' · ')}</strong>
      </p>
      <div class="roll-out" aria-hidden="true">
        <span style={{ width: `${(100 * done) / routers}%` }} />
        <span class="trying" style={{ width: `${(100 * onTrial) / routers}%` }} />
      </div>
      {routers > 1 && <p>{message}</p>}
      {note && (
        <p class="muted">
          Why: <bdi>{note}</bdi>
        </p>
      )}
      {reverts && <a href={changeHref(reverts)}>See the change that this one takes back</a>}
      {revertedBy && <a href={changeHref(revertedBy)}>See the change that takes this one back</a>}
    </div>
  );
}

function ResultRow({ result, isStaged }: { result: ChangeResult; isStaged: boolean }): JSX.Element {
  const { address, name, state, message, stage, trial, differences, outcome } = result;
  return (
    <li class="row result">
      <div class="row-main">
        <p class="meta">
          <RouterLink address={address} name={name} />
          <StateBadge look={RESULTS[state]} />
          {isStaged && <span class="detail">Stage {stage}</span>}
        </p>
        <p class="muted">{message}</p>
        {state === 'trial' && trial && <Countdown {...trial} />}
        {differences.length > 0 && (
          <More title="Old and new values">
            <Differences differences={differences} />
          </More>
        )}
      </div>
      {outcome === 'applied' && (
        <a class="button" href={hrefOf('/reports/messages', { router: address })}>
          <ChartColumn /> See the effect
        </a>
      )}
    </li>
  );
}

function Countdown({ checkAt, undoAt }: NonNullable<ChangeResult['trial']>): JSX.Element {
  const nowMs = useNow();
  const [checkMs, undoMs] = [Date.parse(checkAt) - nowMs, undoAt ? Date.parse(undoAt) - nowMs : 0];
  return (
    <p class="detail">
      {checkMs > 0 ? `Meshwarden checks it in ${describeDuration(checkMs)}.` : 'Meshwarden is checking it.'}
      {undoMs > 0 && ` Without word, it goes back in ${describeDuration(undoMs)}.`}
    </p>
  );
}
