/** ICV and TIMESTAMP TLVs (RFC 7182). They are added and taken out in place, since a signature covers exact octets. */
import type { Address } from '../../../core/address.ts';
import { MESSAGE, PACKET, TLV } from '../../wire/flags.ts';
import { blockEnd, ICV, TIMESTAMP, tlvEnd, valueOffset } from '../../wire/seal.ts';

/** §13.11 */
const SHA256 = 3;
/** The type extensions of an ICV (§12.1), and of a TIMESTAMP (§13.8). */
const PLAIN = 1;
const WITH_SOURCE = 2;
const POSIX_TIME = 1;
const ADDRESS_TLV_FLAGS = TLV.hasSingleIndex | TLV.hasMultiIndex | TLV.isMultivalue;

/** Type, flags, type extension and length. */
export const TLV_HEADER_OCTETS = 4;
export const TIMESTAMP_OCTETS = TLV_HEADER_OCTETS + 4;

/** An ICV value (§12.1) whose hash function is SHA-256. */
export interface Icv {
  readonly cryptographicFunction: number;
  /** The fields before `data`, which it covers too. */
  readonly header: Uint8Array;
  readonly data: Uint8Array;
}

/** Every message is opened, and a buffer for each would cost more than its HMAC. */
const scratch = new Uint8Array(0x10000);

/** A packet or a message, taken apart for checking. */
export interface Opened {
  readonly icvs: readonly { readonly icv: Icv; readonly coversSource: boolean }[];
  /** In POSIX seconds. */
  readonly timestamps: readonly number[];
  /** What an ICV is calculated over (§8.1 and §9.1). It is overwritten when the next one is opened. */
  readonly covered: Uint8Array;
}

export function icvHeader(cryptographicFunction: number, keyId: Uint8Array): Uint8Array {
  return Uint8Array.of(SHA256, cryptographicFunction, keyId.length, ...keyId);
}

export function keyIdOf({ header }: Icv): Uint8Array {
  return header.subarray(3);
}

/** From the value that lies between `start` and `end`. */
export function readIcv(octets: Uint8Array, start = 0, end: number = octets.length): Icv | undefined {
  const dataStart = start + 3 + (octets[start + 2] ?? 0);
  if (octets[start] !== SHA256 || dataStart > end) return undefined;
  return {
    cryptographicFunction: octets[start + 1] as number,
    header: viewOf(octets, start, dataStart),
    data: viewOf(octets, dataStart, end),
  };
}

/** What goes before an ICV's header if it covers the datagram's source address (§12.2.2). */
export function sourceField({ octets }: Address): Uint8Array {
  const field = new Uint8Array(1 + octets.length);
  field[0] = octets.length;
  field.set(octets, 1);
  return field;
}

export function openMessage(message: Uint8Array): Opened {
  const { hops, hopOctets, tlvBlock } = layoutOf(message);
  const opened = takeOutIcvs(message, tlvBlock);
  setUint16(opened.covered, 2, opened.covered.length);
  for (let offset = hops; offset < hops + hopOctets; offset++) opened.covered[offset] = 0;
  return opened;
}

/** Undefined for a packet without TLVs. */
export function openPacket(packet: Uint8Array): Opened | undefined {
  const flags = packet[0] as number;
  if ((flags & PACKET.hasTlvs) === 0) return undefined;
  const tlvBlock = flags & PACKET.hasSequenceNumber ? 3 : 1;
  const opened = takeOutIcvs(packet, tlvBlock);
  const { covered } = opened;
  if (blockEnd(covered, tlvBlock) > tlvBlock + 2) return opened;
  covered[0] = flags & ~PACKET.hasTlvs;
  return { ...opened, covered: covered.copyWithin(2, 0, tlvBlock).subarray(2) };
}

/** RFC 7183 §6.2: a TIMESTAMP unless the message has one, and then the ICV values that `sign` makes of what they cover. */
export function sealMessage(
  message: Uint8Array,
  timeS: number,
  coversSource: boolean,
  sign: (covered: Uint8Array) => readonly Uint8Array[],
): Uint8Array {
  // Whoever sealed it before has put a TLV in front.
  const first = message[layoutOf(message).tlvBlock + 2];
  let sealed = first === ICV || first === TIMESTAMP ? message : withTlv(message, TIMESTAMP, POSIX_TIME, uint32(timeS));
  for (const value of sign(openMessage(sealed).covered)) {
    sealed = withTlv(sealed, ICV, coversSource ? WITH_SOURCE : PLAIN, value);
  }
  return sealed;
}

export function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function readUnsigned(octets: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let offset = start; offset < end; offset++) sum = 256 * sum + (octets[offset] as number);
  return sum;
}

/** `subarray` is slow on a Buffer, which is what a socket gives. */
function viewOf({ buffer, byteOffset }: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(buffer, byteOffset + start, end - start);
}

function setUint16(octets: Uint8Array, offset: number, value: number): void {
  octets[offset] = value >> 8;
  octets[offset + 1] = value;
}

/** Where the hop fields and the message TLV block begin (RFC 5444 §5.2). */
function layoutOf(message: Uint8Array): { hops: number; hopOctets: number; tlvBlock: number } {
  const flags = message[1] as number;
  const hops = 4 + (flags & MESSAGE.hasOriginator ? (flags & 0x0f) + 1 : 0);
  const hopOctets = (flags & MESSAGE.hasHopLimit ? 1 : 0) + (flags & MESSAGE.hasHopCount ? 1 : 0);
  return { hops, hopOctets, tlvBlock: hops + hopOctets + (flags & MESSAGE.hasSequenceNumber ? 2 : 0) };
}

/** A TLV that cannot be decoded ends the search and stays in what is covered, so no such message verifies. */
function takeOutIcvs(octets: Uint8Array, tlvBlock: number): Opened {
  const end = blockEnd(octets, tlvBlock);
  const icvs: Opened['icvs'][number][] = [];
  const timestamps: number[] = [];
  scratch.set(octets);
  let removed = 0;
  for (let start = tlvBlock + 2, next = 0; start < end; start = next) {
    next = tlvEnd(octets, start);
    const flags = octets[start + 1] as number;
    if (next > Math.min(end, octets.length) || flags & ADDRESS_TLV_FLAGS) break;
    const type = octets[start];
    if (type !== ICV && type !== TIMESTAMP) continue;
    const extension = flags & TLV.hasTypeExtension ? octets[start + 2] : 0;
    const value = valueOffset(octets, start);
    if (type === TIMESTAMP) {
      if (extension === POSIX_TIME) timestamps.push(readUnsigned(octets, value, next));
      continue;
    }
    const icv = extension === PLAIN || extension === WITH_SOURCE ? readIcv(octets, value, next) : undefined;
    if (icv) icvs.push({ icv, coversSource: extension === WITH_SOURCE });
    scratch.copyWithin(start - removed, next - removed, octets.length - removed);
    removed += next - start;
  }
  setUint16(scratch, tlvBlock, end - tlvBlock - 2 - removed);
  return { icvs, timestamps, covered: viewOf(scratch, 0, octets.length - removed) };
}

/** It goes first in the block, where the check for a repeated TC skips it. The value has at most 255 octets. */
function withTlv(message: Uint8Array, type: number, typeExtension: number, value: Uint8Array): Uint8Array {
  const { tlvBlock } = layoutOf(message);
  const start = tlvBlock + 2;
  const added = TLV_HEADER_OCTETS + value.length;
  const longer = Buffer.allocUnsafe(message.length + added);
  longer.set(message);
  longer.copyWithin(start + added, start);
  setUint16(longer, start, (type << 8) | TLV.hasTypeExtension | TLV.hasValue);
  setUint16(longer, start + 2, (typeExtension << 8) | value.length);
  longer.set(value, start + TLV_HEADER_OCTETS);
  setUint16(longer, 2, longer.length);
  setUint16(longer, tlvBlock, blockEnd(message, tlvBlock) - start + added);
  return longer;
}
