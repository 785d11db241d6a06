/** NHDP-MIB: the Interface and Neighbor Information Bases. */
import { InetAddressPrefixLength, InetAddressType, IpOctets, TimeStamp, TruthValue } from '../conventions.ts';
import { branch, notAccessible, readOnly, scalars, table } from '../define.ts';
import { Integer32, ranged } from '../syntax.ts';
import { nhdpIfIndex } from './configuration.ts';
import { NeighborIfIndex, NeighborRouterIndex, nhdpObjects } from './module.ts';

export const nhdpStateObjGrp = branch(nhdpObjects, 2, 'nhdpStateObjGrp');

export const { nhdpUpTime } = scalars(nhdpStateObjGrp, {
  nhdpUpTime: readOnly(1, TimeStamp, 'When NHDP last started.'),
});

export const nhdpInterfaceStateTable = table(nhdpStateObjGrp, 2, 'nhdpInterfaceStateTable', {
  description: 'The state of each active interface.',
  row: 'One local interface.',
  columns: {
    nhdpIfStateUpTime: readOnly(1, TimeStamp, 'When NHDP last started on the interface.'),
  },
  index: () => [nhdpIfIndex],
});
export const { nhdpIfStateUpTime } = nhdpInterfaceStateTable.columns;

export const nhdpDiscIfSetTable = table(nhdpStateObjGrp, 3, 'nhdpDiscIfSetTable', {
  description: 'Says which addresses the neighbor indexes of the other tables stand for.',
  row: 'One address of another router.',
  columns: {
    nhdpDiscIfSetIndex: notAccessible(1, ranged(Integer32, 0, 65535), 'Numbers the row.'),
    nhdpDiscIfIndex: readOnly(2, NeighborIfIndex, 'The interface that has the address.'),
    nhdpDiscRouterIndex: readOnly(3, NeighborRouterIndex, 'The router that has the address.'),
    nhdpDiscIfSetIpAddrType: readOnly(4, InetAddressType, 'The family of the address.'),
    nhdpDiscIfSetIpAddr: readOnly(5, IpOctets, 'The address.'),
    nhdpDiscIfSetIpAddrPrefixLen: readOnly(6, InetAddressPrefixLength, 'Its prefix length.'),
  },
  index: (own) => [own.nhdpDiscIfSetIndex],
});
export const {
  nhdpDiscIfSetIndex,
  nhdpDiscIfIndex,
  nhdpDiscRouterIndex,
  nhdpDiscIfSetIpAddrType,
  nhdpDiscIfSetIpAddr,
  nhdpDiscIfSetIpAddrPrefixLen,
} = nhdpDiscIfSetTable.columns;

export const nhdpIibLinkSetTable = table(nhdpStateObjGrp, 4, 'nhdpIibLinkSetTable', {
  description: 'The Link Sets: whom each interface hears, or heard until lately.',
  row: 'One Link Tuple, by local interface and interface of the neighbor.',
  columns: {
    nhdpIibLinkSetLHeardTime: readOnly(1, TimeStamp, 'L_HEARD_time: until when the neighbor counts as heard.'),
    nhdpIibLinkSetLSymTime: readOnly(2, TimeStamp, 'L_SYM_time: until when the link counts as two-way.'),
    nhdpIibLinkSetLPending: readOnly(3, TruthValue, 'L_pending: its quality has not yet been good enough.'),
    nhdpIibLinkSetLLost: readOnly(4, TruthValue, 'L_lost: its quality has become too poor.'),
    nhdpIibLinkSetLTime: readOnly(5, TimeStamp, 'L_time: when the row will go.'),
  },
  index: () => [nhdpIfIndex, nhdpDiscIfIndex],
});
export const {
  nhdpIibLinkSetLHeardTime,
  nhdpIibLinkSetLSymTime,
  nhdpIibLinkSetLPending,
  nhdpIibLinkSetLLost,
  nhdpIibLinkSetLTime,
} = nhdpIibLinkSetTable.columns;

export const nhdpIib2HopSetTable = table(nhdpStateObjGrp, 5, 'nhdpIib2HopSetTable', {
  description: 'The 2-Hop Sets: the neighbors of our neighbors.',
  row: 'One 2-Hop Tuple, by the link that leads to it and its address.',
  columns: {
    nhdpIib2HopSetIpAddressType: notAccessible(1, InetAddressType, 'The family of the address.'),
    nhdpIib2HopSetIpAddress: notAccessible(2, IpOctets, 'N2_2hop_addr: the address that is two hops away.'),
    nhdpIib2HopSetIpAddrPrefixLen: readOnly(3, InetAddressPrefixLength, 'Its prefix length.'),
    nhdpIib2HopSet1HopIfIndex: readOnly(4, NeighborIfIndex, 'The neighbor interface that reported it.'),
    nhdpIib2HopSetN2Time: readOnly(5, TimeStamp, 'N2_time: when the row will go.'),
    nhdpIib2HopSetN2Lost: readOnly(6, TruthValue, 'N2_lost: the quality of the first hop has become too poor.'),
  },
  index: (own) => [nhdpIfIndex, nhdpDiscIfIndex, own.nhdpIib2HopSetIpAddressType, own.nhdpIib2HopSetIpAddress],
});
export const {
  nhdpIib2HopSetIpAddressType,
  nhdpIib2HopSetIpAddress,
  nhdpIib2HopSetIpAddrPrefixLen,
  nhdpIib2HopSet1HopIfIndex,
  nhdpIib2HopSetN2Time,
  nhdpIib2HopSetN2Lost,
} = nhdpIib2HopSetTable.columns;

export const nhdpNibNeighborSetTable = table(nhdpStateObjGrp, 6, 'nhdpNibNeighborSetTable', {
  description: 'The Neighbor Set: the routers one hop away.',
  row: 'One Neighbor Tuple.',
  columns: {
    nhdpNibNeighborSetNSymmetric: readOnly(1, TruthValue, 'N_symmetric: some link to it works both ways.'),
  },
  index: () => [nhdpDiscRouterIndex],
});
export const { nhdpNibNeighborSetNSymmetric } = nhdpNibNeighborSetTable.columns;

export const nhdpNibLostNeighborSetTable = table(nhdpStateObjGrp, 7, 'nhdpNibLostNeighborSetTable', {
  description: 'The Lost Neighbor Set: routers that have just stopped being symmetric neighbors.',
  row: 'The Lost Neighbor Tuples of one router.',
  columns: {
    nhdpNibLostNeighborSetNLTime: readOnly(1, TimeStamp, 'NL_time: when the row will go.'),
  },
  index: () => [nhdpDiscRouterIndex],
});
export const { nhdpNibLostNeighborSetNLTime } = nhdpNibLostNeighborSetTable.columns;
