/** OLSRv2-MIB: the Topology Information Base. */
import { InetAddressPrefixLength, IpFamily, IpOctets, TimeStamp } from '../conventions.ts';
import { notAccessible, readOnly, table } from '../define.ts';
import { ranged, Unsigned32 } from '../syntax.ts';
import { Olsrv2MetricValueCompressedFormTC, olsrv2StateGroup } from './module.ts';

const Metric = Olsrv2MetricValueCompressedFormTC;
const Ansn = ranged(Unsigned32, 0, 65535);
const Hops = ranged(Unsigned32, 0, 255);
const centiseconds = { units: 'centiseconds' };
const bits = { units: 'bits' };

export const olsrv2TibAdRemoteRouterSetTable = table(olsrv2StateGroup, 7, 'olsrv2TibAdRemoteRouterSetTable', {
  description: 'The Advertising Remote Router Set: the routers whose TCs reach us.',
  row: 'One Advertising Remote Router Tuple.',
  columns: {
    olsrv2TibAdRemoteRouterSetIpAddrType: notAccessible(1, IpFamily, 'The family of the address.'),
    olsrv2TibAdRemoteRouterSetIpAddr: notAccessible(2, IpOctets, 'AR_orig_addr: its originator address.'),
    olsrv2TibAdRemoteRouterSetMaxSeqNo: readOnly(3, Ansn, 'AR_seq_number: its newest ANSN.'),
    olsrv2TibAdRemoteRouterSetExpireTime: readOnly(4, TimeStamp, 'AR_time: when the row will go.', centiseconds),
  },
  index: (own) => [own.olsrv2TibAdRemoteRouterSetIpAddrType, own.olsrv2TibAdRemoteRouterSetIpAddr],
});
export const {
  olsrv2TibAdRemoteRouterSetIpAddrType,
  olsrv2TibAdRemoteRouterSetIpAddr,
  olsrv2TibAdRemoteRouterSetMaxSeqNo,
  olsrv2TibAdRemoteRouterSetExpireTime,
} = olsrv2TibAdRemoteRouterSetTable.columns;

export const olsrv2TibRouterTopologySetTable = table(olsrv2StateGroup, 8, 'olsrv2TibRouterTopologySetTable', {
  description: 'The Router Topology Set: the links between routers that TCs have told of.',
  row: 'One Router Topology Tuple: a link in one direction.',
  columns: {
    olsrv2TibRouterTopologySetFromOrigIpAddrType: notAccessible(1, IpFamily, 'The family of the near end.'),
    olsrv2TibRouterTopologySetFromOrigIpAddr: notAccessible(2, IpOctets, 'TR_from_orig_addr: the sender of the TC.'),
    olsrv2TibRouterTopologySetToOrigIpAddrType: notAccessible(3, IpFamily, 'The family of the far end.'),
    olsrv2TibRouterTopologySetToOrigIpAddr: notAccessible(4, IpOctets, 'TR_to_orig_addr: its neighbor.'),
    olsrv2TibRouterTopologySetSeqNo: readOnly(5, Ansn, 'TR_seq_number: the newest ANSN that listed the link.'),
    olsrv2TibRouterTopologySetMetricValue: readOnly(6, Metric, 'TR_metric: the cost of the link.'),
    olsrv2TibRouterTopologySetExpireTime: readOnly(7, TimeStamp, 'TR_time: when the row will go.', centiseconds),
  },
  index: (own) => [
    own.olsrv2TibRouterTopologySetFromOrigIpAddrType,
    own.olsrv2TibRouterTopologySetFromOrigIpAddr,
    own.olsrv2TibRouterTopologySetToOrigIpAddrType,
    own.olsrv2TibRouterTopologySetToOrigIpAddr,
  ],
});
export const {
  olsrv2TibRouterTopologySetFromOrigIpAddrType,
  olsrv2TibRouterTopologySetFromOrigIpAddr,
  olsrv2TibRouterTopologySetToOrigIpAddrType,
  olsrv2TibRouterTopologySetToOrigIpAddr,
  olsrv2TibRouterTopologySetSeqNo,
  olsrv2TibRouterTopologySetMetricValue,
  olsrv2TibRouterTopologySetExpireTime,
} = olsrv2TibRouterTopologySetTable.columns;

export const olsrv2TibRoutableAddressTopologySetTable = table(
  olsrv2StateGroup,
  9,
  'olsrv2TibRoutableAddressTopologySetTable',
  {
    description: 'The Routable Address Topology Set: the addresses that lie one hop from each advertising router.',
    row: 'One Routable Address Topology Tuple.',
    columns: {
      olsrv2TibRoutableAddressTopologySetFromOrigIpAddrType: notAccessible(1, IpFamily, 'The family of the near end.'),
      olsrv2TibRoutableAddressTopologySetFromOrigIpAddr: notAccessible(
        2,
        IpOctets,
        'TA_from_orig_addr: the sender of the TC.',
      ),
      olsrv2TibRoutableAddressTopologySetDestIpAddrType: notAccessible(3, IpFamily, 'The family of the far end.'),
      olsrv2TibRoutableAddressTopologySetDestIpAddr: notAccessible(
        4,
        IpOctets,
        'TA_dest_addr: an address of its neighbor.',
      ),
      olsrv2TibRoutableAddressTopologySetSeqNo: readOnly(5, Ansn, 'TA_seq_number: the newest ANSN that listed it.'),
      olsrv2TibRoutableAddressTopologySetMetricValue: readOnly(6, Metric, 'TA_metric: the cost of that hop.'),
      olsrv2TibRoutableAddressTopologySetExpireTime: readOnly(
        7,
        TimeStamp,
        'TA_time: when the row will go.',
        centiseconds,
      ),
    },
    index: (own) => [
      own.olsrv2TibRoutableAddressTopologySetFromOrigIpAddrType,
      own.olsrv2TibRoutableAddressTopologySetFromOrigIpAddr,
      own.olsrv2TibRoutableAddressTopologySetDestIpAddrType,
      own.olsrv2TibRoutableAddressTopologySetDestIpAddr,
    ],
  },
);
export const {
  olsrv2TibRoutableAddressTopologySetFromOrigIpAddrType,
  olsrv2TibRoutableAddressTopologySetFromOrigIpAddr,
  olsrv2TibRoutableAddressTopologySetDestIpAddrType,
  olsrv2TibRoutableAddressTopologySetDestIpAddr,
  olsrv2TibRoutableAddressTopologySetSeqNo,
  olsrv2TibRoutableAddressTopologySetMetricValue,
  olsrv2TibRoutableAddressTopologySetExpireTime,
} = olsrv2TibRoutableAddressTopologySetTable.columns;

export const olsrv2TibAttNetworksSetTable = table(olsrv2StateGroup, 10, 'olsrv2TibAttNetworksSetTable', {
  description: 'The Attached Network Set: networks behind other routers.',
  row: 'One Attached Network Tuple.',
  columns: {
    olsrv2TibAttNetworksSetOrigIpAddrType: notAccessible(1, IpFamily, 'The family of the gateway.'),
    olsrv2TibAttNetworksSetOrigIpAddr: notAccessible(2, IpOctets, 'AN_orig_addr: the gateway.'),
    olsrv2TibAttNetworksSetNetIpAddrType: notAccessible(3, IpFamily, 'The family of the network.'),
    olsrv2TibAttNetworksSetNetIpAddr: notAccessible(4, IpOctets, 'AN_net_addr: the network.'),
    olsrv2TibAttNetworksSetNetIpAddrPrefixLen: notAccessible(5, InetAddressPrefixLength, 'Its prefix length.', bits),
    olsrv2TibAttNetworksSetSeqNo: readOnly(6, Ansn, 'AN_seq_number: the newest ANSN that listed it.'),
    olsrv2TibAttNetworksSetDist: readOnly(7, Hops, 'AN_dist: how far it is from the gateway.', { units: 'hops' }),
    olsrv2TibAttNetworksSetMetricValue: readOnly(9, Metric, 'AN_metric: the cost from the gateway to it.'),
    olsrv2TibAttNetworksSetExpireTime: readOnly(10, TimeStamp, 'AN_time: when the row will go.', centiseconds),
  },
  index: (own) => [
    own.olsrv2TibAttNetworksSetOrigIpAddrType,
    own.olsrv2TibAttNetworksSetOrigIpAddr,
    own.olsrv2TibAttNetworksSetNetIpAddrType,
    own.olsrv2TibAttNetworksSetNetIpAddr,
    own.olsrv2TibAttNetworksSetNetIpAddrPrefixLen,
  ],
});
export const {
  olsrv2TibAttNetworksSetOrigIpAddrType,
  olsrv2TibAttNetworksSetOrigIpAddr,
  olsrv2TibAttNetworksSetNetIpAddrType,
  olsrv2TibAttNetworksSetNetIpAddr,
  olsrv2TibAttNetworksSetNetIpAddrPrefixLen,
  olsrv2TibAttNetworksSetSeqNo,
  olsrv2TibAttNetworksSetDist,
  olsrv2TibAttNetworksSetMetricValue,
  olsrv2TibAttNetworksSetExpireTime,
} = olsrv2TibAttNetworksSetTable.columns;

export const olsrv2TibRoutingSetTable = table(olsrv2StateGroup, 11, 'olsrv2TibRoutingSetTable', {
  description: 'The Routing Set: where this router sends packets.',
  row: 'One Routing Tuple.',
  columns: {
    olsrv2TibRoutingSetDestIpAddrType: notAccessible(1, IpFamily, 'The family of the destination.'),
    olsrv2TibRoutingSetDestIpAddr: notAccessible(2, IpOctets, 'R_dest_addr: the destination.'),
    olsrv2TibRoutingSetDestIpAddrPrefixLen: notAccessible(3, InetAddressPrefixLength, 'Its prefix length.', bits),
    olsrv2TibRoutingSetNextIfIpAddrType: readOnly(4, IpFamily, 'The family of the next hop.'),
    olsrv2TibRoutingSetNextIfIpAddr: readOnly(5, IpOctets, 'R_next_iface_addr: the next hop.'),
    olsrv2TibRoutingSetLocalIfIpAddrType: readOnly(6, IpFamily, 'The family of the local address.'),
    olsrv2TibRoutingSetLocalIfIpAddr: readOnly(7, IpOctets, 'R_local_iface_addr: the interface to leave by.'),
    olsrv2TibRoutingSetDist: readOnly(8, Hops, 'R_dist: the length of the path.', { units: 'hops' }),
    olsrv2TibRoutingSetMetricValue: readOnly(9, ranged(Unsigned32, 0, 4294901760), 'R_metric: the cost of the path.'),
  },
  index: (own) => [
    own.olsrv2TibRoutingSetDestIpAddrType,
    own.olsrv2TibRoutingSetDestIpAddr,
    own.olsrv2TibRoutingSetDestIpAddrPrefixLen,
  ],
});
export const {
  olsrv2TibRoutingSetDestIpAddrType,
  olsrv2TibRoutingSetDestIpAddr,
  olsrv2TibRoutingSetDestIpAddrPrefixLen,
  olsrv2TibRoutingSetNextIfIpAddrType,
  olsrv2TibRoutingSetNextIfIpAddr,
  olsrv2TibRoutingSetLocalIfIpAddrType,
  olsrv2TibRoutingSetLocalIfIpAddr,
  olsrv2TibRoutingSetDist,
  olsrv2TibRoutingSetMetricValue,
} = olsrv2TibRoutingSetTable.columns;
