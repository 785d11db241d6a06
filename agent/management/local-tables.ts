/** The read-only sets of the Local Information Base. */
import { familyOf } from '../../mibs/conventions.ts';
import { meshwardenOriginatorTable } from '../../mibs/meshwarden/index.ts';
import { nhdpLibRemovedIfAddrSetTable } from '../../mibs/nhdp/index.ts';
import { olsrv2LibLocAttNetSetTable, olsrv2LibOrigSetTable } from '../../mibs/olsrv2/index.ts';
import { listedRows } from '../../snmp/tree/rows.ts';
import type { RemovedAddressTuple } from '../nhdp/tuples.ts';
import { type Context, ofBothFamilies } from './context.ts';

export function serveLocalTables(context: Context): void {
  const { tree, router, upTime } = context;
  serveRemovedAddresses(context);
  serveOriginators(context);
  tree.table(olsrv2LibOrigSetTable, {
    rows: listedRows(
      olsrv2LibOrigSetTable,
      () => ofBothFamilies(router, ({ olsrv2 }) => olsrv2.local.formerOriginators),
      ({ address }) => [familyOf(address), address],
    ),
    columns: { olsrv2LibOrigSetExpireTime: ({ timeMs }) => upTime.stamp(timeMs) },
  });
  tree.table(olsrv2LibLocAttNetSetTable, {
    rows: listedRows(
      olsrv2LibLocAttNetSetTable,
      () => ofBothFamilies(router, ({ olsrv2 }) => olsrv2.local.attachedNetworks.values()),
      ({ network }) => [familyOf(network), network, network.prefixLength],
      () => router.config,
    ),
    columns: {
      // RFC 7181 allows a distance of 0, and the object does not.
      olsrv2LibLocAttNetSetDistance: ({ distance }) => Math.max(1, distance),
      olsrv2LibLocAttNetSetMetricValue: ({ metric }) => metric,
    },
  });
}

function serveOriginators({ tree, router, configuration }: Context): void {
  tree.table(meshwardenOriginatorTable, {
    rows: listedRows(
      meshwardenOriginatorTable,
      () => configuration.current.originators,
      (address) => [familyOf(address)],
    ),
    columns: {
      meshwardenOriginatorAddr: (address) => address,
      meshwardenOriginatorAnsn: (address) => router.stacks[familyOf(address)].olsrv2.ansn,
    },
  });
}

function serveRemovedAddresses({ tree, router, upTime }: Context): void {
  const indexes = new WeakMap<RemovedAddressTuple, number>();
  let count = 0;
  const indexOf = (tuple: RemovedAddressTuple): number => {
    const index = indexes.get(tuple) ?? ++count & 0xffff;
    indexes.set(tuple, index);
    return index;
  };
  tree.table(nhdpLibRemovedIfAddrSetTable, {
    rows: listedRows(
      nhdpLibRemovedIfAddrSetTable,
      () => ofBothFamilies(router, ({ nhdp }) => nhdp.local.removed),
      (tuple) => [indexOf(tuple)],
    ),
    columns: {
      nhdpLibRemovedIfAddrSetIpAddrType: ({ address }) => familyOf(address),
      nhdpLibRemovedIfAddrSetIpAddr: ({ address }) => address,
      nhdpLibRemovedIfAddrSetIpAddrPrefixLen: ({ address }) => address.prefixLength,
      nhdpLibRemovedIfAddrSetIfIndex: ({ interfaceIndex }) => interfaceIndex,
      nhdpLibRemovedIfAddrSetIRTime: ({ timeMs }) => upTime.stamp(timeMs),
    },
  });
}
