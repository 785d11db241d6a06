/** Reads a HELLO and checks what can be checked without the router's state (RFC 6130 §12.1 and §12.2, RFC 7188). */
import type { Address } from '../../core/address.ts';
import { Drop } from '../drops.ts';
import { LIMITS } from '../limits.ts';
import type { Message, Tlv } from '../wire/message.ts';
import {
  HEARD,
  LINK_STATUS,
  LOCAL_IF,
  OTHER_IF,
  OTHER_NEIGHB,
  octetOf,
  readTimes,
  SYMMETRIC,
  THIS_IF,
  type Times,
  tlvsByAddress,
} from './tlvs.ts';

/** All that a HELLO says of one address, over all its copies. */
export interface HelloAddress {
  readonly address: Address;
  localIf: number | undefined;
  linkStatus: number | undefined;
  otherNeighbor: number | undefined;
  readonly tlvs: readonly Tlv[];
}

export interface Hello extends Times {
  readonly message: Message;
  /** Of the IP datagram. */
  readonly source: Address;
  readonly originator: Address | undefined;
  readonly sendingAddresses: readonly Address[];
  /** The Neighbor Address List, without link-local addresses. */
  readonly neighborAddresses: readonly Address[];
  readonly addresses: ReadonlyMap<Address, HelloAddress>;
}

type Field = 'localIf' | 'linkStatus' | 'otherNeighbor';

/** A value above `highest` is unknown, and is ignored (RFC 7188 §4.3.1). */
const FIELDS = new Map<number, { field: Field; highest: number }>([
  [LOCAL_IF, { field: 'localIf', highest: OTHER_IF }],
  [LINK_STATUS, { field: 'linkStatus', highest: HEARD }],
  [OTHER_NEIGHB, { field: 'otherNeighbor', highest: SYMMETRIC }],
]);

export function readHello(message: Message, source: Address, hHoldTimeMs: number): Hello | Drop {
  const { hopLimit = 1, hopCount = 0 } = message;
  if (hopLimit !== 1 || hopCount !== 0) {
    return new Drop('bad-header', `a HELLO with hop limit ${hopLimit} and hop count ${hopCount}`);
  }
  const times = readTimes(message, 1, hHoldTimeMs);
  if (times instanceof Drop) return times;
  const addresses = readAddresses(message);
  if (addresses instanceof Drop) return addresses;

  const local: Address[] = [];
  const sendingAddresses: Address[] = [];
  for (const { address, localIf } of addresses.values()) {
    if (localIf !== undefined) local.push(address);
    if (localIf === THIS_IF) sendingAddresses.push(address);
  }
  if (sendingAddresses.length === 0) {
    if (source.octets.length !== message.addressLength) return new Drop('missing-tlv', 'no address with THIS_IF');
    sendingAddresses.push(source);
    if (!local.includes(source)) local.push(source);
  }
  if (local.length > LIMITS.addressesPerNeighbor) return new Drop('set-full', `${local.length} local addresses`);
  const ranges = local.filter(({ isHost }) => !isHost).length;
  if (ranges > LIMITS.rangesPerNeighbor) return new Drop('set-full', `${ranges} local address ranges`);
  const impossible = local.find((address) => !address.isRoutable && !address.isLinkLocal);
  if (impossible) return new Drop('bad-address', `${impossible} as the address of an interface`);

  const neighborAddresses = local.filter((address) => !address.isLinkLocal);
  // RFC 7181 §15.1: a router with one address may leave its originator address out.
  const originator = message.originator ?? (local.length === 1 && local[0]?.isHost ? neighborAddresses[0] : undefined);
  return { ...times, message, source, originator, sendingAddresses, neighborAddresses, addresses };
}

function readAddresses(message: Message): Map<Address, HelloAddress> | Drop {
  const addresses = new Map<Address, HelloAddress>();
  for (const [address, tlvs] of tlvsByAddress(message)) {
    const entry: HelloAddress = { address, localIf: undefined, linkStatus: undefined, otherNeighbor: undefined, tlvs };
    addresses.set(address, entry);
    for (const tlv of tlvs) {
      const known = tlv.typeExtension === 0 ? FIELDS.get(tlv.type) : undefined;
      const value = octetOf(tlv);
      if (!known || value > known.highest || (address.isLinkLocal && isOfAnotherLink(known.field, value))) continue;
      if ((entry[known.field] ?? value) !== value) return new Drop('conflicting-tlvs', `${address} has two values`);
      entry[known.field] = value;
    }
    if (entry.localIf !== undefined && (entry.linkStatus ?? entry.otherNeighbor) !== undefined) {
      return new Drop('conflicting-tlvs', `${address} is both the sender's and its neighbor's`);
    }
  }
  return addresses;
}

function isOfAnotherLink(field: Field, value: number): boolean {
  return field === 'otherNeighbor' || (field === 'localIf' && value === OTHER_IF);
}

/** LINK_STATUS = SYMMETRIC wins over OTHER_NEIGHB = LOST (RFC 6130 §10.1.1). */
export function isListedSymmetric({ linkStatus, otherNeighbor }: HelloAddress): boolean {
  return linkStatus === SYMMETRIC || otherNeighbor === SYMMETRIC;
}
