/** SNMP-FRAMEWORK-MIB (RFC 3411): the engine's identity and clock. */

import { branch, compliance, group, moduleIdentity, readOnly, scalars, snmpModules } from './define.ts';
import { convention, Integer32, OctetString, ranged, sized } from './syntax.ts';

const MODULE = 'SNMP-FRAMEWORK-MIB';
const MAX = 2 ** 31 - 1;

export const snmpFrameworkMIB = moduleIdentity(snmpModules, 10, 'snmpFrameworkMIB', {
  module: MODULE,
  lastUpdated: '200210140000Z',
  description: 'The identity and clock of an SNMP engine: the part of RFC 3411 that Meshwarden serves.',
});

export const SnmpEngineID = convention(
  MODULE,
  'SnmpEngineID',
  sized(OctetString, [5, 32]),
  'Tells one SNMP engine from all others.',
);

export const snmpFrameworkMIBObjects = branch(snmpFrameworkMIB, 2, 'snmpFrameworkMIBObjects');
export const snmpEngine = branch(snmpFrameworkMIBObjects, 1, 'snmpEngine');

export const { snmpEngineID, snmpEngineBoots, snmpEngineTime, snmpEngineMaxMessageSize } = scalars(snmpEngine, {
  snmpEngineID: readOnly(1, SnmpEngineID, 'The identity of this engine.'),
  snmpEngineBoots: readOnly(2, ranged(Integer32, 1, MAX), 'How often it has started under this identity.'),
  snmpEngineTime: readOnly(3, ranged(Integer32, 0, MAX), 'The time since it last started.', { units: 'seconds' }),
  snmpEngineMaxMessageSize: readOnly(4, ranged(Integer32, 484, MAX), 'The largest message that it handles, in octets.'),
});

export const snmpFrameworkMIBConformance = branch(snmpFrameworkMIB, 3, 'snmpFrameworkMIBConformance');
export const snmpFrameworkMIBCompliances = branch(snmpFrameworkMIBConformance, 1, 'snmpFrameworkMIBCompliances');
export const snmpFrameworkMIBGroups = branch(snmpFrameworkMIBConformance, 2, 'snmpFrameworkMIBGroups');

export const snmpEngineGroup = group(snmpFrameworkMIBGroups, 1, 'snmpEngineGroup', 'Identity and clock.', [
  snmpEngineID,
  snmpEngineBoots,
  snmpEngineTime,
  snmpEngineMaxMessageSize,
]);

export const snmpFrameworkMIBCompliance = compliance(
  snmpFrameworkMIBCompliances,
  1,
  'snmpFrameworkMIBCompliance',
  'Any SNMPv3 engine.',
  [snmpEngineGroup],
);
