/** NHDP-MIB's identity, branches and conventions. */

import { branch, mib2, moduleIdentity } from '../define.ts';
import { convention, ranged, Unsigned32 } from '../syntax.ts';

const MODULE = 'NHDP-MIB';

export const nhdpMIB = moduleIdentity(mib2, 213, 'nhdpMIB', {
  module: MODULE,
  lastUpdated: '201607120000Z',
  description: 'Settings, neighbor state and counters of NHDP (RFC 6130). The objects are those of RFC 7939.',
});

export const nhdpNotifications = branch(nhdpMIB, 0, 'nhdpNotifications');
export const nhdpObjects = branch(nhdpMIB, 1, 'nhdpObjects');
export const nhdpConformance = branch(nhdpMIB, 2, 'nhdpConformance');

export const NeighborIfIndex = convention(
  MODULE,
  'NeighborIfIndex',
  ranged(Unsigned32, 1, 2 ** 31 - 1),
  'The number that this agent gave to an interface of another router. It holds until the agent restarts.',
  'd',
);

export const NeighborRouterIndex = convention(
  MODULE,
  'NeighborRouterIndex',
  ranged(Unsigned32, 1, 2 ** 31 - 1),
  'The number that this agent gave to a router one or two hops away. No other gets it until the agent restarts.',
  'd',
);
