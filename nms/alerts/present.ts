import type { Context } from '../context.ts';
import type { Alert } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { AlertRecord, NamedRouter } from '../store/alerts/alerts.ts';
import type { SilenceRecord } from '../store/alerts/silences.ts';
import { scoreAt } from './flap-score.ts';
import { KINDS } from './kinds.ts';

/** `silences` are those in force; pass them when there are many alerts to present. */
export function presentAlert(
  context: Context,
  alert: AlertRecord,
  silences: readonly SilenceRecord[] = context.store.silences.inForce(context.clock.wallTime()),
): Alert {
  const { id, kind, clearedMs, acknowledgedMs } = alert;
  const routers = context.store.alerts.routersOf(id);
  const silence = clearedMs === null ? silenceOver(alert, routers, silences) : undefined;
  return {
    id,
    kind,
    ...KINDS[kind],
    state: clearedMs === null ? 'open' : 'cleared',
    routers: routers.map(({ address }) => address),
    names: routers.map(({ name }) => name),
    summary: alert.summary,
    evidence: JSON.parse(alert.evidenceJson),
    since: iso(alert.sinceMs),
    openedAt: iso(alert.openedMs),
    clearedAt: iso(clearedMs),
    mergedInto: alert.mergedInto,
    acknowledged:
      acknowledgedMs === null
        ? null
        : { by: `${alert.acknowledgedBy}`, at: iso(acknowledgedMs), note: `${alert.acknowledgedNote}` },
    silence: silence ? { id: silence.id, until: iso(silence.untilMs) } : null,
    flap: kind === 'neighbor-flapping' ? flapOf(context, alert) : undefined,
  };
}

export function silenceOver(
  alert: AlertRecord,
  routers: readonly NamedRouter[],
  silences: readonly SilenceRecord[],
): SilenceRecord | undefined {
  return silences.find(
    ({ kind, routerIds }) =>
      (kind ?? alert.kind) === alert.kind &&
      (routerIds === null || (routers.length > 0 && routers.every(({ id }) => routerIds.includes(id)))),
  );
}

function flapOf({ store, clock, settings }: Context, { subjectId, occurrences, latestMs }: AlertRecord): Alert['flap'] {
  const link = store.links.byId(subjectId);
  const score = link ? Math.round(scoreAt(link, clock.wallTime(), settings.flap)) : 0;
  return { drops: occurrences, lastDropAt: iso(latestMs), score };
}
