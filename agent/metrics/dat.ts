/** The Directional Airtime metric (RFC 7779), which olsrd2 uses too. */
import type { Clock } from '../../core/clock.ts';
import type { ManetInterface } from '../nhdp/tuples.ts';
import { MAXIMUM_METRIC } from '../olsrv2/tlvs.ts';
import { MeasuredMetric, type Metric } from './measured.ts';

const DAT_MAXIMUM_LOSS = 8;
const DAT_MINIMUM_BITRATE = 1000;
const DAT_MEMORY_LENGTH = 64;

/** In bit/s. An unknown speed counts as the least, as it does for olsrd2. */
export type LinkSpeedOf = (iface: ManetInterface) => number | undefined;

export function datMetric(clock: Clock, linkSpeedOf: LinkSpeedOf): Metric {
  return new MeasuredMetric(clock, {
    windowSeconds: DAT_MEMORY_LENGTH,
    // §10.2 (4) and (5)
    cost(link, transmissions) {
      if (transmissions === Infinity) return MAXIMUM_METRIC;
      const loss = Math.min(transmissions, DAT_MAXIMUM_LOSS);
      const bitrate = Math.max(linkSpeedOf(link.iface) ?? 0, DAT_MINIMUM_BITRATE);
      return ((2 ** 24 / DAT_MAXIMUM_LOSS) * loss) / (bitrate / DAT_MINIMUM_BITRATE);
    },
  });
}
