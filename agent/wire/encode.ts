/** RFC 5444 §5, writing. More than 65,535 octets, or an address of the wrong length, throws a RangeError. */
import type { Address } from '../../core/address.ts';
import { splitIntoBlocks, writeAddressBlock } from './encode-addresses.ts';
import { arrange, writeAddressTlvs, writePlainTlvs } from './encode-tlvs.ts';
import { MESSAGE, PACKET } from './flags.ts';
import type { Frame, Message, MessageHeader, PacketHeader } from './message.ts';
import { Writer } from './writer.ts';

const SIZE_OFFSET = 2;
const ORIGINATOR_OFFSET = 4;

const writer = new Writer();

/** Keeps neither the order of the addresses, nor that of an address's TLVs: they mean nothing (RFC 8245 §4.6). */
export function encodeMessage(message: Message): Uint8Array {
  if (message.originator) checkLength(message.originator, message);
  for (const { address } of message.addresses) checkLength(address, message);
  writer.begin();
  writeHeader(message);
  writePlainTlvs(writer, message.tlvs);
  for (const block of splitIntoBlocks(message.addresses)) {
    const table = arrange(block);
    writeAddressBlock(writer, table.addresses);
    writeAddressTlvs(writer, table);
  }
  writer.setUint16(SIZE_OFFSET, writer.length);
  return writer.finish();
}

export function encodePacket({ sequenceNumber, tlvs = [] }: PacketHeader, messages: readonly Uint8Array[]): Uint8Array {
  writer.begin();
  writer.uint8((sequenceNumber === undefined ? 0 : PACKET.hasSequenceNumber) | (tlvs.length > 0 ? PACKET.hasTlvs : 0));
  if (sequenceNumber !== undefined) writer.uint16(sequenceNumber);
  if (tlvs.length > 0) writePlainTlvs(writer, tlvs);
  for (const message of messages) writer.octets(message);
  return writer.finish();
}

/** Every other octet stays as it was, so that a signature still holds (RFC 8245 §4.4.1). The hop fields never wrap. */
export function forwardedCopy({ octets, originator, addressLength, hopLimit, hopCount }: Frame): Uint8Array {
  const copy = new Uint8Array(octets);
  let offset = ORIGINATOR_OFFSET + (originator ? addressLength : 0);
  if (hopLimit !== undefined) copy[offset++] = Math.max(0, hopLimit - 1);
  if (hopCount !== undefined) copy[offset] = Math.min(255, hopCount + 1);
  return copy;
}

function writeHeader({ type, addressLength, originator, hopLimit, hopCount, sequenceNumber }: MessageHeader): void {
  writer.uint8(type);
  writer.uint8(
    (originator ? MESSAGE.hasOriginator : 0) |
      (hopLimit === undefined ? 0 : MESSAGE.hasHopLimit) |
      (hopCount === undefined ? 0 : MESSAGE.hasHopCount) |
      (sequenceNumber === undefined ? 0 : MESSAGE.hasSequenceNumber) |
      (addressLength - 1),
  );
  writer.uint16(0);
  if (originator) writer.octets(originator.octets);
  if (hopLimit !== undefined) writer.uint8(hopLimit);
  if (hopCount !== undefined) writer.uint8(hopCount);
  if (sequenceNumber !== undefined) writer.uint16(sequenceNumber);
}

function checkLength(address: Address, { addressLength }: MessageHeader): void {
  if (address.octets.length !== addressLength) {
    throw new RangeError(`${address} does not belong in a message with ${addressLength}-octet addresses`);
  }
}
