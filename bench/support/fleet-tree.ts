/** The objects that the NMS reads of a Meshwarden agent, for whichever generated router is being asked. */
import { systemClock } from '../../core/clock.ts';
import * as meshwarden from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { reportPageTable } from '../../mibs/report/index.ts';
import { sysLocation, sysName } from '../../mibs/snmpv2.ts';
import { listedRows, type RowSource, TrackedRows } from '../../snmp/tree/rows.ts';
import { MibTree } from '../../snmp/tree/tree.ts';
import { HELLO_INTERVAL_MS, IF_INDEX } from './fleet-log.ts';
import type { FleetMesh, FleetRouter, LinkEnd } from './fleet-mesh.ts';

export function fleetTree(mesh: FleetMesh, asked: () => FleetRouter): MibTree {
  const tree = new MibTree();
  serveRouter(tree, mesh, asked);
  serveNeighbors(tree, asked);
  serveTopology(tree, mesh, asked);
  tree.table(reportPageTable, {
    rows: { get: (index) => index, next: () => undefined },
    columns: { reportPageData: ([, run = 0, after = 0]) => asked().log.page(systemClock.now(), run, after) },
  });
  return tree;
}

function serveRouter(tree: MibTree, { side }: FleetMesh, asked: () => FleetRouter): void {
  const only = (index: number): RowSource<FleetRouter> => ({
    get: ([first]) => (first === index ? asked() : undefined),
    next: ([first = 0]) => (first < index ? { index: [index], row: asked() } : undefined),
  });
  const degrees = (from: number, steps: number): string => (from + 0.004 * steps).toFixed(5);
  tree.scalar(sysName, () => `roof-${asked().number}`);
  tree.scalar(
    sysLocation,
    () => `${degrees(45, Math.floor(asked().number / side))}, ${degrees(7, asked().number % side)}`,
  );
  tree.scalar(meshwarden.meshwardenSecurityRefused, () => 0);
  tree.scalar(meshwarden.meshwardenDuplicateDigest, () => 0);
  tree.scalar(olsrv2.olsrv2OrigIpAddr, () => asked().address);
  tree.table(nhdp.nhdpInterfaceTable, {
    rows: only(IF_INDEX),
    columns: {
      nhdpIfName: () => 'wlan0',
      nhdpIfStatus: () => true,
      nhdpHelloInterval: () => HELLO_INTERVAL_MS,
      nhdpHelloMinInterval: () => HELLO_INTERVAL_MS / 4,
      nhdpRefreshInterval: () => HELLO_INTERVAL_MS,
      nhdpHHoldTime: () => 3 * HELLO_INTERVAL_MS,
      nhdpLHoldTime: () => 3 * HELLO_INTERVAL_MS,
    },
  });
  tree.table(olsrv2.olsrv2InterfacePerfTable, {
    rows: only(IF_INDEX),
    columns: { olsrv2IfTcMessageForwardedXmits: ({ log }) => Math.floor((systemClock.now() - log.bootMs) / 10) },
  });
  tree.table(nhdp.nhdpLibLocalIfSetTable, {
    rows: only(1),
    columns: { nhdpLibLocalIfSetIpAddr: (own) => own.address },
  });
  tree.table(meshwarden.meshwardenOriginatorTable, {
    rows: only(1),
    columns: { meshwardenOriginatorAddr: (own) => own.address },
  });
}

function serveNeighbors(tree: MibTree, asked: () => FleetRouter): void {
  const working = (): LinkEnd[] => asked().ends.filter(({ up }) => up);
  const byNeighbor = (list: () => LinkEnd[]): RowSource<LinkEnd> =>
    listedRows(meshwarden.meshwardenNeighborTable, list, ({ index }) => [index] as const);
  tree.table(meshwarden.meshwardenNeighborTable, {
    rows: byNeighbor(() => asked().ends),
    columns: {
      meshwardenNeighborAddr: ({ neighbor }) => neighbor.address,
      meshwardenNeighborState: ({ up }) => (up ? 'symmetric' : 'down'),
    },
  });
  tree.table(olsrv2.olsrv2NibNeighborSetTable, {
    rows: byNeighbor(working),
    columns: {
      olsrv2NibNeighborSetNOrigIpAddr: ({ neighbor }) => neighbor.address,
      olsrv2NibNeighborSetNInMetricValue: ({ router, neighbor }) =>
        neighbor.ends.find((end) => end.neighbor === router)?.metric,
      olsrv2NibNeighborSetNOutMetricValue: ({ metric }) => metric,
      olsrv2NibNeighborSetNRoutingMpr: () => true,
      olsrv2NibNeighborSetNMprSelector: () => true,
    },
  });
  tree.table(meshwarden.meshwardenLinkTable, {
    rows: listedRows(meshwarden.meshwardenLinkTable, working, ({ index }) => [IF_INDEX, index] as const),
    columns: {
      // No two readings are alike, as on the air.
      meshwardenLinkQuality: () => 900 + Math.floor(100 * Math.random()),
      meshwardenLinkRouterIndex: ({ index }) => index,
    },
  });
}

/** Every router has the same rows. */
function serveTopology(tree: MibTree, mesh: FleetMesh, asked: () => FleetRouter): void {
  const { olsrv2TibRouterTopologySetTable: topology, olsrv2TibRoutingSetTable: routing } = olsrv2;
  const ends = new TrackedRows(
    topology,
    ({ router, neighbor }: LinkEnd) => ['ipv4', router.address, 'ipv4', neighbor.address] as const,
    mesh.links.flat(),
  );
  const routes = new TrackedRows(routing, ({ address }: FleetRouter) => ['ipv4', address, 32] as const, mesh.routers);
  mesh.changed.on((end) => {
    ends[end.up ? 'add' : 'delete'](end);
    routes[end.router.ends.some(({ up }) => up) ? 'add' : 'delete'](end.router);
  });
  const hopsBetween = (one: number, other: number): number =>
    Math.abs((one % mesh.side) - (other % mesh.side)) +
    Math.abs(Math.floor(one / mesh.side) - Math.floor(other / mesh.side));
  tree.table(topology, { rows: ends, columns: { olsrv2TibRouterTopologySetMetricValue: ({ metric }) => metric } });
  tree.table(meshwarden.meshwardenTopologyTable, { rows: ends, columns: { meshwardenTopologyReverseMetric: () => 0 } });
  tree.table(routing, {
    rows: routes,
    columns: { olsrv2TibRoutingSetDist: ({ number }) => Math.min(255, hopsBetween(number, asked().number)) },
  });
}
