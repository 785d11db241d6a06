/** NHDP-MIB: groups and compliance statements. */
import { branch, compliance, group, readableColumns } from '../define.ts';
import {
  nhdpIHoldTime,
  nhdpInterfaceTable,
  nhdpLibLocalIfSetTable,
  nhdpLibRemovedIfAddrSetTable,
  nhdpNHoldTime,
} from './configuration.ts';
import { nhdpConformance } from './module.ts';
import {
  nhdp2HopNbrState,
  nhdp2HopNbrStateChange,
  nhdp2HopNbrStateChangeThreshold,
  nhdp2HopNbrStateChangeWindow,
  nhdpIfStateChange,
  nhdpNbrState,
  nhdpNbrStateChange,
  nhdpNbrStateChangeThreshold,
  nhdpNbrStateChangeWindow,
} from './notifications.ts';
import {
  nhdpDiscIfSetPerfTable,
  nhdpDiscNeighborSetPerfTable,
  nhdpIib2HopSetPerfTable,
  nhdpInterfacePerfTable,
  nhdpNibNeighborSetChanges,
} from './performance.ts';
import {
  nhdpDiscIfSetTable,
  nhdpIib2HopSetN2Lost,
  nhdpIib2HopSetTable,
  nhdpIibLinkSetTable,
  nhdpInterfaceStateTable,
  nhdpNibLostNeighborSetTable,
  nhdpNibNeighborSetTable,
  nhdpUpTime,
} from './state.ts';

export const nhdpCompliances = branch(nhdpConformance, 1, 'nhdpCompliances');
export const nhdpMIBGroups = branch(nhdpConformance, 2, 'nhdpMIBGroups');

const state = [
  nhdpUpTime,
  ...readableColumns(
    nhdpInterfaceStateTable,
    nhdpDiscIfSetTable,
    nhdpIibLinkSetTable,
    nhdpIib2HopSetTable,
    nhdpNibNeighborSetTable,
    nhdpNibLostNeighborSetTable,
  ),
];

export const nhdpConfigurationGroup = group(nhdpMIBGroups, 2, 'nhdpConfigurationGroup', 'Parameters and addresses.', [
  nhdpNHoldTime,
  nhdpIHoldTime,
  ...readableColumns(nhdpInterfaceTable, nhdpLibLocalIfSetTable, nhdpLibRemovedIfAddrSetTable),
]);

export const nhdpStateGroup = group(
  nhdpMIBGroups,
  3,
  'nhdpStateGroup',
  'Neighbor state, as it was before RFC 7466 added N2_lost.',
  state.filter((object) => object !== nhdpIib2HopSetN2Lost),
  'deprecated',
);

export const nhdpPerformanceGroup = group(nhdpMIBGroups, 4, 'nhdpPerformanceGroup', 'Counters.', [
  nhdpNibNeighborSetChanges,
  ...readableColumns(
    nhdpInterfacePerfTable,
    nhdpDiscIfSetPerfTable,
    nhdpDiscNeighborSetPerfTable,
    nhdpIib2HopSetPerfTable,
  ),
]);

export const nhdpNotificationObjectGroup = group(
  nhdpMIBGroups,
  5,
  'nhdpNotificationObjectGroup',
  'What paces the notifications, and what they carry.',
  [
    nhdpNbrStateChangeThreshold,
    nhdpNbrStateChangeWindow,
    nhdp2HopNbrStateChangeThreshold,
    nhdp2HopNbrStateChangeWindow,
    nhdpNbrState,
    nhdp2HopNbrState,
  ],
);

export const nhdpNotificationGroup = group(nhdpMIBGroups, 6, 'nhdpNotificationGroup', 'The notifications.', [
  nhdpNbrStateChange,
  nhdp2HopNbrStateChange,
  nhdpIfStateChange,
]);

export const nhdpStateGroup2 = group(nhdpMIBGroups, 7, 'nhdpStateGroup2', 'Neighbor state.', state);

export const nhdpBasicCompliance = compliance(
  nhdpCompliances,
  1,
  'nhdpBasicCompliance',
  'An agent that offers configuration alone.',
  [nhdpConfigurationGroup],
);

const common = [nhdpConfigurationGroup, nhdpNotificationObjectGroup, nhdpNotificationGroup, nhdpPerformanceGroup];

export const nhdpFullCompliance = compliance(
  nhdpCompliances,
  2,
  'nhdpFullCompliance',
  'An agent that offers everything but N2_lost.',
  [...common, nhdpStateGroup],
  'deprecated',
);

export const nhdpFullCompliance2 = compliance(
  nhdpCompliances,
  3,
  'nhdpFullCompliance2',
  'An agent that offers everything.',
  [...common, nhdpStateGroup2],
);
