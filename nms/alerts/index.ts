import { Alarm } from '../../core/clock.ts';
import type { Context } from '../context.ts';
import type { Mesh } from '../mesh.ts';
import { type Part, ROWS_PER_STEP } from '../part.ts';
import { FlapDetector } from './flapping.ts';
import { clearUnreachable, raiseUnreachable } from './unreachable.ts';

const SWEEP_INTERVAL_MS = 5000;

export type AlertsPart = Part;

export function createAlerts(context: Context, _mesh: Mesh): AlertsPart {
  const { store, events, clock, settings, logger } = context;
  const flaps = new FlapDetector(context);
  events.outages.on((link, added) => flaps.rescore(link, added));
  events.answered.on(({ id, state }) => state !== 'up' && clearUnreachable(context, id));
  events.silent.on((router, state, problem) => state === 'unreachable' && raiseUnreachable(context, router, problem));
  const sweeper = new Alarm(clock, () => {
    sweeper.set(clock.now() + SWEEP_INTERVAL_MS);
    try {
      flaps.sweep();
    } catch (error) {
      logger.error({ err: error }, 'cannot clear alerts');
    }
  });
  return {
    start: () => sweeper.set(clock.now()),
    stop: async () => sweeper.cancel(),
    *prune() {
      while (store.alerts.prune(clock.wallTime() - settings.retention.detailMs, ROWS_PER_STEP) > 0) yield;
    },
  };
}
