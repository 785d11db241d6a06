/** SNMPv2-MIB (RFC 3418): the system and snmp groups, without the obsolete counters. */

import { DisplayString, TestAndIncr, TimeStamp } from './conventions.ts';
import {
  branch,
  forNotify,
  mib2,
  moduleIdentity,
  notAccessible,
  notification,
  readOnly,
  readWrite,
  scalars,
  snmpModules,
  table,
} from './define.ts';
import { Counter32, enumeration, Integer32, ObjectIdentifier, ranged, sized, TimeTicks } from './syntax.ts';

const MODULE = 'SNMPv2-MIB';

export const system = branch(mib2, 1, 'system', MODULE);

export const { sysDescr, sysObjectID, sysUpTime, sysContact, sysName, sysLocation, sysServices, sysORLastChange } =
  scalars(system, {
    sysDescr: readOnly(1, sized(DisplayString, [0, 255]), 'The software and its version.'),
    sysObjectID: readOnly(2, ObjectIdentifier, 'Names the kind of agent.'),
    sysUpTime: readOnly(3, TimeTicks, 'The time since the agent started.'),
    sysContact: readWrite(4, sized(DisplayString, [0, 255]), 'Who looks after the router.'),
    sysName: readWrite(5, sized(DisplayString, [0, 255]), 'What the router is called.'),
    sysLocation: readWrite(6, sized(DisplayString, [0, 255]), 'Where the router stands.'),
    sysServices: readOnly(7, ranged(Integer32, 0, 127), 'One bit for each layer at which it offers a service.'),
    sysORLastChange: readOnly(8, TimeStamp, 'When sysORTable last changed.'),
  });

export const sysORTable = table(system, 9, 'sysORTable', {
  description: 'The MIB modules that the agent serves.',
  row: 'One module.',
  columns: {
    sysORIndex: notAccessible(1, ranged(Integer32, 1, 2 ** 31 - 1), 'Numbers the row.'),
    sysORID: readOnly(2, ObjectIdentifier, 'Names the module.'),
    sysORDescr: readOnly(3, DisplayString, 'Describes the module.'),
    sysORUpTime: readOnly(4, TimeStamp, 'When the row was made.'),
  },
  index: (own) => [own.sysORIndex],
});
export const { sysORIndex, sysORID, sysORDescr, sysORUpTime } = sysORTable.columns;

export const snmp = branch(mib2, 11, 'snmp', MODULE);

export const {
  snmpInPkts,
  snmpInBadVersions,
  snmpInBadCommunityNames,
  snmpInBadCommunityUses,
  snmpInASNParseErrs,
  snmpEnableAuthenTraps,
  snmpSilentDrops,
  snmpProxyDrops,
} = scalars(snmp, {
  snmpInPkts: readOnly(1, Counter32, 'Datagrams received.'),
  snmpInBadVersions: readOnly(3, Counter32, 'Messages of an SNMP version that is not served.'),
  snmpInBadCommunityNames: readOnly(4, Counter32, 'Messages with an unknown community.'),
  snmpInBadCommunityUses: readOnly(5, Counter32, 'Messages that asked for more than their community may do.'),
  snmpInASNParseErrs: readOnly(6, Counter32, 'Messages that could not be decoded.'),
  snmpEnableAuthenTraps: readWrite(
    30,
    enumeration({ enabled: 1, disabled: 2 }),
    'Whether authenticationFailure is sent.',
  ),
  snmpSilentDrops: readOnly(31, Counter32, 'Requests dropped because not even an empty reply would fit.'),
  snmpProxyDrops: readOnly(32, Counter32, 'Requests dropped because a proxy could not pass them on.'),
});

export const snmpMIB = moduleIdentity(snmpModules, 1, 'snmpMIB', {
  module: MODULE,
  lastUpdated: '200210160000Z',
  description: 'What every SNMP agent says about itself.',
});

export const snmpMIBObjects = branch(snmpMIB, 1, 'snmpMIBObjects');
export const snmpTrap = branch(snmpMIBObjects, 4, 'snmpTrap');
export const snmpTraps = branch(snmpMIBObjects, 5, 'snmpTraps');
export const snmpSet = branch(snmpMIBObjects, 6, 'snmpSet');

export const { snmpTrapOID } = scalars(snmpTrap, {
  snmpTrapOID: forNotify(1, ObjectIdentifier, 'Says which notification this is.'),
});

export const { snmpSetSerialNo } = scalars(snmpSet, {
  snmpSetSerialNo: readWrite(1, TestAndIncr, 'Lets several managers take turns at writing.'),
});

export const coldStart = notification(snmpTraps, 1, 'coldStart', [], 'The agent has started.');

export const authenticationFailure = notification(
  snmpTraps,
  5,
  'authenticationFailure',
  [],
  'A message came with the wrong credentials.',
);
