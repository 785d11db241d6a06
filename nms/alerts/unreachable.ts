/** `unreachable` alerts: one for each router that should answer and does not. */
import type { Context } from '../context.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

const KIND = 'unreachable';

export function raiseUnreachable({ store, clock, logger }: Context, router: RouterRecord, cause: string): void {
  const nowMs = clock.wallTime();
  const open = store.alerts.findOpen(KIND, router.id);
  if (open) {
    store.alerts.update(open.id, { ...open, cause });
    return;
  }
  const evidence = { sinceMs: router.lastPollMs ?? nowMs, occurrences: 1, latestMs: nowMs, cause };
  const alert = store.alerts.open(KIND, router.id, [router.id], nowMs, evidence);
  logger.warn({ alert, router: router.address, cause }, 'a router is unreachable');
}

export function clearUnreachable({ store, clock, logger }: Context, routerId: number): void {
  const open = store.alerts.findOpen(KIND, routerId);
  if (!open) return;
  store.alerts.clear(open.id, clock.wallTime());
  logger.info({ alert: open.id, routers: store.alerts.routersOf(open.id) }, 'a router is no longer unreachable');
}
