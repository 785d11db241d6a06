/** NHDP-MIB: counters. */

import { TimeStamp } from '../conventions.ts';
import { branch, readOnly, scalars, table } from '../define.ts';
import { Counter32, Counter64 } from '../syntax.ts';
import { nhdpIfIndex } from './configuration.ts';
import { nhdpObjects } from './module.ts';
import { nhdpDiscIfIndex, nhdpDiscRouterIndex } from './state.ts';

const messages = { units: 'messages' };
const octets = { units: 'octets' };
const neighbors = { units: 'neighbors' };
const packets = { units: 'packets' };
const changes = { units: 'changes' };

export const nhdpPerformanceObjGrp = branch(nhdpObjects, 3, 'nhdpPerformanceObjGrp');

export const nhdpInterfacePerfTable = table(nhdpPerformanceObjGrp, 1, 'nhdpInterfacePerfTable', {
  description: 'HELLO traffic on each active interface.',
  row: 'One local interface.',
  columns: {
    nhdpIfHelloMessageXmits: readOnly(1, Counter32, 'HELLOs sent.', messages),
    nhdpIfHelloMessageRecvd: readOnly(2, Counter32, 'HELLOs received.', messages),
    nhdpIfHelloMessageXmitAccumulatedSize: readOnly(3, Counter64, 'Total size of the HELLOs sent.', octets),
    nhdpIfHelloMessageRecvdAccumulatedSize: readOnly(4, Counter64, 'Total size of the HELLOs received.', octets),
    nhdpIfHelloMessageTriggeredXmits: readOnly(5, Counter32, 'HELLOs sent because of a change.', messages),
    nhdpIfHelloMessagePeriodicXmits: readOnly(6, Counter32, 'HELLOs sent on schedule.', messages),
    nhdpIfHelloMessageXmitAccumulatedSymmetricNeighborCount: readOnly(
      7,
      Counter32,
      'Neighbors listed as symmetric, summed over the HELLOs sent.',
      neighbors,
    ),
    nhdpIfHelloMessageXmitAccumulatedHeardNeighborCount: readOnly(
      8,
      Counter32,
      'Neighbors listed as heard, summed over the HELLOs sent.',
      neighbors,
    ),
    nhdpIfHelloMessageXmitAccumulatedLostNeighborCount: readOnly(
      9,
      Counter32,
      'Neighbors listed as lost, summed over the HELLOs sent.',
      neighbors,
    ),
    nhdpIfPerfCounterDiscontinuityTime: readOnly(10, TimeStamp, 'When these counters last began anew, or 0.'),
  },
  index: () => [nhdpIfIndex],
});
export const {
  nhdpIfHelloMessageXmits,
  nhdpIfHelloMessageRecvd,
  nhdpIfHelloMessageXmitAccumulatedSize,
  nhdpIfHelloMessageRecvdAccumulatedSize,
  nhdpIfHelloMessageTriggeredXmits,
  nhdpIfHelloMessagePeriodicXmits,
  nhdpIfHelloMessageXmitAccumulatedSymmetricNeighborCount,
  nhdpIfHelloMessageXmitAccumulatedHeardNeighborCount,
  nhdpIfHelloMessageXmitAccumulatedLostNeighborCount,
  nhdpIfPerfCounterDiscontinuityTime,
} = nhdpInterfacePerfTable.columns;

export const nhdpDiscIfSetPerfTable = table(nhdpPerformanceObjGrp, 2, 'nhdpDiscIfSetPerfTable', {
  description: 'Packets from each interface of a neighbor. The two counters give the loss on the link.',
  row: 'One interface of a neighbor.',
  columns: {
    nhdpDiscIfRecvdPackets: readOnly(1, Counter32, 'Packets that arrived from it.', packets),
    nhdpDiscIfExpectedPackets: readOnly(2, Counter32, 'Packets that it sent, by their sequence numbers.', packets),
  },
  index: () => [nhdpDiscIfIndex],
});
export const { nhdpDiscIfRecvdPackets, nhdpDiscIfExpectedPackets } = nhdpDiscIfSetPerfTable.columns;

export const { nhdpNibNeighborSetChanges } = scalars(nhdpPerformanceObjGrp, {
  nhdpNibNeighborSetChanges: readOnly(3, Counter32, 'Neighbor Tuples added, altered or removed.', changes),
});

export const nhdpDiscNeighborSetPerfTable = table(nhdpPerformanceObjGrp, 4, 'nhdpDiscNeighborSetPerfTable', {
  description: 'How steady each neighbor has been.',
  row: 'One present or recent neighbor.',
  columns: {
    nhdpDiscNeighborNibNeighborSetChanges: readOnly(1, Counter32, 'Changes to its Neighbor Tuple.', changes),
    nhdpDiscNeighborNibNeighborSetUpTime: readOnly(2, TimeStamp, 'When its latest Neighbor Tuple was made.'),
    nhdpDiscNeighborNibNeighborSetReachableLinkChanges: readOnly(
      3,
      Counter32,
      'Links to it that were added or removed.',
      changes,
    ),
  },
  index: () => [nhdpDiscRouterIndex],
});
export const {
  nhdpDiscNeighborNibNeighborSetChanges,
  nhdpDiscNeighborNibNeighborSetUpTime,
  nhdpDiscNeighborNibNeighborSetReachableLinkChanges,
} = nhdpDiscNeighborSetPerfTable.columns;

export const nhdpIib2HopSetPerfTable = table(nhdpPerformanceObjGrp, 5, 'nhdpIib2HopSetPerfTable', {
  description: 'How steady each 2-hop neighbor has been.',
  row: 'One present or recent 2-hop neighbor.',
  columns: {
    nhdpIib2HopSetPerfChanges: readOnly(1, Counter32, 'Changes in the set of links that lead to it.', changes),
    nhdpIib2HopSetPerfUpTime: readOnly(2, TimeStamp, 'When it last became a 2-hop neighbor.'),
  },
  index: () => [nhdpDiscRouterIndex],
});
export const { nhdpIib2HopSetPerfChanges, nhdpIib2HopSetPerfUpTime } = nhdpIib2HopSetPerfTable.columns;
