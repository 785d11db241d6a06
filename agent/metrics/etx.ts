/**
 * FunkFeuer's ETX metric (Rogge, Baccelli and Kaplan, 2010): the product of the loss in both directions.
 * Each router tells its neighbors, in an R_etx TLV, what it measures from them.
 */
import type { Clock } from '../../core/clock.ts';
import type { HelloExtension } from '../nhdp/nhdp.ts';
import { octetOf, octetTlv, tlvsOfType } from '../nhdp/tlvs.ts';
import type { LinkTuple } from '../nhdp/tuples.ts';
import { MAXIMUM_METRIC } from '../olsrv2/tlvs.ts';
import { decodeTime, encodeTime } from '../wire/time.ts';
import { MeasuredMetric, type Metric } from './measured.ts';

/** The draft got no TLV type. This one is from the experimental range. */
const R_ETX = 240;
const ETX_MEMORY_LENGTH = 32;
export const ETX_PERFECT_METRIC = 1024;
/** For a neighbor that does not say what it measures. */
const DEFAULT_METRIC = 10 * ETX_PERFECT_METRIC;
/** An R_etx is written as that many seconds (§8.1). */
const MS_PER_UNIT = 1000;

export function etxMetric(clock: Clock): Metric {
  const reported = new WeakMap<LinkTuple, number>();
  const metric = new MeasuredMetric(clock, {
    windowSeconds: ETX_MEMORY_LENGTH,
    // §10, whose steps 1 and 2 have the two sums the wrong way round.
    cost(link, rEtx) {
      const dEtx = reported.get(link);
      if (rEtx === Infinity) return MAXIMUM_METRIC;
      return dEtx === undefined ? DEFAULT_METRIC : ETX_PERFECT_METRIC * rEtx * dEtx;
    },
  });
  const extension: HelloExtension = {
    extend(draft) {
      for (const { link, tlvs } of draft.listed) {
        const rEtx = link && link.status !== 'lost' ? metric.transmissionsOn(link) : Infinity;
        if (rEtx !== Infinity) tlvs.push(octetTlv(R_ETX, encodeTime(rEtx * MS_PER_UNIT)));
      }
    },
    // §8.2. A HELLO that does not mention this interface may be one part of several, so it changes nothing.
    receive(hello, link) {
      const mine = link.iface.addresses.flatMap((address) => hello.addresses.get(address) ?? []);
      const [tlv] = mine.flatMap(({ tlvs }) => tlvsOfType(tlvs, R_ETX));
      if (tlv) reported.set(link, Math.max(1, decodeTime(octetOf(tlv)) / MS_PER_UNIT));
      else if (mine.length > 0) reported.delete(link);
    },
  };
  return {
    linkMetric: metric.linkMetric,
    attach(router) {
      for (const { nhdp } of Object.values(router.stacks)) nhdp.extensions.push(extension);
      metric.attach(router);
    },
    stop: () => metric.stop(),
  };
}
