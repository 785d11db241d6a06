/** The exchange of routes as MESHWARDEN-MIB's objects. A router without it shows it as off. */
import { familyOf } from '../../../mibs/conventions.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import { RouteExchange } from '../../extensions/route-exchange/route-exchange.ts';
import { MOST_IMPORTS } from '../../extensions/route-exchange/rules.ts';
import type { Context } from '../context.ts';

export function serveRouteExchange({ tree, router }: Context): void {
  const extension = RouteExchange.of(router);
  tree.scalar(mib.meshwardenExchangeEnabled, () => extension !== undefined);
  tree.scalar(mib.meshwardenExchangeAnnounced, () => extension?.counts.announced ?? 0);
  tree.scalar(mib.meshwardenExchangeWithheld, () => extension?.counts.withheld ?? 0);
  tree.scalar(mib.meshwardenExchangeOverLimit, () => extension?.counts.overLimit ?? 0);
  tree.scalar(mib.meshwardenExchangeLimit, () => MOST_IMPORTS);
  tree.scalar(mib.meshwardenExchangeForeign, () => extension?.counts.foreign ?? 0);
  tree.table(mib.meshwardenImportTable, {
    rows: listedRows(
      mib.meshwardenImportTable,
      () => extension?.imports ?? [],
      ({ destination }) => [familyOf(destination), destination, destination.prefixLength],
      () => extension?.version,
    ),
    columns: {
      meshwardenImportState: ({ isAnnounced }) => (isAnnounced ? 'announced' : 'withheld'),
      meshwardenImportProtocol: ({ protocol }) => protocol,
      meshwardenImportKernelTable: ({ table }) => table,
    },
  });
}
