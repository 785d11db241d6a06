import { serveAddressTable } from './configuration/address-table.ts';
import { serveInterfaceTables } from './configuration/interface-table.ts';
import { serveRouterObjects } from './configuration/router-objects.ts';
import type { Context } from './context.ts';
import { serveLocalTables } from './local-tables.ts';
import { Directory } from './neighbors/directory.ts';
import { serveLinkTables } from './neighbors/link-tables.ts';
import { serveNeighborTables } from './neighbors/neighbor-tables.ts';
import { Performance, servePerformance } from './performance.ts';
import { serveInterfaceNames, serveSystem } from './system.ts';
import { serveTopologyTables } from './topology-tables.ts';

/** Adds the router's objects to the tree. To be called before the router starts. */
export function serveRouter(context: Context): void {
  const directory = new Directory(context.clock, context.router.nhdpEvents);
  const performance = new Performance(context);
  serveSystem(context);
  serveInterfaceNames(context);
  serveRouterObjects(context);
  serveInterfaceTables(context);
  serveAddressTable(context);
  serveLocalTables(context);
  serveLinkTables(context, directory);
  serveNeighborTables(context, directory);
  serveTopologyTables(context);
  servePerformance(context, performance);
}
