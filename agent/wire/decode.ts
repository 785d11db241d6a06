/** RFC 5444 §5, reading. Reserved flags are ignored (RFC 8245 §5). TLV values are shared, and never to be written. */
import { Address } from '../../core/address.ts';
import { BLOCK, MESSAGE, PACKET, TLV } from './flags.ts';
import { type AddressEntry, type Frame, Malformed, type Message, type Packet, type Tlv } from './message.ts';
import { Reader } from './reader.ts';

// A few octets can stand for a block of 255 addresses, and two more for a TLV on each. So a message may expand only in
// proportion to its size. Distinct addresses always fit, since each takes at least an octet.
const ADDRESSES_ALWAYS_ALLOWED = 255;
const TLVS_PER_ALLOWED_ADDRESS = 16;

const NO_VALUE = new Uint8Array(0);
/** Most values are one octet long, and a view costs more than the rest of a TLV. */
const ONE_OCTET_VALUES = Array.from({ length: 256 }, (_, octet) => Uint8Array.of(octet));
const scratch = new Uint8Array(16);

/** Reads the packet header and each message's header. */
export function decodePacket(octets: Uint8Array): Packet | Malformed {
  const reader = new Reader(octets, 0);
  try {
    const flags = reader.uint8();
    if (flags >> 4 !== 0) return new Malformed('unknown-version', `version ${flags >> 4}`);
    const sequenceNumber = flags & PACKET.hasSequenceNumber ? reader.uint16() : undefined;
    const tlvs = flags & PACKET.hasTlvs ? readPlainTlvs(reader) : undefined;
    const frames: Frame[] = [];
    const fault = readFrames(reader, frames);
    return { sequenceNumber, tlvs, frames, fault };
  } catch (error) {
    return asMalformed(error);
  }
}

export function decodeMessage(frame: Frame): Message | Malformed {
  const { type, addressLength, originator, hopLimit, hopCount, sequenceNumber } = frame;
  const reader = new Reader(frame.octets, frame.bodyOffset);
  try {
    const tlvs = readPlainTlvs(reader);
    const addresses = readAddresses(reader, addressLength);
    return { type, addressLength, originator, hopLimit, hopCount, sequenceNumber, tlvs, addresses };
  } catch (error) {
    return asMalformed(error);
  }
}

function asMalformed(error: unknown): Malformed {
  if (error instanceof Malformed) return error;
  throw error;
}

/** §5.5: a malformed message does not spoil those before it. */
function readFrames(reader: Reader, frames: Frame[]): Malformed | undefined {
  try {
    while (!reader.done) frames.push(readFrame(reader));
    return undefined;
  } catch (error) {
    return asMalformed(error);
  }
}

/** §5.2 */
function readFrame(reader: Reader): Frame {
  const start = reader.offset;
  const type = reader.uint8();
  const flags = reader.uint8();
  const size = reader.uint16();
  const addressLength = (flags & 0x0f) + 1;
  const originator =
    flags & MESSAGE.hasOriginator ? Address.read(reader.octets, reader.skip(addressLength), addressLength) : undefined;
  const hopLimit = flags & MESSAGE.hasHopLimit ? reader.uint8() : undefined;
  const hopCount = flags & MESSAGE.hasHopCount ? reader.uint8() : undefined;
  const sequenceNumber = flags & MESSAGE.hasSequenceNumber ? reader.uint16() : undefined;
  const bodyOffset = reader.offset - start;
  if (size < bodyOffset + 2 || start + size > reader.end) {
    throw new Malformed('bad-message-size', `size ${size}, with ${reader.end - start} octets left`);
  }
  reader.offset = start + size;
  const octets = reader.octets.subarray(start, start + size);
  return { type, addressLength, originator, hopLimit, hopCount, sequenceNumber, octets, bodyOffset };
}

function readAddresses(reader: Reader, addressLength: number): AddressEntry[] {
  const entries: AddressEntry[] = [];
  const allowedAddresses = Math.max(ADDRESSES_ALWAYS_ALLOWED, reader.end);
  let allowedTlvs = TLVS_PER_ALLOWED_ADDRESS * allowedAddresses;
  while (!reader.done) {
    const first = entries.length;
    readAddressBlock(reader, addressLength, entries);
    enterTlvBlock(reader);
    while (!reader.done && allowedTlvs >= 0) allowedTlvs -= readAddressTlv(reader, entries, first);
    if (entries.length > allowedAddresses || allowedTlvs < 0) {
      const what = allowedTlvs < 0 ? 'address TLVs' : 'addresses';
      throw new Malformed('too-many-addresses', `more ${what} than ${reader.octets.length} octets may stand for`);
    }
    leaveTlvBlock(reader);
  }
  return entries;
}

/** §5.3 */
function readAddressBlock(reader: Reader, addressLength: number, entries: AddressEntry[]): void {
  const { octets } = reader;
  const count = reader.uint8();
  const flags = reader.uint8();
  if (
    count === 0 ||
    hasBoth(flags, BLOCK.hasFullTail, BLOCK.hasZeroTail) ||
    hasBoth(flags, BLOCK.hasSinglePrefixLength, BLOCK.hasMultiPrefixLength)
  ) {
    throw new Malformed('bad-address-block', `${count} addresses, flags ${hex(flags)}`);
  }
  const headLength = flags & BLOCK.hasHead ? reader.uint8() : 0;
  const head = reader.skip(headLength);
  const tailLength = flags & (BLOCK.hasFullTail | BLOCK.hasZeroTail) ? reader.uint8() : 0;
  const midLength = addressLength - headLength - tailLength;
  if (midLength < 0) throw new Malformed('bad-address-block', `head of ${headLength} and tail of ${tailLength} octets`);
  copyToScratch(octets, head, 0, headLength);
  if (flags & BLOCK.hasFullTail) copyToScratch(octets, reader.skip(tailLength), headLength + midLength, tailLength);
  else if (tailLength > 0) scratch.fill(0, headLength + midLength);
  const mids = reader.skip(count * midLength);
  let prefixLength = flags & BLOCK.hasSinglePrefixLength ? reader.uint8() : 8 * addressLength;
  for (let index = 0; index < count; index++) {
    if (flags & BLOCK.hasMultiPrefixLength) prefixLength = reader.uint8();
    if (prefixLength > 8 * addressLength) throw new Malformed('bad-prefix-length', `/${prefixLength}`);
    copyToScratch(octets, mids + index * midLength, headLength, midLength);
    entries.push({ address: Address.read(scratch, 0, addressLength, prefixLength), tlvs: [] });
  }
}

function copyToScratch(octets: Uint8Array, from: number, to: number, length: number): void {
  for (let index = 0; index < length; index++) scratch[to + index] = octets[from + index] as number;
}

/** §5.4: a TLV may not reach beyond its block. */
function enterTlvBlock(reader: Reader): void {
  const length = reader.uint16();
  reader.offset = reader.skip(length);
  reader.end = reader.offset + length;
}

function leaveTlvBlock(reader: Reader): void {
  reader.end = reader.octets.length;
}

/** §5.4.1, for a packet or a message. */
function readPlainTlvs(reader: Reader): Tlv[] {
  const tlvs: Tlv[] = [];
  enterTlvBlock(reader);
  while (!reader.done) {
    const type = reader.uint8();
    const flags = reader.uint8();
    if (flags & (TLV.hasSingleIndex | TLV.hasMultiIndex | TLV.isMultivalue)) {
      throw new Malformed('bad-tlv', `flags ${hex(flags)} on type ${type}, outside an address block`);
    }
    const typeExtension = flags & TLV.hasTypeExtension ? reader.uint8() : 0;
    tlvs.push({ type, typeExtension, value: readValue(reader, readLength(reader, flags)) });
  }
  leaveTlvBlock(reader);
  return tlvs;
}

/** §5.4.1, for the block that begins at `entries[first]`. Returns how many addresses the TLV covers. */
function readAddressTlv(reader: Reader, entries: AddressEntry[], first: number): number {
  const type = reader.uint8();
  const flags = reader.uint8();
  const typeExtension = flags & TLV.hasTypeExtension ? reader.uint8() : 0;
  const start = first + (flags & (TLV.hasSingleIndex | TLV.hasMultiIndex) ? reader.uint8() : 0);
  const impliedStop = flags & TLV.hasSingleIndex ? start : entries.length - 1;
  const stop = flags & TLV.hasMultiIndex ? first + reader.uint8() : impliedStop;
  if (hasBoth(flags, TLV.hasSingleIndex, TLV.hasMultiIndex) || start > stop || stop >= entries.length) {
    throw new Malformed('bad-tlv', `flags ${hex(flags)} and indexes ${start - first}-${stop - first} on type ${type}`);
  }
  const count = stop - start + 1;
  const length = readLength(reader, flags);
  // The text allows a multivalue only with both indexes, but Appendix C.2 and olsrd2 leave them out for a whole block.
  const isMultivalue = (flags & TLV.isMultivalue) !== 0;
  if (isMultivalue && length % count !== 0) {
    throw new Malformed('bad-tlv', `${length} octets for ${count} values of type ${type}`);
  }
  const common = isMultivalue ? undefined : { type, typeExtension, value: readValue(reader, length) };
  for (let index = start; index <= stop; index++) {
    const tlv = common ?? { type, typeExtension, value: readValue(reader, length / count) };
    (entries[index] as AddressEntry).tlvs.push(tlv);
  }
  return count;
}

function readLength(reader: Reader, flags: number): number {
  if (flags & TLV.hasValue) return flags & TLV.hasExtendedLength ? reader.uint16() : reader.uint8();
  if (flags & (TLV.hasExtendedLength | TLV.isMultivalue)) {
    throw new Malformed('bad-tlv', `flags ${hex(flags)} without a value`);
  }
  return 0;
}

function readValue(reader: Reader, length: number): Uint8Array {
  if (length === 0) return NO_VALUE;
  if (length === 1) return ONE_OCTET_VALUES[reader.uint8()] as Uint8Array;
  const start = reader.skip(length);
  return reader.octets.subarray(start, start + length);
}

function hasBoth(flags: number, one: number, other: number): boolean {
  return (flags & one) !== 0 && (flags & other) !== 0;
}

function hex(octet: number): string {
  return `0x${octet.toString(16).padStart(2, '0')}`;
}
