/** MESHWARDEN-MIB: what the router knows beyond the standard tables. */
import { IpFamily, IpOctets, SnmpAdminString, TimeStamp, TruthValue } from '../conventions.ts';
import { branch, notAccessible, readOnly, table } from '../define.ts';
import { NeighborRouterIndex } from '../nhdp/module.ts';
import { nhdpDiscRouterIndex, nhdpIibLinkSetTable } from '../nhdp/state.ts';
import { Olsrv2MetricValueCompressedFormTC } from '../olsrv2/module.ts';
import { olsrv2TibRouterTopologySetTable } from '../olsrv2/topology.ts';
import { Counter32, enumeration, Gauge32, ranged, Unsigned32 } from '../syntax.ts';
import { meshwardenObjects } from './module.ts';

export const meshwardenState = branch(meshwardenObjects, 2, 'meshwardenState');

export const meshwardenOriginatorTable = table(meshwardenState, 1, 'meshwardenOriginatorTable', {
  description: "The router's originator addresses. OLSRv2-MIB has room for only one.",
  row: 'One address family that the router runs.',
  columns: {
    meshwardenOriginatorAddrType: notAccessible(1, IpFamily, 'The family.'),
    meshwardenOriginatorAddr: readOnly(2, IpOctets, 'The originator address in that family.'),
    meshwardenOriginatorAnsn: readOnly(3, ranged(Unsigned32, 0, 65535), 'The ANSN in that family.'),
  },
  index: (own) => [own.meshwardenOriginatorAddrType],
});
export const { meshwardenOriginatorAddrType, meshwardenOriginatorAddr, meshwardenOriginatorAnsn } =
  meshwardenOriginatorTable.columns;

export const meshwardenLinkTable = table(meshwardenState, 2, 'meshwardenLinkTable', {
  description: 'The quality of each link.',
  row: 'One Link Tuple.',
  columns: {
    meshwardenLinkQuality: readOnly(
      1,
      ranged(Gauge32, 0, 1000),
      "L_quality: a moving average of the share of the neighbor's packets that arrive.",
      { units: 'thousandths' },
    ),
    meshwardenLinkStatus: readOnly(2, enumeration({ pending: 1, heard: 2, symmetric: 3, lost: 4 }), 'L_status.'),
    meshwardenLinkRouterIndex: readOnly(3, NeighborRouterIndex, 'The neighbor at its other end.'),
    meshwardenLinkOutMetricPinned: readOnly(
      4,
      TruthValue,
      'Whether a manager has written olsrv2IibLinkSetOutMetricValue. Writing 0 there ends it.',
    ),
  },
  augments: nhdpIibLinkSetTable,
});
export const { meshwardenLinkQuality, meshwardenLinkStatus, meshwardenLinkRouterIndex, meshwardenLinkOutMetricPinned } =
  meshwardenLinkTable.columns;

export const meshwardenNeighborTable = table(meshwardenState, 3, 'meshwardenNeighborTable', {
  description: 'Who each neighbor is, and how often it has been lost.',
  row: 'One present or recent neighbor, in one address family.',
  columns: {
    meshwardenNeighborAddrType: readOnly(1, IpFamily, 'The family of meshwardenNeighborAddr.'),
    meshwardenNeighborAddr: readOnly(
      2,
      IpOctets,
      'Its name: its IPv4 originator address if it has one, so that both rows of a dual-stack neighbor agree. ' +
        'Otherwise its IPv6 originator address, or else one of its addresses.',
    ),
    meshwardenNeighborState: readOnly(3, enumeration({ down: 1, asymmetric: 2, symmetric: 3 }), 'How it stands now.'),
    meshwardenNeighborLosses: readOnly(
      4,
      Counter32,
      "Times that it stopped being symmetric, other than through a change of this router's configuration.",
      { units: 'losses' },
    ),
    meshwardenNeighborLastLoss: readOnly(5, TimeStamp, 'When that last happened, or 0.'),
    meshwardenNeighborFlapScore: readOnly(6, Gauge32, 'What is left of the penalties for those losses.'),
    meshwardenNeighborIsFlapping: readOnly(
      7,
      TruthValue,
      'Whether the score has passed meshwardenFlapOpenAbove, and not yet fallen under meshwardenFlapClearBelow.',
    ),
  },
  index: () => [nhdpDiscRouterIndex],
});
export const {
  meshwardenNeighborAddrType,
  meshwardenNeighborAddr,
  meshwardenNeighborState,
  meshwardenNeighborLosses,
  meshwardenNeighborLastLoss,
  meshwardenNeighborFlapScore,
  meshwardenNeighborIsFlapping,
} = meshwardenNeighborTable.columns;

export const meshwardenTopologyTable = table(meshwardenState, 4, 'meshwardenTopologyTable', {
  description: 'The other direction of each link that TCs have told of.',
  row: 'One Router Topology Tuple.',
  columns: {
    meshwardenTopologyReverseMetric: readOnly(
      1,
      Olsrv2MetricValueCompressedFormTC,
      "The cost from the far end back to the sender of the TC, if the TC gave it, as olsrd2's do. Otherwise 0.",
    ),
  },
  augments: olsrv2TibRouterTopologySetTable,
});
export const { meshwardenTopologyReverseMetric } = meshwardenTopologyTable.columns;

export const meshwardenDropTable = table(meshwardenState, 5, 'meshwardenDropTable', {
  description: 'Packets and messages that the router received and could not use.',
  row: 'One reason.',
  columns: {
    meshwardenDropIndex: notAccessible(1, ranged(Unsigned32, 1, 255), 'Numbers the reason, alike on every router.'),
    meshwardenDropReason: readOnly(2, SnmpAdminString, 'Names the reason, such as truncated or own-address.'),
    meshwardenDropCount: readOnly(3, Counter32, 'Packets and messages dropped for it.', { units: 'drops' }),
    meshwardenDropLastTime: readOnly(4, TimeStamp, 'When the latest was dropped, or 0.'),
    meshwardenDropLastDetail: readOnly(5, SnmpAdminString, 'Where the latest came from, and what was wrong with it.'),
  },
  index: (own) => [own.meshwardenDropIndex],
});
export const {
  meshwardenDropIndex,
  meshwardenDropReason,
  meshwardenDropCount,
  meshwardenDropLastTime,
  meshwardenDropLastDetail,
} = meshwardenDropTable.columns;
