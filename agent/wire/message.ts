/** RFC 5444's packets and messages as values. How addresses and TLVs are compressed is the codec's own business. */
import type { Address } from '../../core/address.ts';

/** An absent type extension is 0, and an absent value is empty (RFC 5444 §5.4.1). */
export interface Tlv {
  readonly type: number;
  readonly typeExtension: number;
  readonly value: Uint8Array;
}

/** One address object with the TLVs that cover it; a multivalue TLV is split. An address may occur more than once. */
export interface AddressEntry {
  readonly address: Address;
  readonly tlvs: Tlv[];
}

export interface MessageHeader {
  readonly type: number;
  /** In octets. */
  readonly addressLength: number;
  readonly originator?: Address;
  readonly hopLimit?: number;
  readonly hopCount?: number;
  readonly sequenceNumber?: number;
}

export interface Message extends MessageHeader {
  readonly tlvs: Tlv[];
  readonly addresses: AddressEntry[];
}

/** A received message of which only the header has been read, which is all that a duplicate needs. */
export interface Frame extends MessageHeader {
  /** The whole message: a view into the packet. */
  readonly octets: Uint8Array;
  /** Where in `octets` the message TLV block begins. */
  readonly bodyOffset: number;
}

export interface PacketHeader {
  readonly sequenceNumber?: number;
  readonly tlvs?: Tlv[];
}

export interface Packet extends PacketHeader {
  readonly frames: Frame[];
  /** Why the rest of the packet, after `frames`, could not be split into messages. */
  readonly fault?: Malformed;
}

export const MALFORMED_REASONS = [
  'unknown-version',
  'truncated',
  'bad-message-size',
  'bad-address-block',
  'bad-prefix-length',
  'bad-tlv',
  'too-many-addresses',
] as const;

export type MalformedReason = (typeof MALFORMED_REASONS)[number];

/** What the decoders return, never throw, for octets that break RFC 5444 §5. */
export class Malformed {
  readonly reason: MalformedReason;
  /** The offending value, for the log. */
  readonly detail: string;

  constructor(reason: MalformedReason, detail: string) {
    this.reason = reason;
    this.detail = detail;
  }
}
