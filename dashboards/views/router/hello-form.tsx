import { Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Change, ChangeResult, RouterDetail, RouterInterface } from '../../../nms/http/api.ts';
import { useAction } from '../../data/action.ts';
import { applyChange } from '../../data/api.ts';
import { formatInterval, formatNumber } from '../../format.ts';
import { Card, Notice } from '../../ui/surfaces.tsx';
import { OUTCOMES } from './changes.tsx';
import { cautionOn, readInterval, type Timers, timersAfter } from './hello-interval.ts';

const EFFECTS: readonly { label: string; name: string; show(timers: Timers): string }[] = [
  {
    label: 'HELLOs per minute',
    name: 'HELLO_INTERVAL',
    show: (timers) => formatNumber(60_000 / timers.helloIntervalMs),
  },
  { label: 'Silent link dropped after', name: 'H_HOLD_TIME', show: (timers) => formatInterval(timers.helloHoldTimeMs) },
  { label: 'Lost link announced for', name: 'L_HOLD_TIME', show: (timers) => formatInterval(timers.linkHoldTimeMs) },
  {
    label: 'Least time between HELLOs',
    name: 'HELLO_MIN_INTERVAL',
    show: (timers) => formatInterval(timers.helloMinIntervalMs),
  },
];

export function HelloForm({ router: { address, interfaces } }: { router: RouterDetail }): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const currentMs = Math.min(...interfaces.map(({ helloIntervalMs }) => helloIntervalMs));
  const text = draft ?? String(currentMs / 1000);
  const reading = readInterval(text);
  const isNew =
    'intervalMs' in reading && interfaces.some(({ helloIntervalMs }) => helloIntervalMs !== reading.intervalMs);
  const nextMs = isNew && draft !== undefined ? reading.intervalMs : undefined;
  const caution = nextMs && interfaces.map((timers) => cautionOn(timersAfter(timers, nextMs))).find(Boolean);
  const apply = useAction(async (helloInterval: number) => {
    const change = await applyChange({ routers: [address], set: { helloInterval } });
    if (change.results[0]?.outcome === 'applied') setDraft(undefined);
    return change;
  });
  const submit = (event: Event): void => {
    event.preventDefault();
    if (nextMs) void apply.run(nextMs);
  };
  return (
    <Card title="HELLO interval">
      <form class="card-body" onSubmit={submit}>
        <p class="muted">
          A longer interval saves airtime and rides out short fades. A shorter one finds a broken link sooner.
        </p>
        <div class="field">
          <label for={id}>Send a HELLO every</label>
          <div class="field-row">
            <div class="with-unit">
              <input
                id={id}
                class="input"
                inputMode="decimal"
                autocomplete="off"
                value={text}
                aria-invalid={'fault' in reading}
                aria-describedby={`${id}-unit ${id}-fault`}
                onInput={(event) => setDraft(event.currentTarget.value)}
              />
              <span id={`${id}-unit`}>{/[a-z]/i.test(text) ? '' : 'seconds'}</span>
            </div>
            <button type="submit" class="button primary" aria-disabled={!nextMs || apply.busy}>
              {apply.busy ? 'Applying…' : 'Apply'}
            </button>
          </div>
          <p id={`${id}-fault`} class="field-fault" role="alert">
            {'fault' in reading && reading.fault}
          </p>
        </div>
        <div class="stack" role="status">
          {caution && <Notice tone="warn">{caution}</Notice>}
          {apply.error && <Notice tone="bad">{apply.error}</Notice>}
          {apply.result && <Outcome change={apply.result} onUndo={apply.run} />}
        </div>
        {interfaces.map((timers) => (
          <Effects key={timers.index} now={timers} nextMs={nextMs} />
        ))}
      </form>
    </Card>
  );
}

function Effects({ now, nextMs }: { now: RouterInterface; nextMs?: number }): JSX.Element {
  const after = nextMs ? timersAfter(now, nextMs) : undefined;
  return (
    <table class="table effects">
      <thead>
        <tr>
          <th>
            On <bdi>{now.name}</bdi>
          </th>
          <th>Now</th>
          {after && <th>After</th>}
        </tr>
      </thead>
      <tbody>
        {EFFECTS.map(({ label, name, show }) => (
          <tr key={name}>
            <th scope="row">
              {label} <span class="detail">{name}</span>
            </th>
            <td>{show(now)}</td>
            {after && (
              <td>
                <strong>{show(after)}</strong>
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Outcome({ change, onUndo }: { change: Change; onUndo(intervalMs: number): void }): JSX.Element {
  const { outcome, message, previous } = change.results[0] as ChangeResult;
  const [beforeMs, ...others] = new Set(previous.map(({ helloInterval }) => helloInterval));
  const { label, tone } = OUTCOMES[outcome];
  return (
    <Notice tone={tone}>
      <p>
        <strong>{label}.</strong> {message}
      </p>
      {outcome === 'applied' && beforeMs && others.length === 0 && (
        <button type="button" class="button" onClick={() => onUndo(beforeMs)}>
          <Undo2 /> Back to {formatInterval(beforeMs)}
        </button>
      )}
    </Notice>
  );
}
