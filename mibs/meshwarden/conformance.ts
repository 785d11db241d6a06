/** MESHWARDEN-MIB: groups and the compliance statement. */
import { branch, compliance, group, readableColumns } from '../define.ts';
import * as configuration from './configuration.ts';
import * as duplicates from './duplicates.ts';
import { meshwardenConformance } from './module.ts';
import * as notifications from './notifications.ts';
import * as exchange from './route-exchange.ts';
import * as security from './security.ts';
import * as source from './source-specific.ts';
import * as state from './state.ts';

export const meshwardenCompliances = branch(meshwardenConformance, 1, 'meshwardenCompliances');
export const meshwardenGroups = branch(meshwardenConformance, 2, 'meshwardenGroups');

export const meshwardenConfigurationGroup = group(
  meshwardenGroups,
  1,
  'meshwardenConfigurationGroup',
  'Changing the router safely.',
  [
    ...readableColumns(configuration.meshwardenParameterTable, configuration.meshwardenLocalAddressTable),
    configuration.meshwardenTrialTime,
    configuration.meshwardenTrialState,
    configuration.meshwardenTrialId,
  ],
);

export const meshwardenStateGroup = group(
  meshwardenGroups,
  2,
  'meshwardenStateGroup',
  'What the router knows.',
  readableColumns(
    state.meshwardenOriginatorTable,
    state.meshwardenLinkTable,
    state.meshwardenNeighborTable,
    state.meshwardenTopologyTable,
    state.meshwardenDropTable,
  ),
);

export const meshwardenNotifyGroup = group(meshwardenGroups, 3, 'meshwardenNotifyGroup', 'When to notify.', [
  notifications.meshwardenFlapPenalty,
  notifications.meshwardenFlapHalfLife,
  notifications.meshwardenFlapCeiling,
  notifications.meshwardenFlapOpenAbove,
  notifications.meshwardenFlapClearBelow,
  notifications.meshwardenNotifyQuietHellos,
  notifications.meshwardenNotifyLimit,
  notifications.meshwardenNotifyWindow,
  notifications.meshwardenNotifyWithheld,
]);

export const meshwardenNotificationGroup = group(
  meshwardenGroups,
  4,
  'meshwardenNotificationGroup',
  'The notifications.',
  [
    notifications.meshwardenNeighborFlapping,
    notifications.meshwardenTrialExpired,
    security.meshwardenRefusing,
    duplicates.meshwardenDuplicateAddress,
  ],
);

export const meshwardenSecurityGroup = group(meshwardenGroups, 5, 'meshwardenSecurityGroup', 'Signatures.', [
  security.meshwardenSecurityRefused,
  security.meshwardenSecurityTolerated,
  security.meshwardenSecurityChecksTime,
  security.meshwardenSecurityClock,
  ...readableColumns(security.meshwardenProtectionTable, security.meshwardenRefusalTable, security.meshwardenKeyTable),
]);

export const meshwardenSourceGroup = group(meshwardenGroups, 6, 'meshwardenSourceGroup', 'Routing by source.', [
  source.meshwardenSourceEnabled,
  source.meshwardenSourceIncapableRouters,
  source.meshwardenSourceRefused,
  ...readableColumns(source.meshwardenSourceNetworkTable),
]);

export const meshwardenExchangeGroup = group(meshwardenGroups, 7, 'meshwardenExchangeGroup', 'Imported routes.', [
  exchange.meshwardenExchangeEnabled,
  exchange.meshwardenExchangeAnnounced,
  exchange.meshwardenExchangeWithheld,
  exchange.meshwardenExchangeOverLimit,
  exchange.meshwardenExchangeLimit,
  exchange.meshwardenExchangeForeign,
  ...readableColumns(exchange.meshwardenImportTable),
]);

export const meshwardenDuplicateGroup = group(meshwardenGroups, 8, 'meshwardenDuplicateGroup', 'Shared addresses.', [
  duplicates.meshwardenDuplicateEnabled,
  duplicates.meshwardenDuplicateIdentifier,
  duplicates.meshwardenDuplicateInterval,
  duplicates.meshwardenDuplicateDeclarations,
  duplicates.meshwardenDuplicateConflicts,
  duplicates.meshwardenDuplicateDigest,
  ...readableColumns(duplicates.meshwardenConflictTable),
]);

export const meshwardenCompliance = compliance(
  meshwardenCompliances,
  1,
  'meshwardenCompliance',
  "Meshwarden's agent.",
  [
    meshwardenConfigurationGroup,
    meshwardenStateGroup,
    meshwardenNotifyGroup,
    meshwardenNotificationGroup,
    meshwardenSecurityGroup,
    meshwardenSourceGroup,
    meshwardenExchangeGroup,
    meshwardenDuplicateGroup,
  ],
);
