/** OLSRv2's numbers (RFC 7181 §24), and link metrics in their compressed form (§6). */
import { wordOf, wordTlv } from '../nhdp/tlvs.ts';
import type { Tlv } from '../wire/message.ts';

export const TC = 1;

export const MPR_WILLING = 7;
export const CONT_SEQ_NUM = 8;
export const COMPLETE = 0;
export const INCOMPLETE = 1;

export const LINK_METRIC = 7;
export const MPR = 8;
export const FLOODING = 1;
export const ROUTING = 2;
export const NBR_ADDR_TYPE = 9;
export const ORIGINATOR = 1;
export const ROUTABLE = 2;
export const GATEWAY = 10;

export const MINIMUM_METRIC = 1;
export const MAXIMUM_METRIC = 16_776_960;
/** As Infinity, it loses every comparison and spoils every sum, as it should. */
export const UNKNOWN_METRIC = Infinity;

/** The code of the least metric that is not less than `metric`. */
export function compressMetric(metric: number): number {
  const value = metric < MAXIMUM_METRIC ? Math.max(MINIMUM_METRIC, Math.ceil(metric)) : MAXIMUM_METRIC;
  let exponent = 0;
  while (value + 256 > 2 ** (exponent + 9)) exponent++;
  return (exponent << 8) | Math.ceil((value - 256 * (2 ** exponent - 1)) / 2 ** exponent - 1);
}

export function expandMetric(code: number): number {
  return ((257 + (code & 0xff)) << ((code >> 8) & 0xf)) - 256;
}

export function representableMetric(metric: number): number {
  return expandMetric(compressMetric(metric));
}

/** The four kinds and directions that a LINK_METRIC TLV can give, seen from the message's originator. */
export interface Metrics {
  linkIn: number;
  linkOut: number;
  neighborIn: number;
  neighborOut: number;
}

const [LINK_IN, LINK_OUT, NEIGHBOR_IN, NEIGHBOR_OUT] = [0x8000, 0x4000, 0x2000, 0x1000];
const METRIC_BITS: readonly (readonly [keyof Metrics, number])[] = [
  ['linkIn', LINK_IN],
  ['linkOut', LINK_OUT],
  ['neighborIn', NEIGHBOR_IN],
  ['neighborOut', NEIGHBOR_OUT],
];

/** One TLV for each distinct value. */
export function metricTlvs(metrics: Partial<Metrics>, metricType: number): Tlv[] {
  const bitsByMetric = new Map<number, number>();
  for (const [kind, bit] of METRIC_BITS) {
    const metric = metrics[kind] ?? UNKNOWN_METRIC;
    if (metric !== UNKNOWN_METRIC) bitsByMetric.set(metric, (bitsByMetric.get(metric) ?? 0) | bit);
  }
  return [...bitsByMetric].map(([metric, bits]) => wordTlv(LINK_METRIC, metricType, bits | compressMetric(metric)));
}

/** Undefined if one kind has two values. */
export function readMetrics(tlvs: readonly Tlv[], metricType: number): Metrics | undefined {
  const linkIn = metricOf(tlvs, metricType, LINK_IN);
  const linkOut = metricOf(tlvs, metricType, LINK_OUT);
  const neighborIn = metricOf(tlvs, metricType, NEIGHBOR_IN);
  const neighborOut = metricOf(tlvs, metricType, NEIGHBOR_OUT);
  const isAmbiguous = Number.isNaN(linkIn + linkOut + neighborIn + neighborOut);
  return isAmbiguous ? undefined : { linkIn, linkOut, neighborIn, neighborOut };
}

/** NaN if the kind has two values. */
function metricOf(tlvs: readonly Tlv[], metricType: number, kindBit: number): number {
  let metric = UNKNOWN_METRIC;
  for (const tlv of tlvs) {
    const word = tlv.type === LINK_METRIC && tlv.typeExtension === metricType ? wordOf(tlv) : 0;
    if ((word & kindBit) === 0) continue;
    if (metric !== UNKNOWN_METRIC && metric !== expandMetric(word)) return Number.NaN;
    metric = expandMetric(word);
  }
  return metric;
}

/** MPR and NBR_ADDR_TYPE are bit fields, and may be spread over several TLVs (RFC 7188 §4.3.2). */
export function bitsOf(tlvs: readonly Tlv[], type: number): number {
  let bits = 0;
  for (const tlv of tlvs) if (tlv.type === type && tlv.typeExtension === 0) bits |= tlv.value[0] ?? 0;
  return bits & 3;
}
