import { describeDuration } from '../../core/duration.ts';
import type { Context } from '../context.ts';
import type { Alert, AlertKind } from '../http/api.ts';
import { iso } from '../http/time.ts';
import { flapScoreOf } from '../inventory/present.ts';
import type { AlertRecord } from '../store/alerts/alerts.ts';

type Describe = (alert: AlertRecord, names: readonly string[], context: Context) => Pick<Alert, 'summary' | 'flap'>;

const REMOVED = 'a removed router';

const DESCRIBERS: Readonly<Record<AlertKind, Describe>> = {
  'neighbor-flapping': ({ subjectId, occurrences, sinceMs, latestMs }, [a = REMOVED, b = REMOVED], context) => ({
    summary: `The link between ${a} and ${b} dropped ${
      occurrences === 1 ? 'once' : `${occurrences} times in ${describeDuration(latestMs - sinceMs)}`
    }.`,
    flap: {
      drops: occurrences,
      lastDropAt: iso(latestMs),
      score: flapScoreOf(context, context.store.links.byId(subjectId)),
    },
  }),
  unreachable: ({ sinceMs, clearedMs, cause }, [name = REMOVED]) => ({
    summary:
      clearedMs === null
        ? `${name} is unreachable. ${cause}`
        : `${name} was unreachable for ${describeDuration(clearedMs - sinceMs)}.`,
  }),
};

export function presentAlert(context: Context, alert: AlertRecord): Alert {
  const routers = context.store.alerts.routersOf(alert.id);
  const names = routers.map(({ name }) => name);
  return {
    id: alert.id,
    kind: alert.kind,
    state: alert.clearedMs === null ? 'open' : 'cleared',
    routers: routers.map(({ address }) => address),
    names,
    since: iso(alert.sinceMs),
    openedAt: iso(alert.openedMs),
    clearedAt: iso(alert.clearedMs),
    ...DESCRIBERS[alert.kind](alert, names, context),
  };
}
