/** SNMP-USER-BASED-SM-MIB (RFC 3414): the usmStats counters. Users are not managed over SNMP. */

import { branch, moduleIdentity, readOnly, scalars, snmpModules } from './define.ts';
import { Counter32 } from './syntax.ts';

export const snmpUsmMIB = moduleIdentity(snmpModules, 15, 'snmpUsmMIB', {
  module: 'SNMP-USER-BASED-SM-MIB',
  lastUpdated: '200210160000Z',
  description: 'Counts the messages that failed a security check: the part of RFC 3414 that Meshwarden serves.',
});

export const usmMIBObjects = branch(snmpUsmMIB, 1, 'usmMIBObjects');
export const usmStats = branch(usmMIBObjects, 1, 'usmStats');

export const {
  usmStatsUnsupportedSecLevels,
  usmStatsNotInTimeWindows,
  usmStatsUnknownUserNames,
  usmStatsUnknownEngineIDs,
  usmStatsWrongDigests,
  usmStatsDecryptionErrors,
} = scalars(usmStats, {
  usmStatsUnsupportedSecLevels: readOnly(1, Counter32, 'Messages at a security level that their user lacks.'),
  usmStatsNotInTimeWindows: readOnly(2, Counter32, 'Messages whose boots or time were off.'),
  usmStatsUnknownUserNames: readOnly(3, Counter32, 'Messages from an unknown user.'),
  usmStatsUnknownEngineIDs: readOnly(4, Counter32, 'Messages for another engine, discovery probes included.'),
  usmStatsWrongDigests: readOnly(5, Counter32, 'Messages signed with the wrong key.'),
  usmStatsDecryptionErrors: readOnly(6, Counter32, 'Messages that could not be decrypted.'),
});
