import type { Context } from '../context.ts';
import type { AlertRecord } from '../store/alerts/alerts.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import { clearTimeMs, memoryMs, replay } from './flap-score.ts';

const KIND = 'neighbor-flapping';

/** Turns the outages that routers report into scores and `neighbor-flapping` alerts. */
export class FlapDetector {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Clears the alerts whose scores have decayed, each at the time when it did. */
  sweep(): void {
    const { store, clock, settings } = this.#context;
    for (const alert of store.alerts.allOpen(KIND)) {
      const link = store.links.byId(alert.subjectId);
      const clearMs = link ? clearTimeMs(link, settings.flap) : clock.wallTime();
      if (clearMs <= clock.wallTime()) this.#clear(alert, clearMs);
    }
  }

  rescore(link: LinkRecord, addedLosses: number): void {
    const { store, clock, settings, logger } = this.#context;
    const nowMs = clock.wallTime();
    const lossTimesMs = store.outages.lossTimes(link.id, nowMs - memoryMs(settings.flap));
    const result = replay(lossTimesMs, settings.flap);
    store.links.setScore(link.id, result.score, result.scoredMs);

    const open = store.alerts.findOpen(KIND, link.id);
    if (open) {
      // No sweep ran while the NMS was off, so the alert may have ended before these losses began.
      const endedMs = clearTimeMs(link, settings.flap);
      if (result.runStartMs < endedMs) {
        const occurrences = open.occurrences + addedLosses;
        store.alerts.update(open.id, { ...open, occurrences, latestMs: result.scoredMs });
        return;
      }
      this.#clear(open, endedMs);
    }
    if (!result.flapping || clearTimeMs(result, settings.flap) <= nowMs) return;
    const id = store.alerts.open(KIND, link.id, [link.aId, link.bId], nowMs, {
      sinceMs: result.runStartMs,
      occurrences: lossTimesMs.filter((lossMs) => lossMs >= result.runStartMs).length,
      latestMs: result.scoredMs,
      cause: null,
    });
    logger.warn({ alert: id, routers: store.alerts.routersOf(id) }, 'a link is flapping');
  }

  #clear(alert: AlertRecord, atMs: number): void {
    const { store, logger } = this.#context;
    store.alerts.clear(alert.id, atMs);
    logger.info({ alert: alert.id, routers: store.alerts.routersOf(alert.id) }, 'a link has stopped flapping');
  }
}
