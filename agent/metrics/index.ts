import type { Clock } from '../../core/clock.ts';
import { datMetric, type LinkSpeedOf } from './dat.ts';
import { ETX_PERFECT_METRIC, etxMetric } from './etx.ts';
import type { Metric } from './measured.ts';

export const METRICS = ['dat', 'etx', 'hops'] as const;

export type MetricName = (typeof METRICS)[number];

export function createMetric(name: MetricName, options: { clock: Clock; linkSpeedOf: LinkSpeedOf }): Metric {
  if (name === 'dat') return datMetric(options.clock, options.linkSpeedOf);
  if (name === 'etx') return etxMetric(options.clock);
  return { linkMetric: () => ETX_PERFECT_METRIC, attach() {}, stop() {} };
}
