import type { Address } from '../../core/address.ts';

export const MAX_ROUTERS = 5_000;
export const MAX_LINKS = 50_000;
/** Every router holds the whole topology, so a running mesh's memory and work grow with the square of its size. */
export const MAX_DEMO_ROUTERS = 500;

/** Degrees, WGS 84. */
export interface Location {
  latitude: number;
  longitude: number;
}

export interface TopologyNode {
  /** As in the file; unique. */
  id: string;
  /** Never empty, but not unique, and it may hold any text. */
  name: string;
  /** A unique, routable host address; one family per component. It is a name in the lab, never a target. */
  address: Address;
  /** It runs with this other node's address, and its own then names only its radio. */
  cloneOf?: Address;
  location?: Location;
  /** What it announces as a gateway. */
  attachedNetworks?: Address[];
}

/** At most one per pair of nodes. A loss is the chance, from 0 to 1, that one broadcast does not arrive. */
export interface TopologyLink {
  a: string;
  b: string;
  lossAToB: number;
  lossBToA: number;
}

/** A mesh for the lab to run. It has at least one node. */
export interface Topology {
  label: string;
  nodes: TopologyNode[];
  links: TopologyLink[];
}
