/** NHDP's numbers (RFC 6130 §18), and the TLV handling that HELLO and TC messages share. */
import type { Address } from '../../core/address.ts';
import { Drop } from '../drops.ts';
import { LIMITS } from '../limits.ts';
import type { Message, Tlv } from '../wire/message.ts';
import { decodeTimeValue, encodeTime, INTERVAL_TIME, VALIDITY_TIME } from '../wire/time.ts';

export const HELLO = 0;

export const LOCAL_IF = 2;
export const THIS_IF = 0;
export const OTHER_IF = 1;

export const LINK_STATUS = 3;
export const OTHER_NEIGHB = 4;
export const LOST = 0;
export const SYMMETRIC = 1;
export const HEARD = 2;

export function octetTlv(type: number, value: number): Tlv {
  return { type, typeExtension: 0, value: Uint8Array.of(value) };
}

export function wordTlv(type: number, typeExtension: number, value: number): Tlv {
  return { type, typeExtension, value: Uint8Array.of(value >> 8, value & 0xff) };
}

/** Octets that are missing count as zero, and surplus ones are ignored (RFC 7188 §4.2). */
export function octetOf({ value }: Tlv): number {
  return value[0] ?? 0;
}

export function wordOf({ value }: Tlv): number {
  return ((value[0] ?? 0) << 8) | (value[1] ?? 0);
}

export function tlvsOfType(tlvs: readonly Tlv[], type: number): Tlv[] {
  return tlvs.filter((tlv) => tlv.type === type && tlv.typeExtension === 0);
}

/** An address may occur many times in a message, with some of its TLVs on each copy. */
export function tlvsByAddress(message: Message): Map<Address, Tlv[]> {
  const merged = new Map<Address, Tlv[]>();
  for (const { address, tlvs } of message.addresses) {
    const known = merged.get(address);
    if (known) for (const tlv of tlvs) known.push(tlv);
    else merged.set(address, [...tlvs]);
  }
  return merged;
}

export function timeTlvs(validityMs: number, intervalMs: number): Tlv[] {
  return [octetTlv(VALIDITY_TIME, encodeTime(validityMs)), octetTlv(INTERVAL_TIME, encodeTime(intervalMs))];
}

export interface Times {
  readonly validityMs: number;
  readonly intervalMs: number | undefined;
}

/** `hops` is how far the message has come, if that is known. RFC 6130 §12.1 and RFC 7181 §16.3.1. */
export function readTimes(message: Message, hops: number | undefined, ownHoldTimeMs: number): Times | Drop {
  const validities = tlvsOfType(message.tlvs, VALIDITY_TIME);
  const intervals = tlvsOfType(message.tlvs, INTERVAL_TIME);
  if (validities.length === 0) return new Drop('missing-tlv', 'no VALIDITY_TIME');
  if (validities.length > 1 || intervals.length > 1) return new Drop('repeated-tlv', 'VALIDITY_TIME or INTERVAL_TIME');
  const times = [...validities, ...intervals].map(({ value }) =>
    hops === undefined && value.length > 1 ? undefined : decodeTimeValue(value, hops ?? 1),
  );
  const [validityMs, intervalMs] = times;
  if (validityMs === undefined || times.includes(undefined)) {
    return new Drop('bad-time', 'a time is malformed, or depends on a hop count that is not given');
  }
  return { validityMs: Math.min(validityMs, Math.max(LIMITS.validityMs, ownHoldTimeMs)), intervalMs };
}
