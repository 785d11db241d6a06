import type { Context } from '../context.ts';
import { type Part, ROWS_PER_STEP } from '../part.ts';

export type HistoryPart = Part;

export function createHistory({ store, events, clock, settings }: Context): HistoryPart {
  events.answered.on(({ id }, { samples }) => {
    for (const sample of samples) store.history.addSample(id, sample);
  });
  return {
    start() {},
    async stop() {},
    *prune() {
      const beforeMs = clock.wallTime() - settings.retention.detailMs;
      for (const id of store.routers.ids()) {
        do yield;
        while (store.history.prune(id, beforeMs, ROWS_PER_STEP) > 0);
      }
    },
  };
}
