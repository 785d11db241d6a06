/** The Multiple Address Declaration of Adjih et al., INRIA RR-5747 §4.5, as an RFC 5444 message. */
import { Address } from '../../../core/address.ts';
import { Drop } from '../../drops.ts';
import { readTimes, timeTlvs, tlvsByAddress, tlvsOfType } from '../../nhdp/tlvs.ts';
import type { Message, Tlv } from '../../wire/message.ts';

/** From the experimental range. The TLV types below are from the range that each message type has to itself. */
export const MAD = 232;
const IDENTIFIER = 128;
const NAME = 129;
const NEIGHBOR = 130;

export const IDENTIFIER_OCTETS = 8;
export const RUN_OCTETS = 4;
export const MOST_ADDRESSES = 64;
const MOST_NAME_OCTETS = 32;

export interface Declaration {
  /** In hex. It stands for the hardware. */
  readonly identifier: string;
  /** In hex. It is drawn at each start, so it tells two routers apart even if their identifiers are equal. */
  readonly run: string;
  readonly originator: Address;
  /** All that it has in this family, the originator address included. */
  readonly addresses: readonly Address[];
  /** These two help a person to find it. A clone has the name of its original, but stands somewhere else. */
  readonly name: string;
  readonly neighbor: Address | undefined;
  readonly validityMs: number;
}

/** A link-local address may repeat on another link, and a range is no one router's. */
export function isDeclarable(address: Address): boolean {
  return address.isHost && address.isRoutable;
}

/** Cut between characters. */
export function shortName(name: string): string {
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(MOST_NAME_OCTETS)).read);
}

export function writeDeclaration(declaration: Declaration, sequenceNumber: number, intervalMs: number): Message {
  const { identifier, run, originator, addresses, name, neighbor, validityMs } = declaration;
  const tlv = (type: number, value: Uint8Array): Tlv => ({ type, typeExtension: 0, value });
  return {
    type: MAD,
    addressLength: originator.octets.length,
    originator,
    hopLimit: 255,
    hopCount: 0,
    sequenceNumber,
    tlvs: [
      ...timeTlvs(validityMs, intervalMs),
      tlv(IDENTIFIER, Buffer.from(identifier + run, 'hex')),
      ...(name ? [tlv(NAME, Buffer.from(name))] : []),
      ...(neighbor ? [tlv(NEIGHBOR, neighbor.octets)] : []),
    ],
    addresses: addresses.filter((address) => address !== originator).map((address) => ({ address, tlvs: [] })),
  };
}

export function readDeclaration(message: Message, originator: Address): Declaration | Drop {
  const times = readTimes(message, undefined, 0);
  if (times instanceof Drop) return times;
  const [identifier, second] = tlvsOfType(message.tlvs, IDENTIFIER);
  if (second) return new Drop('repeated-tlv', 'IDENTIFIER');
  if (identifier?.value.length !== IDENTIFIER_OCTETS + RUN_OCTETS) return new Drop('missing-tlv', 'no IDENTIFIER');
  const addresses = [...new Set([originator, ...tlvsByAddress(message).keys()])].filter(isDeclarable);
  if (addresses.length > MOST_ADDRESSES) return new Drop('set-full', `${addresses.length} declared addresses`);
  const octetsOf = (type: number): Buffer => Buffer.from(tlvsOfType(message.tlvs, type)[0]?.value ?? []);
  const neighbor = octetsOf(NEIGHBOR);
  return {
    identifier: octetsOf(IDENTIFIER).toString('hex', 0, IDENTIFIER_OCTETS),
    run: octetsOf(IDENTIFIER).toString('hex', IDENTIFIER_OCTETS),
    originator,
    addresses,
    name: shortName(octetsOf(NAME).toString('utf8', 0, MOST_NAME_OCTETS)),
    neighbor: neighbor.length === message.addressLength ? Address.of(neighbor) : undefined,
    validityMs: times.validityMs,
  };
}
