/**
 * The tuples of RFC 6130 §6 to §8. Tuples that correspond refer to each other. Times are on the router's clock.
 * Only this folder writes to them.
 */
import type { Address, Family } from '../../core/address.ts';
import type { InterfaceParameters } from '../../core/parameters.ts';
import type { AddressIndex } from './address-index.ts';

export const EXPIRED = -Infinity;

/** A Local Interface Tuple. */
export interface LocalInterface {
  readonly index: number;
  readonly name: string;
  /** The router owns each of these whole, so an address on a subnet is given without the subnet's prefix length. */
  readonly addresses: readonly Address[];
  /** I_manet: whether HELLOs are exchanged here. */
  readonly manet: boolean;
}

/** A MANET interface in one family, with its Interface Information Base. */
export interface ManetInterface {
  readonly family: Family;
  readonly index: number;
  name: string;
  addresses: readonly Address[];
  parameters: InterfaceParameters;
  readonly links: Set<LinkTuple>;
  readonly linksByAddress: AddressIndex<LinkTuple>;
}

export interface RemovedAddressTuple {
  readonly address: Address;
  readonly interfaceIndex: number;
  readonly timeMs: number;
}

export type LinkStatus = 'pending' | 'heard' | 'symmetric' | 'lost';

export interface LinkTuple {
  readonly iface: ManetInterface;
  /** A lost link outlives its Neighbor Tuple, whose state is then `down`. */
  neighbor: NeighborTuple;
  addresses: readonly Address[];
  /** Where its last HELLO came from. */
  source: Address;
  heardTimeMs: number;
  symTimeMs: number;
  timeMs: number;
  quality: number;
  pending: boolean;
  lost: boolean;
  status: LinkStatus;
  /** Its part of the 2-Hop Set. */
  readonly twoHops: Map<Address, TwoHopTuple>;
  readonly reception: Reception;
}

/** What arrived over a link, and what should have. */
export interface Reception {
  receivedPackets: number;
  expectedPackets: number;
  lastPacketMs: number;
  /** Undefined for a neighbor that does not number its packets. Only its HELLOs are counted. */
  lastSequenceNumber: number | undefined;
  /** As the neighbor announces it, or else its validity time. */
  helloIntervalMs: number;
  /** How many HELLOs have been overdue since the last packet. */
  overdueHellos: number;
}

/** N2_lost (RFC 7466) is `link.lost`. */
export interface TwoHopTuple {
  readonly link: LinkTuple;
  readonly address: Address;
  timeMs: number;
}

/** `down` once the tuple has been removed. */
export type NeighborState = 'symmetric' | 'asymmetric' | 'down';

export interface NeighborTuple {
  readonly family: Family;
  /** Without link-local addresses, which identify nobody beyond their link. */
  addresses: readonly Address[];
  /** N_orig_addr (RFC 7181 §9), if its HELLOs give one. */
  originator: Address | undefined;
  state: NeighborState;
  readonly links: Set<LinkTuple>;
}

export interface LostNeighborTuple {
  readonly address: Address;
  /** Whose address it was. */
  readonly neighbor: NeighborTuple;
  timeMs: number;
}
