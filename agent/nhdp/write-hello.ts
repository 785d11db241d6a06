/** What goes into a HELLO (RFC 6130 §11.1). Every HELLO lists everything, which satisfies any REFRESH_INTERVAL. */
import type { Address } from '../../core/address.ts';
import type { AddressEntry, Tlv } from '../wire/message.ts';
import type { Neighborhood } from './neighborhood.ts';
import {
  HEARD,
  LINK_STATUS,
  LOCAL_IF,
  LOST,
  OTHER_IF,
  OTHER_NEIGHB,
  octetTlv,
  SYMMETRIC,
  THIS_IF,
  timeTlvs,
} from './tlvs.ts';
import type { LinkTuple, ManetInterface, NeighborTuple } from './tuples.ts';

export interface ListedAddress extends AddressEntry {
  /** Set if the address is listed with the LINK_STATUS of this link. */
  link?: LinkTuple;
  /** Set if the address is listed as one of this symmetric neighbor. */
  neighbor?: NeighborTuple;
}

/** A HELLO that extensions may still add to. If it has to be split, only `listed` is. */
export interface HelloDraft {
  originator?: Address;
  readonly tlvs: Tlv[];
  readonly local: AddressEntry[];
  readonly listed: ListedAddress[];
}

const STATUS_TLVS = {
  symmetric: octetTlv(LINK_STATUS, SYMMETRIC),
  heard: octetTlv(LINK_STATUS, HEARD),
  lost: octetTlv(LINK_STATUS, LOST),
} as const;

/** So short that neighbors drop a router that has left at once, and do not keep it as heard. */
const GOODBYE_VALIDITY_MS = 125;

export function draftHello(iface: ManetInterface, own: readonly Address[], neighborhood: Neighborhood): HelloDraft {
  const listed = new Map<Address, ListedAddress>();
  // (1)
  for (const link of iface.links) {
    if (link.status === 'pending') continue;
    const neighbor = link.status === 'symmetric' ? link.neighbor : undefined;
    for (const address of link.addresses) {
      listed.set(address, { address, tlvs: [STATUS_TLVS[link.status]], link, neighbor });
    }
  }
  // (2)
  for (const neighbor of neighborhood.neighbors) {
    if (neighbor.state !== 'symmetric') continue;
    for (const address of neighbor.addresses) {
      const entry: ListedAddress = listed.get(address) ?? { address, tlvs: [] };
      if (entry.neighbor) continue;
      entry.tlvs.push(octetTlv(OTHER_NEIGHB, SYMMETRIC));
      entry.neighbor = neighbor;
      listed.set(address, entry);
    }
  }
  // (3)
  for (const address of neighborhood.lostNeighbors.tuples.keys()) {
    if (!listed.has(address)) listed.set(address, { address, tlvs: [octetTlv(OTHER_NEIGHB, LOST)] });
  }
  const { hHoldTimeMs, helloIntervalMs } = iface.parameters;
  return {
    tlvs: timeTlvs(hHoldTimeMs, helloIntervalMs),
    local: localEntries(iface, own),
    listed: [...listed.values()],
  };
}

/** A last HELLO, with every link lost: the graceful shutdown of Herberg's thesis, §10.4.2. */
export function draftGoodbye(iface: ManetInterface, own: readonly Address[]): HelloDraft {
  const addresses = [...iface.links].flatMap((link) => link.addresses);
  return {
    tlvs: timeTlvs(GOODBYE_VALIDITY_MS, GOODBYE_VALIDITY_MS),
    local: localEntries(iface, own),
    listed: addresses.map((address) => ({ address, tlvs: [STATUS_TLVS.lost] })),
  };
}

function localEntries(iface: ManetInterface, own: readonly Address[]): AddressEntry[] {
  return [
    ...iface.addresses.map((address) => ({ address, tlvs: [octetTlv(LOCAL_IF, THIS_IF)] })),
    ...own
      .filter((address) => !iface.addresses.includes(address))
      .map((address) => ({ address, tlvs: [octetTlv(LOCAL_IF, OTHER_IF)] })),
  ];
}
