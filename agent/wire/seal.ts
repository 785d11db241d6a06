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

/** A copy of a message's body without the seal at its start, which differs even between messages that say the same. */
export class Content {
  /** How many of the octets are message TLVs. */
  readonly #tlvOctets: number;
  /** A string takes a fraction of a typed array's memory, and a router keeps one for each other router. */
  readonly #octets: string;

  constructor(frame: Frame) {
    const start = sealEnd(frame);
    this.#tlvOctets = blockEnd(frame.octets, frame.bodyOffset) - start;
    this.#octets = Buffer.from(frame.octets.subarray(start)).toString('latin1');
  }

  isOf(frame: Frame): boolean {
    const { octets, bodyOffset } = frame;
    const start = sealEnd(frame);
    const own = this.#octets;
    if (octets.length - start !== own.length || blockEnd(octets, bodyOffset) - start !== this.#tlvOctets) return false;
    for (let index = 0; index < own.length; index++) if (own.charCodeAt(index) !== octets[start + index]) return false;
    return true;
  }
}

function sealEnd({ octets, bodyOffset }: Frame): number {
  const end = blockEnd(octets, bodyOffset);
  let start = bodyOffset + 2;
  while (start < end && isSeal(octets, start)) start = tlvEnd(octets, start);
  return start;
}
