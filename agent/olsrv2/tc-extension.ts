import type { Address } from '../../core/address.ts';
import type { NeighborTuple } from '../nhdp/tuples.ts';
import type { AddressEntry, Tlv } from '../wire/message.ts';
import type { Advertisement, Tc } from './read-tc.ts';

/** What extensions add to this router's TCs. If a TC is split, each part has all the TLVs and some of the addresses. */
export interface TcAdditions {
  readonly tlvs: Tlv[];
  /** A router that has any sends TCs, even if it has nothing else to advertise. */
  readonly addresses: AddressEntry[];
}

/** The ways in which another protocol may take part in TCs (RFC 7181 §22). */
export interface TcExtension {
  /** Asked after `Olsrv2.readvertise`, and when the neighborhood changes. A new answer takes a new ANSN. */
  extend?(additions: TcAdditions): void;
  /** TLVs for an advertised neighbor's originator address. Asked for each TC, and no part of what the ANSN numbers. */
  annotate?(neighbor: NeighborTuple): readonly Tlv[];
  /** Says which of a TC's advertisements may be in the Topology Information Base. Undefined if all may. */
  admit?(tc: Tc): ((advertisement: Advertisement) => boolean) | undefined;
  /**
   * Reads a TC that has been accepted. True if it has kept something that the TC's repeats must renew: a TC that only
   * repeats its originator's last is otherwise not read again.
   */
  receive?(tc: Tc): boolean;
}

export function areSameAdditions(a: TcAdditions, b: TcAdditions): boolean {
  const isSame = (address: Address, tlvs: readonly Tlv[], other: AddressEntry | undefined): boolean =>
    address === other?.address && areSameTlvs(tlvs, other.tlvs);
  return (
    areSameTlvs(a.tlvs, b.tlvs) &&
    a.addresses.length === b.addresses.length &&
    a.addresses.every(({ address, tlvs }, index) => isSame(address, tlvs, b.addresses[index]))
  );
}

function areSameTlvs(a: readonly Tlv[], b: readonly Tlv[]): boolean {
  const isSame = (one: Tlv, other: Tlv | undefined): boolean =>
    one.type === other?.type &&
    one.typeExtension === other.typeExtension &&
    Buffer.compare(one.value, other.value) === 0;
  return a.length === b.length && a.every((tlv, index) => isSame(tlv, b[index]));
}
