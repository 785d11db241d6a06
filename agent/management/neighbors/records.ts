/** What the agent remembers of other routers, under the indexes that NHDP-MIB gives them. It outlives their tuples. */
import type { Address } from '../../../core/address.ts';
import type { LinkTuple, NeighborTuple } from '../../nhdp/tuples.ts';

export type TwoHopState = 'down' | 'up' | 'notconsidered';

/** A router one or two hops away, in one family. Until it is heard, each of its addresses passes for a router. */
export interface KnownRouter {
  /** nhdpDiscRouterIndex. */
  readonly index: number;
  addresses: KnownAddress[];
  /** If it is or was a neighbor. */
  history: NeighborHistory | undefined;
  /** If it is or was a 2-hop neighbor. */
  twoHop: { state: TwoHopState; changes: number; upMs: number } | undefined;
}

export interface NeighborHistory {
  /** Its latest tuple, which is `down` if it has been removed. */
  tuple: NeighborTuple;
  originator: Address | undefined;
  readonly links: Set<LinkTuple>;
  madeMs: number;
  changes: number;
  linkChanges: number;
}

export interface KnownInterface {
  /** nhdpDiscIfIndex. */
  readonly index: number;
  /** One for each local interface that hears it. */
  links: readonly LinkTuple[];
  /** What its removed links had counted. Undefined if it never had a link. */
  past: { receivedPackets: number; expectedPackets: number } | undefined;
}

export interface KnownAddress {
  /** nhdpDiscIfSetIndex. Undefined if all were taken. */
  readonly index: number | undefined;
  readonly key: AddressKey;
  readonly address: Address;
  router: KnownRouter;
  iface: KnownInterface;
  /** The links whose 2-Hop Sets hold it. */
  vias: LinkTuple[];
}

export type AddressKey = Address | string;

/** A link-local address means something only together with the interface that hears it. */
export function keyOn(link: LinkTuple, address: Address): AddressKey {
  return address.isLinkLocal ? `${address}%${link.iface.name}` : address;
}

export function isNeighbor({ history }: KnownRouter): boolean {
  return history !== undefined && history.tuple.state !== 'down';
}

export function twoHopStateOf({ addresses }: KnownRouter): TwoHopState {
  if (addresses.some(({ vias }) => vias.some((link) => !link.lost))) return 'up';
  return addresses.some(({ vias }) => vias.length > 0) ? 'notconsidered' : 'down';
}
