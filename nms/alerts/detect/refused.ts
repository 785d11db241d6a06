/** `access-refused`: routers that are alive but will not be polled. Those that give the same reason share an alert. */
import { append } from '../../../core/maps.ts';
import type { AlertRecord } from '../../store/alerts/alerts.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { namesOf, routerEvidence } from '../wording.ts';
import type { Tools } from './tools.ts';

const KIND = 'access-refused';

export function reviewRefusals({ store, book, clock, maintenance }: Tools): void {
  const nowMs = clock.wallTime();
  const open = new Map(store.alerts.allOpen(KIND).map((alert) => [alert, new Set(book.routerIdsOf(alert))]));
  const listing = (routers: readonly RouterRecord[]): AlertRecord[] =>
    [...open].filter(([, ids]) => routers.some(({ id }) => ids.has(id))).map(([alert]) => alert);

  const byProblem = new Map<string, RouterRecord[]>();
  for (const id of store.clues.refusingRouterIds()) {
    const router = store.routers.byId(id);
    if (!router || (maintenance.covers(id, nowMs) && listing([router]).length === 0)) continue;
    const problem = `${router.problem}`;
    append(byProblem, problem, router);
  }
  for (const [problem, routers] of byProblem) {
    const alerts = listing(routers);
    for (const alert of alerts) open.delete(alert);
    const { sinceMs = nowMs } = alerts[0] ?? {};
    const reason = routers.length > 1 ? problem.replace(/^It\b(?!s)/, 'Each') : problem;
    const account = { subjectId: 0, sinceMs, latestMs: sinceMs, occurrences: 1 };
    const routerIds = routers.map(({ id }) => id);
    const evidence = routers.map((router) => routerEvidence(router));
    const summary = `${namesOf(routers)} cannot be polled. ${reason}`;
    book.record({ ...account, kind: KIND, routerIds, summary, evidence }, alerts);
  }
  for (const alert of open.keys()) {
    const names = namesOf(store.alerts.routersOf(alert.id, true)) || 'A router that has been removed';
    book.clear(alert, { summary: `${names} could not be polled.` });
  }
}
