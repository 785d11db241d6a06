/** The TLVs that protect a packet or a message and say nothing else (RFC 7182 §13), handled in place. */
import { TLV } from './flags.ts';
import type { Frame } from './message.ts';

export const ICV = 5;
export const TIMESTAMP = 6;

/** Where the value begins, for the packet or message TLV at `start`. */
export function valueOffset(octets: Uint8Array, start: number): number {
  const flags = octets[start + 1] ?? 0;
  const lengthOctets = flags & TLV.hasValue ? (flags & TLV.hasExtendedLength ? 2 : 1) : 0;
  return start + (flags & TLV.hasTypeExtension ? 3 : 2) + lengthOctets;
}

/** Where that TLV ends. It may be beyond the end of `octets`. */
export function tlvEnd(octets: Uint8Array, start: number): number {
  const flags = octets[start + 1] ?? 0;
  const value = valueOffset(octets, start);
  if ((flags & TLV.hasValue) === 0) return value;
  return value + (octets[value - 1] ?? 0) + (flags & TLV.hasExtendedLength ? (octets[value - 2] ?? 0) << 8 : 0);
}

/** Where the TLV block at `start` ends. */
export function blockEnd(octets: Uint8Array, start: number): number {
  return start + 2 + (((octets[start] ?? 0) << 8) | (octets[start + 1] ?? 0));
}

/** Anyone can add an ICV TLV to a signed message, so one that might not decode is not skipped. */
function isSeal(octets: Uint8Array, start: number): boolean {
  return (
    (octets[start] === ICV || octets[start] === TIMESTAMP) &&
    octets[start + 1] === (TLV.hasTypeExtension | TLV.hasValue)
  );
}

export interface Content {
  /** How many of the octets are message TLVs. */
  readonly tlvOctets: number;
  readonly octets: Uint8Array;
}

/** A message's body without the seal at its start, which differs even between messages that say the same. */
export function contentOf({ octets, bodyOffset }: Frame): Content {
  const end = blockEnd(octets, bodyOffset);
  let start = bodyOffset + 2;
  while (start < end && isSeal(octets, start)) start = tlvEnd(octets, start);
  return { tlvOctets: end - start, octets: octets.subarray(start) };
}
