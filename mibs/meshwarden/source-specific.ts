/** MESHWARDEN-MIB: source-specific routing. Nothing can be set. */
import { InetAddressPrefixLength, IpFamily, IpOctets, TruthValue } from '../conventions.ts';
import { branch, notAccessible, readOnly, scalars, table } from '../define.ts';
import { Counter32, enumeration, Gauge32 } from '../syntax.ts';
import { meshwardenObjects } from './module.ts';

const bits = { units: 'bits' };

export const meshwardenSource = branch(meshwardenObjects, 6, 'meshwardenSource');

export const { meshwardenSourceEnabled, meshwardenSourceIncapableRouters, meshwardenSourceRefused } = scalars(
  meshwardenSource,
  {
    meshwardenSourceEnabled: readOnly(1, TruthValue, 'Whether the router routes IPv6 by source as well.'),
    meshwardenSourceIncapableRouters: readOnly(
      2,
      Gauge32,
      'Routers whose IPv6 TCs do not say that they route by source. No source-specific route crosses one.',
    ),
    meshwardenSourceRefused: readOnly(3, Counter32, 'Announcements that were malformed, or found no room.'),
  },
);

export const meshwardenSourceNetworkTable = table(meshwardenSource, 4, 'meshwardenSourceNetworkTable', {
  description: 'The networks that gateways, this router included, offer to some sources only.',
  row: "One gateway's offer.",
  columns: {
    meshwardenSourceAddrType: notAccessible(1, IpFamily, 'The family of every address in the row: always IPv6.'),
    meshwardenSourceDestAddr: notAccessible(2, IpOctets, 'The destinations.'),
    meshwardenSourceDestPrefixLen: notAccessible(3, InetAddressPrefixLength, 'Their prefix length.', bits),
    meshwardenSourceFromAddr: notAccessible(4, IpOctets, 'The sources that the gateway accepts.'),
    meshwardenSourceFromPrefixLen: notAccessible(5, InetAddressPrefixLength, 'Their prefix length.', bits),
    meshwardenSourceGateway: notAccessible(6, IpOctets, "The gateway's originator address."),
    meshwardenSourceState: readOnly(
      7,
      enumeration({ local: 1, routed: 2, standby: 3, unreachable: 4 }),
      'local: this router is the gateway. routed: the route leads to this gateway. standby: another gateway is ' +
        'better. unreachable: no path to it is known over routers that route by source.',
    ),
    meshwardenSourceNextHop: readOnly(8, IpOctets, 'The next hop towards the gateway, or all zeros.'),
    meshwardenSourceHops: readOnly(9, Gauge32, 'The length of the path to the network, or 0.', { units: 'hops' }),
    meshwardenSourceMetric: readOnly(10, Gauge32, 'The cost of that path, or 0.'),
  },
  index: (own) => [
    own.meshwardenSourceAddrType,
    own.meshwardenSourceDestAddr,
    own.meshwardenSourceDestPrefixLen,
    own.meshwardenSourceFromAddr,
    own.meshwardenSourceFromPrefixLen,
    own.meshwardenSourceGateway,
  ],
});
export const {
  meshwardenSourceAddrType,
  meshwardenSourceDestAddr,
  meshwardenSourceDestPrefixLen,
  meshwardenSourceFromAddr,
  meshwardenSourceFromPrefixLen,
  meshwardenSourceGateway,
  meshwardenSourceState,
  meshwardenSourceNextHop,
  meshwardenSourceHops,
  meshwardenSourceMetric,
} = meshwardenSourceNetworkTable.columns;
