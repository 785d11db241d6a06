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

/** Type, flags, type extension and length. */
export const TLV_HEADER_OCTETS = 4;
export const TIMESTAMP_OCTETS = TLV_HEADER_OCTETS + 4;

/** An ICV value (§12.1) whose hash function is SHA-256. */
export interface Icv {
  readonly cryptographicFunction: number;
  readonly keyId: Uint8Array;
  /** The fields before `data`, which it covers too. */
  readonly header: Uint8Array;
  readonly data: Uint8Array;
}

/** A packet or a message, taken apart for checking. */
export interface Opened {
  readonly icvs: readonly { readonly icv: Icv; readonly coversSource: boolean }[];
  /** In POSIX seconds. */
  readonly timestamps: readonly number[];
  /** What an ICV is calculated over (§8.1 and §9.1). */
  readonly covered: Buffer;
}

export function icvHeader(cryptographicFunction: number, keyId: Uint8Array): Uint8Array {
  return Uint8Array.of(SHA256, cryptographicFunction, keyId.length, ...keyId);
}

export function readIcv(value: Uint8Array): Icv | undefined {
  const dataStart = 3 + (value[2] ?? 0);
  if (value[0] !== SHA256 || dataStart > value.length) return undefined;
  return {
    cryptographicFunction: value[1] as number,
    keyId: value.subarray(3, dataStart),
    header: value.subarray(0, dataStart),
    data: value.subarray(dataStart),
  };
}

/** What goes before an ICV's header if it covers the datagram's source address (§12.2.2). */
export function sourceField({ octets }: Address): Uint8Array {
  return Uint8Array.of(octets.length, ...octets);
}

export function openMessage(message: Uint8Array): Opened {
  const { hops, hopOctets, tlvBlock } = layoutOf(message);
  const opened = takeOutIcvs(message, tlvBlock);
  opened.covered.writeUInt16BE(opened.covered.length, 2);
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
  if (covered.readUInt16BE(tlvBlock) > 0) return opened;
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

export function readUnsigned(octets: Uint8Array): number {
  return octets.reduce((sum, octet) => 256 * sum + octet, 0);
}

/** Where the hop fields and the message TLV block begin (RFC 5444 §5.2). */
function layoutOf(message: Uint8Array): { hops: number; hopOctets: number; tlvBlock: number } {
  const flags = message[1] as number;
  const hops = 4 + (flags & MESSAGE.hasOriginator ? (flags & 0x0f) + 1 : 0);
  const hopOctets = (flags & MESSAGE.hasHopLimit ? 1 : 0) + (flags & MESSAGE.hasHopCount ? 1 : 0);
  return { hops, hopOctets, tlvBlock: hops + hopOctets + (flags & MESSAGE.hasSequenceNumber ? 2 : 0) };
}

/** A TLV that overruns its block ends the search, and stays in what is covered. */
function takeOutIcvs(octets: Uint8Array, tlvBlock: number): Opened {
  const end = blockEnd(octets, tlvBlock);
  const icvs: Opened['icvs'][number][] = [];
  const timestamps: number[] = [];
  const covered = Buffer.allocUnsafe(octets.length);
  covered.set(octets);
  let removed = 0;
  for (let start = tlvBlock + 2, next = 0; start < end; start = next) {
    next = tlvEnd(octets, start);
    if (next > Math.min(end, octets.length)) break;
    const type = octets[start];
    if (type !== ICV && type !== TIMESTAMP) continue;
    const extension = (octets[start + 1] as number) & TLV.hasTypeExtension ? octets[start + 2] : 0;
    const value = octets.subarray(valueOffset(octets, start), next);
    if (type === TIMESTAMP) {
      if (extension === POSIX_TIME) timestamps.push(readUnsigned(value));
      continue;
    }
    const icv = extension === PLAIN || extension === WITH_SOURCE ? readIcv(value) : undefined;
    if (icv) icvs.push({ icv, coversSource: extension === WITH_SOURCE });
    covered.copyWithin(start - removed, next - removed);
    removed += next - start;
  }
  covered.writeUInt16BE(end - tlvBlock - 2 - removed, tlvBlock);
  return { icvs, timestamps, covered: covered.subarray(0, octets.length - removed) };
}

/** It goes first in the block, where the check for a repeated TC skips it. The value has at most 255 octets. */
function withTlv(message: Uint8Array, type: number, typeExtension: number, value: Uint8Array): Uint8Array {
  const { tlvBlock } = layoutOf(message);
  const start = tlvBlock + 2;
  const added = TLV_HEADER_OCTETS + value.length;
  const longer = Buffer.allocUnsafe(message.length + added);
  longer.set(message);
  longer.copyWithin(start + added, start);
  longer.set([type, TLV.hasTypeExtension | TLV.hasValue, typeExtension, value.length], start);
  longer.set(value, start + TLV_HEADER_OCTETS);
  longer.writeUInt16BE(longer.length, 2);
  longer.writeUInt16BE(longer.readUInt16BE(tlvBlock) + added, tlvBlock);
  return longer;
}
