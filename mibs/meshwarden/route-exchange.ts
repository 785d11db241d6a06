/** MESHWARDEN-MIB: the exchange of routes with another routing daemon. Nothing can be set. */
import { InetAddressPrefixLength, IpFamily, IpOctets, TruthValue } from '../conventions.ts';
import { branch, notAccessible, readOnly, scalars, table } from '../define.ts';
import { enumeration, Gauge32, ranged, Unsigned32 } from '../syntax.ts';
import { meshwardenObjects } from './module.ts';

export const meshwardenExchange = branch(meshwardenObjects, 7, 'meshwardenExchange');

export const {
  meshwardenExchangeEnabled,
  meshwardenExchangeAnnounced,
  meshwardenExchangeWithheld,
  meshwardenExchangeOverLimit,
  meshwardenExchangeLimit,
  meshwardenExchangeForeign,
} = scalars(meshwardenExchange, {
  meshwardenExchangeEnabled: readOnly(
    1,
    TruthValue,
    "Whether the router exchanges routes through the kernel's tables.",
  ),
  meshwardenExchangeAnnounced: readOnly(2, Gauge32, 'Imported routes that its TCs announce.'),
  meshwardenExchangeWithheld: readOnly(3, Gauge32, 'Imported routes that it withholds, because the mesh has them.'),
  meshwardenExchangeOverLimit: readOnly(4, Gauge32, 'Routes that it would import, were it not for the limit.'),
  meshwardenExchangeLimit: readOnly(5, Unsigned32, 'The most routes that it imports in each family.'),
  meshwardenExchangeForeign: readOnly(
    6,
    Gauge32,
    'Its routes to what other gateways have imported. They are kept apart in the kernel, so as not to be exported.',
  ),
});

export const meshwardenImportTable = table(meshwardenExchange, 7, 'meshwardenImportTable', {
  description: "The routes that the router has imported from the kernel's tables.",
  row: 'One destination.',
  columns: {
    meshwardenImportAddrType: notAccessible(1, IpFamily, 'The family of the destination.'),
    meshwardenImportAddr: notAccessible(2, IpOctets, 'The destination.'),
    meshwardenImportPrefixLen: notAccessible(3, InetAddressPrefixLength, 'Its prefix length.', { units: 'bits' }),
    meshwardenImportState: readOnly(
      4,
      enumeration({ announced: 1, withheld: 2 }),
      'It is withheld while it belongs to this router or to another of the mesh.',
    ),
    meshwardenImportProtocol: readOnly(5, ranged(Unsigned32, 0, 255), "The kernel's number for who made the route."),
    meshwardenImportKernelTable: readOnly(6, Unsigned32, "The kernel's table that has it; 254 is main."),
  },
  index: (own) => [own.meshwardenImportAddrType, own.meshwardenImportAddr, own.meshwardenImportPrefixLen],
});
export const {
  meshwardenImportAddrType,
  meshwardenImportAddr,
  meshwardenImportPrefixLen,
  meshwardenImportState,
  meshwardenImportProtocol,
  meshwardenImportKernelTable,
} = meshwardenImportTable.columns;
