/** OLSRv2-MIB: the Local Information Base, and what OLSRv2 adds to NHDP's tuples. */
import { InetAddressPrefixLength, IpFamily, IpOctets, TimeStamp, TruthValue } from '../conventions.ts';
import { notAccessible, readOnly, readWrite, scalars, table } from '../define.ts';
import { nhdpIib2HopSetTable, nhdpIibLinkSetTable, nhdpNibNeighborSetTable } from '../nhdp/state.ts';
import { ranged, Unsigned32 } from '../syntax.ts';
import { Olsrv2MetricValueCompressedFormTC, olsrv2StateGroup, WillingnessTC } from './module.ts';

const Metric = Olsrv2MetricValueCompressedFormTC;

export const olsrv2IibLinkSetTable = table(olsrv2StateGroup, 1, 'olsrv2IibLinkSetTable', {
  description: 'The metrics of each link.',
  row: 'One Link Tuple.',
  columns: {
    olsrv2IibLinkSetInMetricValue: readOnly(1, Metric, 'L_in_metric: the cost from the neighbor to us.'),
    olsrv2IibLinkSetOutMetricValue: readWrite(2, Metric, 'L_out_metric: the cost from us to the neighbor.'),
    olsrv2IibLinkSetMprSelector: readOnly(3, TruthValue, 'L_mpr_selector: the neighbor floods through us.'),
  },
  augments: nhdpIibLinkSetTable,
});
export const { olsrv2IibLinkSetInMetricValue, olsrv2IibLinkSetOutMetricValue, olsrv2IibLinkSetMprSelector } =
  olsrv2IibLinkSetTable.columns;

export const olsrv2Iib2HopSetTable = table(olsrv2StateGroup, 2, 'olsrv2Iib2HopSetTable', {
  description: 'The metrics of each second hop.',
  row: 'One 2-Hop Tuple.',
  columns: {
    olsrv2Iib2HopSetInMetricValue: readOnly(
      1,
      Metric,
      'N2_in_metric: the cost from the 2-hop neighbor to the neighbor.',
    ),
    olsrv2Iib2HopSetOutMetricValue: readOnly(2, Metric, 'N2_out_metric: the cost in the other direction.'),
  },
  augments: nhdpIib2HopSetTable,
});
export const { olsrv2Iib2HopSetInMetricValue, olsrv2Iib2HopSetOutMetricValue } = olsrv2Iib2HopSetTable.columns;

export const olsrv2LibOrigSetTable = table(olsrv2StateGroup, 3, 'olsrv2LibOrigSetTable', {
  description: 'The Originator Set: originator addresses that this router gave up a short while ago.',
  row: 'One Originator Tuple.',
  columns: {
    olsrv2LibOrigSetIpAddrType: notAccessible(1, IpFamily, 'The family of the address.'),
    olsrv2LibOrigSetIpAddr: notAccessible(2, IpOctets, 'O_orig_addr: the former originator address.'),
    olsrv2LibOrigSetExpireTime: readOnly(3, TimeStamp, 'O_time: when the row will go.', { units: 'centiseconds' }),
  },
  index: (own) => [own.olsrv2LibOrigSetIpAddrType, own.olsrv2LibOrigSetIpAddr],
});
export const { olsrv2LibOrigSetIpAddrType, olsrv2LibOrigSetIpAddr, olsrv2LibOrigSetExpireTime } =
  olsrv2LibOrigSetTable.columns;

export const olsrv2LibLocAttNetSetTable = table(olsrv2StateGroup, 4, 'olsrv2LibLocAttNetSetTable', {
  description: 'The Local Attached Network Set: networks for which this router is a gateway.',
  row: 'One Local Attached Network Tuple.',
  columns: {
    olsrv2LibLocAttNetSetIpAddrType: notAccessible(1, IpFamily, 'The family of the network.'),
    olsrv2LibLocAttNetSetIpAddr: notAccessible(2, IpOctets, 'AL_net_addr: the network.'),
    olsrv2LibLocAttNetSetIpAddrPrefixLen: notAccessible(3, InetAddressPrefixLength, 'Its prefix length.', {
      units: 'bits',
    }),
    olsrv2LibLocAttNetSetDistance: readOnly(4, ranged(Unsigned32, 1, 255), 'AL_dist: how far away it is.', {
      units: 'hops',
    }),
    olsrv2LibLocAttNetSetMetricValue: readOnly(5, Metric, 'AL_metric: the cost from us to it.'),
  },
  index: (own) => [
    own.olsrv2LibLocAttNetSetIpAddrType,
    own.olsrv2LibLocAttNetSetIpAddr,
    own.olsrv2LibLocAttNetSetIpAddrPrefixLen,
  ],
});
export const {
  olsrv2LibLocAttNetSetIpAddrType,
  olsrv2LibLocAttNetSetIpAddr,
  olsrv2LibLocAttNetSetIpAddrPrefixLen,
  olsrv2LibLocAttNetSetDistance,
  olsrv2LibLocAttNetSetMetricValue,
} = olsrv2LibLocAttNetSetTable.columns;

export const olsrv2NibNeighborSetTable = table(olsrv2StateGroup, 5, 'olsrv2NibNeighborSetTable', {
  description: 'The originator address, metrics and MPR roles of each neighbor.',
  row: 'One Neighbor Tuple.',
  columns: {
    olsrv2NibNeighborSetNOrigIpAddrType: readOnly(1, IpFamily, 'The family of its originator address.'),
    olsrv2NibNeighborSetNOrigIpAddr: readOnly(2, IpOctets, 'N_orig_addr: its originator address, if known.'),
    olsrv2NibNeighborSetNInMetricValue: readOnly(3, Metric, 'N_in_metric: the cheapest symmetric link from it.'),
    olsrv2NibNeighborSetNOutMetricValue: readOnly(4, Metric, 'N_out_metric: the cheapest symmetric link to it.'),
    olsrv2NibNeighborSetNWillFlooding: readOnly(5, WillingnessTC, 'N_will_flooding: its readiness to relay TCs.'),
    olsrv2NibNeighborSetNWillRouting: readOnly(6, WillingnessTC, 'N_will_routing: its readiness to carry traffic.'),
    olsrv2NibNeighborSetNFloodingMpr: readOnly(7, TruthValue, 'N_flooding_mpr: we flood through it.'),
    olsrv2NibNeighborSetNRoutingMpr: readOnly(8, TruthValue, 'N_routing_mpr: we chose it as a routing MPR.'),
    olsrv2NibNeighborSetNMprSelector: readOnly(9, TruthValue, 'N_mpr_selector: it chose us as a routing MPR.'),
    olsrv2NibNeighborSetNAdvertised: readOnly(10, TruthValue, 'N_advertised: our TCs list it.'),
  },
  augments: nhdpNibNeighborSetTable,
});
export const {
  olsrv2NibNeighborSetNOrigIpAddrType,
  olsrv2NibNeighborSetNOrigIpAddr,
  olsrv2NibNeighborSetNInMetricValue,
  olsrv2NibNeighborSetNOutMetricValue,
  olsrv2NibNeighborSetNWillFlooding,
  olsrv2NibNeighborSetNWillRouting,
  olsrv2NibNeighborSetNFloodingMpr,
  olsrv2NibNeighborSetNRoutingMpr,
  olsrv2NibNeighborSetNMprSelector,
  olsrv2NibNeighborSetNAdvertised,
} = olsrv2NibNeighborSetTable.columns;

export const { olsrv2NibNeighborSetTableAnsn } = scalars(olsrv2StateGroup, {
  olsrv2NibNeighborSetTableAnsn: readOnly(
    6,
    ranged(Unsigned32, 0, 65535),
    'The ANSN: the version of what our TCs say.',
  ),
});
