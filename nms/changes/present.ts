import type { Change, ChangeResult, ResultState, RouterParameters } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { ChangeRecord } from '../store/changes/changes.ts';
import type { LoggedResult } from '../store/changes/results.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { Store } from '../store/store.ts';
import { PUBLIC_NAMES } from './catalog.ts';
import { publicName } from './parameters.ts';
import { isUnderWay } from './rollouts.ts';
import type { Snapshot } from './snapshots.ts';

const OUTCOMES: Readonly<Record<ResultState, ChangeResult['outcome']>> = {
  waiting: 'unconfirmed',
  sent: 'unconfirmed',
  unknown: 'unconfirmed',
  trial: 'applied',
  confirmed: 'applied',
  unchanged: 'applied',
  refused: 'refused',
  failed: 'failed',
  undone: 'failed',
  skipped: 'failed',
};

export function presentChange(store: Store, change: ChangeRecord): Change {
  const { atMs, finishedMs, retryForMs: _retry, allowWithoutTrial: _allow, ...plain } = change;
  const results = store.changeResults.logOf(change.id).map((result) => presentResult(store, result));
  const count = (...states: ResultState[]): number => results.filter(({ state }) => states.includes(state)).length;
  const lastStage = (some: readonly ChangeResult[]): number => Math.max(1, ...some.map(({ stage }) => stage));
  const progress = {
    stage: results.find(isUnderWay)?.stage ?? lastStage(results.filter(({ state }) => state !== 'skipped')),
    stages: lastStage(results),
    routers: results.length,
    done: count('confirmed', 'unchanged'),
    onTrial: count('sent', 'trial'),
    waiting: count('waiting'),
  };
  return { ...plain, at: iso(atMs), finishedAt: iso(finishedMs), progress, message: tell(results, progress), results };
}

export function presentParameters({ address, name }: RouterRecord, { settings, trial }: Snapshot): RouterParameters {
  const values = settings.map(({ name: key, interfaceName, value, source }) => ({
    parameter: publicName(key),
    interface: interfaceName ?? null,
    value,
    source,
  }));
  values.sort((a, b) => PUBLIC_NAMES.indexOf(a.parameter) - PUBLIC_NAMES.indexOf(b.parameter));
  return { address, name, supportsTrials: trial !== undefined, onTrial: trial?.state === 'running', values };
}

function presentResult(store: Store, result: LoggedResult): ChangeResult {
  const { routerId, address, name, state, message, stage, differences, previous } = result;
  const running = routerId !== null && (state === 'sent' || state === 'trial') ? store.trials.of(routerId) : undefined;
  const trial = running
    ? { checkAt: iso(running.checkMs), undoAt: running.id === null ? null : iso(running.deadlineMs) }
    : null;
  const sentAt = iso(result.sentMs);
  return { address, name, state, outcome: OUTCOMES[state], message, stage, sentAt, trial, differences, previous };
}

function tell(results: readonly ChangeResult[], { stage, stages, waiting }: Change['progress']): string {
  const applied = results.filter(({ outcome }) => outcome === 'applied').length;
  const troubled = results.filter(({ state, outcome }) => outcome !== 'applied' && state !== 'waiting');
  const telling =
    results.length === 1 ? results[0] : (troubled.find(({ state }) => state !== 'skipped') ?? troubled[0]);
  return [
    results.length !== 1 && `Applied on ${applied} of ${results.length} routers.`,
    waiting > 0 && stages > 1 && `Stage ${stage} of ${stages} is under way.`,
    telling && `${telling.name}: ${telling.message}`,
  ]
    .filter(Boolean)
    .join(' ');
}
