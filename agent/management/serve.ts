import { meshwardenNotifyQuietHellos } from '../../mibs/meshwarden/index.ts';
import type { Notifier } from '../../snmp/notify/notifier.ts';
import { serveAddressTable } from './configuration/address-table.ts';
import { serveInterfaceTables } from './configuration/interface-table.ts';
import { serveParameterTable } from './configuration/parameter-table.ts';
import { serveRouterObjects } from './configuration/router-objects.ts';
import { serveSetting } from './configuration/scalars.ts';
import { serveTrial } from './configuration/trial.ts';
import type { Context } from './context.ts';
import { serveDropTable } from './drop-table.ts';
import { serveDuplicates } from './extensions/duplicates.ts';
import { serveRouteExchange } from './extensions/route-exchange.ts';
import { serveSecurity } from './extensions/security.ts';
import { serveSourceSpecific } from './extensions/source-specific.ts';
import { serveLocalTables } from './local-tables.ts';
import { Directory } from './neighbors/directory.ts';
import { serveLinkTables } from './neighbors/link-tables.ts';
import { serveNeighborTables } from './neighbors/neighbor-tables.ts';
import { watchFlapping } from './notifications/flapping.ts';
import { Sender } from './notifications/sender.ts';
import { watchStatus } from './notifications/status.ts';
import { watchNeighborChanges, watchRecalculations } from './notifications/thresholds.ts';
import { Performance, servePerformance } from './performance.ts';
import { serveInterfaceNames, serveSystem } from './system.ts';
import { serveTopologyTables } from './topology-tables.ts';

/** Adds the router's objects to the tree, and sends its notifications. To be called before the router starts. */
export function serveRouter(context: Context, notifier: Notifier): void {
  const directory = new Directory(context.clock, context.router.nhdpEvents);
  const performance = new Performance(context);
  serveSystem(context);
  serveInterfaceNames(context);
  serveRouterObjects(context);
  serveInterfaceTables(context);
  serveAddressTable(context);
  serveParameterTable(context);
  serveTrial(context);
  serveLocalTables(context);
  serveLinkTables(context, directory);
  serveNeighborTables(context, directory);
  serveTopologyTables(context);
  servePerformance(context, performance);
  serveDropTable(context);
  serveSourceSpecific(context);
  serveRouteExchange(context);

  const sender = new Sender(context, notifier);
  serveSetting(context, meshwardenNotifyQuietHellos);
  watchStatus(context, sender);
  // First, so that it does not wait behind the informs that the same loss causes.
  watchFlapping(context, sender, directory);
  watchNeighborChanges(context, sender, directory, performance);
  watchRecalculations(context, sender, performance);
  serveSecurity(context, sender);
  serveDuplicates(context, sender);
}
