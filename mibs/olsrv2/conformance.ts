/** OLSRv2-MIB: groups and compliance statements. */
import { branch, compliance, group, readableColumns } from '../define.ts';
import {
  olsrv2AdminStatus,
  olsrv2AHoldTime,
  olsrv2FHoldTime,
  olsrv2FMaxJitter,
  olsrv2InterfaceAdminStatus,
  olsrv2LinkMetricType,
  olsrv2OHoldTime,
  olsrv2OrigIpAddr,
  olsrv2OrigIpAddrType,
  olsrv2PHoldTime,
  olsrv2RxHoldTime,
  olsrv2TcHopLimit,
  olsrv2TcInterval,
  olsrv2TcMinInterval,
  olsrv2THoldTime,
  olsrv2TpMaxJitter,
  olsrv2TtMaxJitter,
  olsrv2WillFlooding,
  olsrv2WillRouting,
} from './configuration.ts';
import { olsrv2MIBConformance } from './module.ts';
import {
  olsrv2Iib2HopSetTable,
  olsrv2IibLinkSetTable,
  olsrv2LibLocAttNetSetTable,
  olsrv2LibOrigSetTable,
  olsrv2NibNeighborSetTable,
  olsrv2NibNeighborSetTableAnsn,
} from './neighborhood.ts';
import {
  olsrv2MPRSetRecalculationCountChange,
  olsrv2MPRSetRecalculationCountThreshold,
  olsrv2MPRSetRecalculationCountWindow,
  olsrv2OrigIpAddrChange,
  olsrv2PreviousOrigIpAddr,
  olsrv2PreviousOrigIpAddrType,
  olsrv2RouterStatusChange,
  olsrv2RoutingSetRecalculationCountChange,
  olsrv2RoutingSetRecalculationCountThreshold,
  olsrv2RoutingSetRecalculationCountWindow,
} from './notifications.ts';
import {
  olsrv2InterfacePerfTable,
  olsrv2MPRSetRecalculationCount,
  olsrv2RoutingSetRecalculationCount,
} from './performance.ts';
import {
  olsrv2TibAdRemoteRouterSetTable,
  olsrv2TibAttNetworksSetTable,
  olsrv2TibRoutableAddressTopologySetTable,
  olsrv2TibRouterTopologySetTable,
  olsrv2TibRoutingSetTable,
} from './topology.ts';

export const olsrv2Compliances = branch(olsrv2MIBConformance, 1, 'olsrv2Compliances');
export const olsrv2MIBGroups = branch(olsrv2MIBConformance, 2, 'olsrv2MIBGroups');

export const olsrv2ConfigObjectsGroup = group(olsrv2MIBGroups, 1, 'olsrv2ConfigObjectsGroup', 'Parameters.', [
  olsrv2AdminStatus,
  olsrv2InterfaceAdminStatus,
  olsrv2OrigIpAddrType,
  olsrv2OrigIpAddr,
  olsrv2OHoldTime,
  olsrv2TcInterval,
  olsrv2TcMinInterval,
  olsrv2THoldTime,
  olsrv2AHoldTime,
  olsrv2RxHoldTime,
  olsrv2PHoldTime,
  olsrv2FHoldTime,
  olsrv2TpMaxJitter,
  olsrv2TtMaxJitter,
  olsrv2FMaxJitter,
  olsrv2TcHopLimit,
  olsrv2WillRouting,
  olsrv2WillFlooding,
  olsrv2LinkMetricType,
]);

export const olsrv2StateObjectsGroup = group(olsrv2MIBGroups, 2, 'olsrv2StateObjectsGroup', 'The information bases.', [
  olsrv2NibNeighborSetTableAnsn,
  ...readableColumns(
    olsrv2IibLinkSetTable,
    olsrv2Iib2HopSetTable,
    olsrv2LibOrigSetTable,
    olsrv2LibLocAttNetSetTable,
    olsrv2NibNeighborSetTable,
    olsrv2TibAdRemoteRouterSetTable,
    olsrv2TibRouterTopologySetTable,
    olsrv2TibRoutableAddressTopologySetTable,
    olsrv2TibAttNetworksSetTable,
    olsrv2TibRoutingSetTable,
  ),
]);

export const olsrv2PerfObjectsGroup = group(olsrv2MIBGroups, 3, 'olsrv2PerfObjectsGroup', 'Counters.', [
  ...readableColumns(olsrv2InterfacePerfTable),
  olsrv2RoutingSetRecalculationCount,
  olsrv2MPRSetRecalculationCount,
]);

export const olsrv2NotificationsObjectsGroup = group(
  olsrv2MIBGroups,
  4,
  'olsrv2NotificationsObjectsGroup',
  'What paces the notifications, and what they carry.',
  [
    olsrv2RoutingSetRecalculationCountThreshold,
    olsrv2RoutingSetRecalculationCountWindow,
    olsrv2MPRSetRecalculationCountThreshold,
    olsrv2MPRSetRecalculationCountWindow,
    olsrv2PreviousOrigIpAddrType,
    olsrv2PreviousOrigIpAddr,
  ],
);

export const olsrv2NotificationsGroup = group(olsrv2MIBGroups, 5, 'olsrv2NotificationsGroup', 'The notifications.', [
  olsrv2RouterStatusChange,
  olsrv2OrigIpAddrChange,
  olsrv2RoutingSetRecalculationCountChange,
  olsrv2MPRSetRecalculationCountChange,
]);

export const olsrv2BasicCompliance = compliance(
  olsrv2Compliances,
  1,
  'olsrv2BasicCompliance',
  'An agent that offers configuration alone.',
  [olsrv2ConfigObjectsGroup],
);

export const olsrv2FullCompliance = compliance(
  olsrv2Compliances,
  2,
  'olsrv2FullCompliance',
  'An agent that offers everything.',
  [
    olsrv2ConfigObjectsGroup,
    olsrv2StateObjectsGroup,
    olsrv2PerfObjectsGroup,
    olsrv2NotificationsObjectsGroup,
    olsrv2NotificationsGroup,
  ],
);
