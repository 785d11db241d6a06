/** From the link metrics of routing daemons to the chance that one broadcast is lost. */
import { MAXIMUM_METRIC } from '../../agent/olsrv2/tlvs.ts';
import { roundTripDelivery } from './graph.ts';
import type { TopologyLink } from './topology.ts';

/** The ETX that olsrd gives a broken link. */
const DEAD_ETX = 4096;
/** olsrd2's cost of a loss-free link at RFC 7779's lowest bit rate, which it assumes when it knows no better. */
const SLOWEST_CLEAN_DAT = 2_105_088;

/** LQ, NLQ and TQ are each the share of broadcasts that arrive in one direction. */
export function lossOfQuality(quality: number): number {
  return 1 - quality;
}

/** ETX is 1 / (LQ × NLQ). It does not say which direction is worse, so both get the same loss. */
export function lossOfEtx(etx: number): number {
  return 1 - 1 / Math.sqrt(Math.max(1, etx));
}

/** DAT is inverse to delivery × bit rate (RFC 7779 §10.2). Only the cost that no bit rate explains is surely loss. */
export function lossOfDat(cost: number): number {
  return cost > MAXIMUM_METRIC ? 1 : 1 - SLOWEST_CLEAN_DAT / Math.max(SLOWEST_CLEAN_DAT, cost);
}

/** The incoming metric of one direction: the ETX of a link that is this lossy both ways, with 1,024 for no loss. */
export function metricOfLoss(loss: number): number {
  return Math.ceil(1024 * Math.min(DEAD_ETX, (1 - loss) ** -2));
}

export function etxOf(link: TopologyLink): number {
  return Math.min(DEAD_ETX, 1 / roundTripDelivery(link));
}
