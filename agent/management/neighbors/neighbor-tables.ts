/** The tables that have one row for each router nearby, and the one that says which addresses those routers have. */
import { familyOf } from '../../../mibs/conventions.ts';
import * as nhdp from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { listedRows, type RowSource } from '../../../snmp/tree/rows.ts';
import type { NeighborElements } from '../../olsrv2/tuples.ts';
import { NO_ADDRESS } from '../configuration/router-objects.ts';
import { type Context, metricValue, ofBothFamilies } from '../context.ts';
import type { Directory, Neighbor } from './directory.ts';
import { isNeighbor, type KnownRouter } from './records.ts';

export function serveNeighborTables(context: Context, directory: Directory): void {
  serveAddresses(context, directory);
  serveNeighbors(
    context,
    routerRows(directory, (router): router is Neighbor => isNeighbor(router)),
  );
  serveLostNeighbors(context, directory);
  serveChanges(context, directory);
  // Each family has an ANSN of its own.
  context.tree.scalar(olsrv2.olsrv2NibNeighborSetTableAnsn, () => {
    const originator = context.configuration.current.shownOriginator ?? NO_ADDRESS.ipv4;
    return context.router.stacks[familyOf(originator)].olsrv2.ansn;
  });
}

/** Present and former ones. */
export function neighborRows(directory: Directory): RowSource<Neighbor> {
  return routerRows(directory, (router): router is Neighbor => router.history !== undefined);
}

function routerRows<R extends KnownRouter>(
  { register }: Directory,
  isListed: (router: KnownRouter) => router is R,
): RowSource<R> {
  return listedRows(
    nhdp.nhdpNibNeighborSetTable,
    () => [...register.routers].filter(isListed),
    ({ index }) => [index],
    () => register.version,
  );
}

function serveAddresses({ tree }: Context, { register }: Directory): void {
  tree.table(nhdp.nhdpDiscIfSetTable, {
    rows: listedRows(
      nhdp.nhdpDiscIfSetTable,
      () => [...register.addresses.values()].filter(({ index }) => index !== undefined),
      ({ index = 0 }) => [index],
      () => register.version,
    ),
    columns: {
      nhdpDiscIfIndex: ({ iface }) => iface.index,
      nhdpDiscRouterIndex: ({ router }) => router.index,
      nhdpDiscIfSetIpAddrType: ({ address }) => familyOf(address),
      nhdpDiscIfSetIpAddr: ({ address }) => address,
      nhdpDiscIfSetIpAddrPrefixLen: ({ address }) => address.prefixLength,
    },
  });
}

function serveNeighbors({ tree, router }: Context, rows: RowSource<Neighbor>): void {
  const elementsOf = ({ history: { tuple } }: Neighbor): NeighborElements =>
    router.stacks[tuple.family].olsrv2.elements.neighbor(tuple);
  tree.table(nhdp.nhdpNibNeighborSetTable, {
    rows,
    columns: { nhdpNibNeighborSetNSymmetric: ({ history }) => history.tuple.state === 'symmetric' },
  });
  tree.table(olsrv2.olsrv2NibNeighborSetTable, {
    rows,
    columns: {
      olsrv2NibNeighborSetNOrigIpAddrType: ({ history }) => history.tuple.family,
      olsrv2NibNeighborSetNOrigIpAddr: ({ history: { tuple } }) => tuple.originator ?? NO_ADDRESS[tuple.family],
      olsrv2NibNeighborSetNInMetricValue: (row) => metricValue(elementsOf(row).inMetric),
      olsrv2NibNeighborSetNOutMetricValue: (row) => metricValue(elementsOf(row).outMetric),
      olsrv2NibNeighborSetNWillFlooding: (row) => elementsOf(row).willFlooding,
      olsrv2NibNeighborSetNWillRouting: (row) => elementsOf(row).willRouting,
      olsrv2NibNeighborSetNFloodingMpr: (row) => elementsOf(row).floodingMpr,
      olsrv2NibNeighborSetNRoutingMpr: (row) => elementsOf(row).routingMpr,
      olsrv2NibNeighborSetNMprSelector: (row) => elementsOf(row).mprSelector,
      olsrv2NibNeighborSetNAdvertised: (row) => elementsOf(row).advertised,
    },
  });
}

/** The set has a tuple for each address, and the table a row for each router, which lasts as long as any of them. */
function serveLostNeighbors({ tree, router, upTime }: Context, directory: Directory): void {
  const list = (): Map<number, number> => {
    const timesMs = new Map<number, number>();
    const tuples = ofBothFamilies(router, (stack) => stack.nhdp.neighborhood.lostNeighbors.tuples.values());
    for (const { neighbor, timeMs } of tuples) {
      const index = directory.neighborOf(neighbor)?.index;
      if (index) timesMs.set(index, Math.max(timeMs, timesMs.get(index) ?? timeMs));
    }
    return timesMs;
  };
  tree.table(nhdp.nhdpNibLostNeighborSetTable, {
    rows: listedRows(nhdp.nhdpNibLostNeighborSetTable, list, ([index]) => [index]),
    columns: { nhdpNibLostNeighborSetNLTime: ([, timeMs]) => upTime.stamp(timeMs) },
  });
}

function serveChanges({ tree, upTime }: Context, directory: Directory): void {
  tree.scalar(nhdp.nhdpNibNeighborSetChanges, () => directory.neighborSetChanges);
  tree.table(nhdp.nhdpDiscNeighborSetPerfTable, {
    rows: neighborRows(directory),
    columns: {
      nhdpDiscNeighborNibNeighborSetChanges: ({ history }) => history.changes,
      nhdpDiscNeighborNibNeighborSetUpTime: ({ history }) => upTime.stamp(history.madeMs),
      nhdpDiscNeighborNibNeighborSetReachableLinkChanges: ({ history }) => history.linkChanges,
    },
  });
  tree.table(nhdp.nhdpIib2HopSetPerfTable, {
    rows: routerRows(directory, (router): router is KnownRouter => router.twoHop !== undefined),
    columns: {
      nhdpIib2HopSetPerfChanges: ({ twoHop }) => twoHop?.changes,
      nhdpIib2HopSetPerfUpTime: ({ twoHop }) => twoHop && upTime.stamp(twoHop.upMs),
    },
  });
}
