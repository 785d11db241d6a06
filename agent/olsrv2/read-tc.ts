/** Reads a TC and checks what can be checked without the router's state (RFC 7181 §16.3.1 and §16.3.2). */
import type { Address } from '../../core/address.ts';
import type { RouterParameters } from '../../core/parameters.ts';
import { Drop } from '../drops.ts';
import { octetOf, readTimes, tlvsByAddress, tlvsOfType, wordOf } from '../nhdp/tlvs.ts';
import type { Message, Tlv } from '../wire/message.ts';
import { INTERVAL_TIME, VALIDITY_TIME } from '../wire/time.ts';
import {
  bitsOf,
  COMPLETE,
  CONT_SEQ_NUM,
  GATEWAY,
  INCOMPLETE,
  NBR_ADDR_TYPE,
  ORIGINATOR,
  ROUTABLE,
  readMetrics,
} from './tlvs.ts';
import type { TopologyTuple } from './tuples.ts';

export type Advertisement = Readonly<Pick<TopologyTuple, 'kind' | 'to' | 'metric' | 'reverseMetric' | 'distance'>>;

export interface Tc {
  /** Its values are views into the packet, so what is kept must be copied. */
  readonly message: Message;
  readonly originator: Address;
  /** Undefined for a TC that advertises nothing and leaves CONT_SEQ_NUM out. */
  readonly ansn: number | undefined;
  readonly isComplete: boolean;
  readonly validityMs: number;
  /** Its times differ with the distance from its originator (RFC 5497 §6). */
  readonly dependsOnHopCount: boolean;
  readonly advertisements: readonly Advertisement[];
}

export function readTc(message: Message, originator: Address, parameters: RouterParameters): Tc | Drop {
  const hops = message.hopCount === undefined ? undefined : message.hopCount + 1;
  const times = readTimes(message, hops, parameters.tHoldTimeMs);
  if (times instanceof Drop) return times;
  const [number, second] = message.tlvs.filter((tlv) => tlv.type === CONT_SEQ_NUM && tlv.typeExtension <= INCOMPLETE);
  if (second) return new Drop('repeated-tlv', 'CONT_SEQ_NUM');
  // RFC 7188 §4.2
  if (number && number.value.length < 2) return new Drop('bad-tlv', 'CONT_SEQ_NUM is too short');

  const advertisements: Advertisement[] = [];
  for (const [address, tlvs] of tlvsByAddress(message)) {
    const read = readAddress(address, tlvs, originator, parameters.linkMetricType);
    if (read instanceof Drop) return read;
    advertisements.push(...read);
  }
  if (!number && advertisements.length > 0) return new Drop('missing-tlv', 'no CONT_SEQ_NUM');
  const isComplete = number?.typeExtension === COMPLETE;
  const ansn = number && wordOf(number);
  const dependsOnHopCount = message.tlvs.some(
    ({ type, value }) => (type === VALIDITY_TIME || type === INTERVAL_TIME) && value.length > 1,
  );
  return { message, originator, ansn, isComplete, validityMs: times.validityMs, dependsOnHopCount, advertisements };
}

function readAddress(
  to: Address,
  tlvs: readonly Tlv[],
  originator: Address,
  metricType: number,
): Advertisement[] | Drop {
  const types = bitsOf(tlvs, NBR_ADDR_TYPE);
  const distances = tlvsOfType(tlvs, GATEWAY).map(octetOf);
  const [distance] = distances;
  if (types === 0 && distance === undefined) return [];
  if (to === originator) return new Drop('bad-address', `${to} advertises itself`);
  if (types & ORIGINATOR && !to.isHost) return new Drop('bad-address', `${to} as an originator address`);
  if (types & ROUTABLE && !to.isRoutable) return new Drop('bad-address', `${to} as a routable address`);
  const metrics = readMetrics(tlvs, metricType);
  if (!metrics) return new Drop('conflicting-tlvs', `${to} has two metrics`);
  const { neighborOut: metric, neighborIn: reverseMetric } = metrics;

  if (distance !== undefined) {
    if (types !== 0) return new Drop('conflicting-tlvs', `${to} is both a neighbor and an attached network`);
    if (distances.some((other) => other !== distance)) return new Drop('conflicting-tlvs', `${to} has two distances`);
    // A kernel refuses a route whose destination has bits set beyond its prefix.
    return [{ kind: 'attached', to: to.network, metric, reverseMetric, distance }];
  }
  const advertisements: Advertisement[] = [];
  if (types & ORIGINATOR) advertisements.push({ kind: 'router', to, metric, reverseMetric, distance: 1 });
  if (types & ROUTABLE) advertisements.push({ kind: 'routable', to: to.network, metric, reverseMetric, distance: 1 });
  return advertisements;
}
