/** `meshwarden show`. It reads only NHDP-MIB and OLSRv2-MIB, so it works with any agent that has them. */
import type { Address } from '../core/address.ts';
import { withPrefix } from '../mibs/conventions.ts';
import * as nhdp from '../mibs/nhdp/index.ts';
import * as olsrv2 from '../mibs/olsrv2/index.ts';
import { decodeIndex } from '../mibs/row-index.ts';
import { walkRows } from '../snmp/client/read.ts';
import type { SnmpTarget } from '../snmp/client/types.ts';
import { formatTable, write } from './output.ts';
import { withAgent } from './remote/connect.ts';
import type { RemoteOptions } from './remote/options.ts';

type Rows = Readonly<Record<string, unknown>>[];

const WALK = { maxRows: 250_000 };

const READERS = { neighbors: readNeighbors, routes: readRoutes, topology: readTopology };

export async function show(what: keyof typeof READERS, options: RemoteOptions & { json?: boolean }): Promise<void> {
  const rows = await withAgent(options, READERS[what]);
  const json = (): string => `${JSON.stringify(rows, (_key, value) => value ?? null, 2)}\n`;
  await write(process.stdout, options.json ? json() : rows.length > 0 ? formatTable(rows) : `No ${what} yet.\n`);
}

async function readNeighbors(agent: SnmpTarget): Promise<Rows> {
  const columns = {
    symmetric: nhdp.nhdpNibNeighborSetNSymmetric,
    originator: olsrv2.olsrv2NibNeighborSetNOrigIpAddr,
    inMetric: olsrv2.olsrv2NibNeighborSetNInMetricValue,
    outMetric: olsrv2.olsrv2NibNeighborSetNOutMetricValue,
    floodingMpr: olsrv2.olsrv2NibNeighborSetNFloodingMpr,
    routingMpr: olsrv2.olsrv2NibNeighborSetNRoutingMpr,
    mprSelector: olsrv2.olsrv2NibNeighborSetNMprSelector,
  };
  const [neighbors, known, links, names] = await Promise.all([
    walkRows(agent, columns, WALK),
    walkRows(
      agent,
      { router: nhdp.nhdpDiscRouterIndex, iface: nhdp.nhdpDiscIfIndex, address: nhdp.nhdpDiscIfSetIpAddr },
      WALK,
    ),
    walkRows(agent, { pending: nhdp.nhdpIibLinkSetLPending }, WALK),
    readInterfaceNames(agent),
  ]);
  return neighbors.map(({ index: [router], symmetric, originator, inMetric, outMetric, ...roles }) => {
    const own = known.filter((row) => row.router === router);
    const ownLinks = links.filter(({ index }) => own.some(({ iface }) => iface === index[1]));
    return {
      originator,
      state: symmetric ? 'symmetric' : 'asymmetric',
      interfaces: [...new Set(ownLinks.map(({ index }) => names.get(index[0])))],
      // The MIB gives an unknown metric as 0.
      inMetric: inMetric || undefined,
      outMetric: outMetric || undefined,
      ...roles,
      addresses: [...new Set(own.map(({ address }) => address))],
    };
  });
}

async function readRoutes(agent: SnmpTarget): Promise<Rows> {
  const columns = {
    nextHop: olsrv2.olsrv2TibRoutingSetNextIfIpAddr,
    localAddress: olsrv2.olsrv2TibRoutingSetLocalIfIpAddr,
    hops: olsrv2.olsrv2TibRoutingSetDist,
    metric: olsrv2.olsrv2TibRoutingSetMetricValue,
  };
  return (await walkRows(agent, columns, WALK)).map(({ index, ...route }) => {
    const [, address, prefixLength] = decodeIndex(olsrv2.olsrv2TibRoutingSetTable, index) ?? [];
    return { destination: networkOf(address, prefixLength), ...route };
  });
}

async function readTopology(agent: SnmpTarget): Promise<Rows> {
  const [links, networks] = await Promise.all([
    walkRows(agent, { metric: olsrv2.olsrv2TibRouterTopologySetMetricValue }, WALK),
    walkRows(agent, { metric: olsrv2.olsrv2TibAttNetworksSetMetricValue }, WALK),
  ]);
  return [
    ...links.map(({ index, metric }) => {
      const [, from, , to] = decodeIndex(olsrv2.olsrv2TibRouterTopologySetTable, index) ?? [];
      return { from, to, kind: 'link', metric };
    }),
    ...networks.map(({ index, metric }) => {
      const [, from, , address, prefixLength] = decodeIndex(olsrv2.olsrv2TibAttNetworksSetTable, index) ?? [];
      return { from, to: networkOf(address, prefixLength), kind: 'network', metric };
    }),
  ];
}

async function readInterfaceNames(agent: SnmpTarget): Promise<Map<number | undefined, string | undefined>> {
  return new Map((await walkRows(agent, { name: nhdp.nhdpIfName }, WALK)).map(({ index, name }) => [index[0], name]));
}

function networkOf(address: Address | undefined, prefixLength = 0): Address | undefined {
  return address && withPrefix(address, prefixLength);
}
