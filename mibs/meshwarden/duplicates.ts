/** MESHWARDEN-MIB: duplicate address detection. Nothing can be set. */
import { InetAddress, IpFamily, IpOctets, SnmpAdminString, TimeStamp, TruthValue } from '../conventions.ts';
import { branch, notAccessible, notification, readOnly, scalars, table } from '../define.ts';
import { olsrv2OrigIpAddr, olsrv2OrigIpAddrType } from '../olsrv2/configuration.ts';
import { Gauge32, OctetString, ranged, sized, Unsigned32 } from '../syntax.ts';
import { meshwardenNotifications, meshwardenObjects } from './module.ts';

export const meshwardenDuplicates = branch(meshwardenObjects, 8, 'meshwardenDuplicates');

export const {
  meshwardenDuplicateEnabled,
  meshwardenDuplicateIdentifier,
  meshwardenDuplicateInterval,
  meshwardenDuplicateDeclarations,
  meshwardenDuplicateConflicts,
  meshwardenDuplicateDigest,
} = scalars(meshwardenDuplicates, {
  meshwardenDuplicateEnabled: readOnly(1, TruthValue, 'Whether the router declares its addresses and checks them.'),
  meshwardenDuplicateIdentifier: readOnly(
    2,
    sized(OctetString, 0, 8),
    "The router's identifier, which follows from its hardware. Empty while detection is off.",
  ),
  meshwardenDuplicateInterval: readOnly(3, Unsigned32, 'The usual time between its declarations, or 0.', {
    units: 'milliseconds',
  }),
  meshwardenDuplicateDeclarations: readOnly(
    4,
    Gauge32,
    'The declarations that it holds: one for each other router and family, and for a while a second after a restart.',
  ),
  meshwardenDuplicateConflicts: readOnly(5, Gauge32, 'The addresses in meshwardenConflictTable.'),
  meshwardenDuplicateDigest: readOnly(
    6,
    Unsigned32,
    'A hash of meshwardenConflictTable without its last two columns, or 0 if the table is empty. Routers that know ' +
      'of the same conflicts give the same number, so a manager need walk only one of them.',
  ),
});

export const meshwardenConflictTable = table(meshwardenDuplicates, 7, 'meshwardenConflictTable', {
  description: 'The addresses that two or more routers have at once, anywhere in the mesh.',
  row: 'One router that has such an address.',
  columns: {
    meshwardenConflictAddrType: notAccessible(1, IpFamily, 'The family of all addresses in the row.'),
    meshwardenConflictAddr: notAccessible(2, IpOctets, 'The address.'),
    meshwardenConflictIndex: notAccessible(3, ranged(Unsigned32, 1, 255), 'Numbers the routers that have it.'),
    meshwardenConflictIdentifier: readOnly(4, sized(OctetString, 8), "That router's identifier."),
    meshwardenConflictName: readOnly(5, SnmpAdminString, 'The first 32 octets of the name in its file.'),
    meshwardenConflictOriginator: readOnly(6, IpOctets, 'Its originator address, which may be the one in conflict.'),
    meshwardenConflictNeighbor: readOnly(
      7,
      sized(InetAddress, 0, 4, 16),
      'The originator address of one of its symmetric neighbors, to find it by. Empty if it has none.',
    ),
    meshwardenConflictIsLocal: readOnly(8, TruthValue, 'Whether it is the router that answers.'),
    meshwardenConflictSince: readOnly(9, TimeStamp, 'When the conflict was found.'),
  },
  index: (own) => [own.meshwardenConflictAddrType, own.meshwardenConflictAddr, own.meshwardenConflictIndex],
});
export const {
  meshwardenConflictIdentifier,
  meshwardenConflictName,
  meshwardenConflictOriginator,
  meshwardenConflictNeighbor,
  meshwardenConflictIsLocal,
  meshwardenConflictSince,
} = meshwardenConflictTable.columns;

export const meshwardenDuplicateAddress = notification(
  meshwardenNotifications,
  6,
  'meshwardenDuplicateAddress',
  [olsrv2OrigIpAddrType, olsrv2OrigIpAddr, meshwardenConflictIdentifier, meshwardenConflictName],
  'An address of this router, or of a neighbor, has come into conflict. The index gives the address, and the ' +
    'columns are those of its first router. They are repeated for the second.',
);
