import type { Context } from '../context.ts';

/** Clears the alert that names only this router, while its name is still known. */
export function clearUnreachable({ store, clock }: Context, routerId: number): void {
  for (const { id, summary } of store.alerts.allOpen('unreachable')) {
    if (store.alerts.routersOf(id).every((one) => one.id === routerId))
      store.alerts.clear(id, clock.wallTime(), summary, null);
  }
}
