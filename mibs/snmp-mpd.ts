/** SNMP-MPD-MIB (RFC 3412): messages that the dispatcher dropped. */

import { branch, compliance, group, moduleIdentity, readOnly, scalars, snmpModules } from './define.ts';
import { Counter32 } from './syntax.ts';

export const snmpMPDMIB = moduleIdentity(snmpModules, 11, 'snmpMPDMIB', {
  module: 'SNMP-MPD-MIB',
  lastUpdated: '200210140000Z',
  description: 'Counts the messages that an SNMPv3 engine could not dispatch. The objects are those of RFC 3412.',
});

export const snmpMPDAdmin = branch(snmpMPDMIB, 1, 'snmpMPDAdmin');
export const snmpMPDMIBObjects = branch(snmpMPDMIB, 2, 'snmpMPDMIBObjects');
export const snmpMPDStats = branch(snmpMPDMIBObjects, 1, 'snmpMPDStats');

export const { snmpUnknownSecurityModels, snmpInvalidMsgs, snmpUnknownPDUHandlers } = scalars(snmpMPDStats, {
  snmpUnknownSecurityModels: readOnly(1, Counter32, 'Messages for a security model that is not served.'),
  snmpInvalidMsgs: readOnly(2, Counter32, 'Messages whose header contradicts itself.'),
  snmpUnknownPDUHandlers: readOnly(3, Counter32, 'Messages whose PDU nothing here handles.'),
});

export const snmpMPDMIBConformance = branch(snmpMPDMIB, 3, 'snmpMPDMIBConformance');
export const snmpMPDMIBCompliances = branch(snmpMPDMIBConformance, 1, 'snmpMPDMIBCompliances');
export const snmpMPDMIBGroups = branch(snmpMPDMIBConformance, 2, 'snmpMPDMIBGroups');

export const snmpMPDGroup = group(snmpMPDMIBGroups, 1, 'snmpMPDGroup', 'The counters.', [
  snmpUnknownSecurityModels,
  snmpInvalidMsgs,
  snmpUnknownPDUHandlers,
]);

export const snmpMPDCompliance = compliance(snmpMPDMIBCompliances, 1, 'snmpMPDCompliance', 'Any SNMPv3 engine.', [
  snmpMPDGroup,
]);
