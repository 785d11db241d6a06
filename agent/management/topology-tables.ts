/** The Topology Information Base. These tables are large and busy, so each follows the router's events. */
import type { Address, Family } from '../../core/address.ts';
import { familyOf } from '../../mibs/conventions.ts';
import { meshwardenTopologyTable } from '../../mibs/meshwarden/index.ts';
import * as mib from '../../mibs/olsrv2/index.ts';
import { type RowSource, TrackedRows } from '../../snmp/tree/rows.ts';
import type { RemoteRouter, Route, TopologyKind, TopologyTuple } from '../olsrv2/tuples.ts';
import type { Router } from '../router.ts';
import { type Context, metricValue, ofBothFamilies } from './context.ts';
import { lazyRows } from './lazy-rows.ts';

/** It stays in its place in the table while the route to its destination changes. */
interface RouteRow {
  route: Route;
}

const MOST_HOPS = 255;
const GREATEST_PATH_METRIC = 4_294_901_760;

export function serveTopologyTables(context: Context): void {
  serveRemoteRouters(context);
  serveRouterTopology(context);
  serveLeaves(context);
  serveRoutes(context);
}

function serveRemoteRouters({ tree, router, upTime }: Context): void {
  const table = mib.olsrv2TibAdRemoteRouterSetTable;
  tree.table(table, {
    rows: lazyRows<RemoteRouter>(() => {
      const rows = new TrackedRows(
        table,
        ({ originator }) => [familyOf(originator), originator],
        remoteRouters(router),
      );
      router.olsrv2Events.remoteRouter.on((row, change) => (change === 'added' ? rows.add(row) : rows.delete(row)));
      return rows;
    }),
    columns: {
      olsrv2TibAdRemoteRouterSetMaxSeqNo: ({ ansn }) => ansn,
      olsrv2TibAdRemoteRouterSetExpireTime: ({ timeMs }) => upTime.stamp(timeMs),
    },
  });
}

function serveRouterTopology({ tree, router, upTime }: Context): void {
  const table = mib.olsrv2TibRouterTopologySetTable;
  const rows = tupleRows(router, 'router', () => new TrackedRows(table, endsOf));
  tree.table(table, {
    rows,
    columns: {
      olsrv2TibRouterTopologySetSeqNo: ({ ansn }) => ansn,
      olsrv2TibRouterTopologySetMetricValue: ({ metric }) => metric,
      olsrv2TibRouterTopologySetExpireTime: ({ validity }) => upTime.stamp(validity.timeMs),
    },
  });
  tree.table(meshwardenTopologyTable, {
    rows,
    columns: { meshwardenTopologyReverseMetric: ({ reverseMetric }) => metricValue(reverseMetric) },
  });
}

function serveLeaves({ tree, router, upTime }: Context): void {
  const { olsrv2TibRoutableAddressTopologySetTable: routable, olsrv2TibAttNetworksSetTable: attached } = mib;
  tree.table(routable, {
    rows: tupleRows(router, 'routable', () => new TrackedRows(routable, endsOf)),
    columns: {
      olsrv2TibRoutableAddressTopologySetSeqNo: ({ ansn }) => ansn,
      olsrv2TibRoutableAddressTopologySetMetricValue: ({ metric }) => metric,
      olsrv2TibRoutableAddressTopologySetExpireTime: ({ validity }) => upTime.stamp(validity.timeMs),
    },
  });
  tree.table(attached, {
    rows: tupleRows(
      router,
      'attached',
      () => new TrackedRows(attached, (row) => [...endsOf(row), row.to.prefixLength]),
    ),
    columns: {
      olsrv2TibAttNetworksSetSeqNo: ({ ansn }) => ansn,
      olsrv2TibAttNetworksSetDist: ({ distance }) => distance,
      olsrv2TibAttNetworksSetMetricValue: ({ metric }) => metric,
      olsrv2TibAttNetworksSetExpireTime: ({ validity }) => upTime.stamp(validity.timeMs),
    },
  });
}

function serveRoutes({ tree, router }: Context): void {
  tree.table(mib.olsrv2TibRoutingSetTable, {
    rows: lazyRows(() => routeRows(router)),
    columns: {
      olsrv2TibRoutingSetNextIfIpAddrType: ({ route }) => route.iface.family,
      olsrv2TibRoutingSetNextIfIpAddr: ({ route }) => route.nextHop,
      olsrv2TibRoutingSetLocalIfIpAddrType: ({ route }) => route.iface.family,
      olsrv2TibRoutingSetLocalIfIpAddr: ({ route }) => route.localAddress,
      olsrv2TibRoutingSetDist: ({ route }) => Math.min(route.hops, MOST_HOPS),
      olsrv2TibRoutingSetMetricValue: ({ route }) => Math.min(route.metric, GREATEST_PATH_METRIC),
    },
  });
}

function routeRows(router: Router): RowSource<RouteRow> {
  const byDestination = new Map<Address, RouteRow>();
  const rows = new TrackedRows(mib.olsrv2TibRoutingSetTable, ({ route: { destination } }: RouteRow) => [
    familyOf(destination),
    destination,
    destination.prefixLength,
  ]);
  const follow = (destination: Address, route: Route | undefined): void => {
    const known = byDestination.get(destination);
    if (known && route) {
      known.route = route;
    } else if (known) {
      byDestination.delete(destination);
      rows.delete(known);
    } else if (route) {
      const row = { route };
      byDestination.set(destination, row);
      rows.add(row);
    }
  };
  for (const entry of ofBothFamilies(router, ({ olsrv2 }) => olsrv2.routingSet.routes)) follow(...entry);
  router.olsrv2Events.route.on(follow);
  return rows;
}

function tupleRows(
  router: Router,
  kind: TopologyKind,
  make: () => RowSource<TopologyTuple> & Pick<TrackedRows<TopologyTuple>, 'add' | 'delete'>,
): RowSource<TopologyTuple> {
  return lazyRows(() => {
    const rows = make();
    for (const remote of remoteRouters(router)) for (const tuple of remote[kind].values()) rows.add(tuple);
    router.olsrv2Events.topology.on((tuple, change) => {
      if (tuple.kind !== kind) return;
      if (change === 'added') rows.add(tuple);
      else rows.delete(tuple);
    });
    return rows;
  });
}

function remoteRouters(router: Router): RemoteRouter[] {
  return ofBothFamilies(router, ({ olsrv2 }) => olsrv2.topology.routers.values());
}

function endsOf({ from, to }: TopologyTuple): [Family, Address, Family, Address] {
  return [familyOf(from), from, familyOf(to), to];
}
