/** The system group, and IF-MIB's names for the machine's interfaces. */
import { createRequire } from 'node:module';
import { ifNumber, ifTable, ifXTable } from '../../mibs/interfaces.ts';
import { meshwardenMIB } from '../../mibs/meshwarden/index.ts';
import { nhdpMIB } from '../../mibs/nhdp/index.ts';
import { manetOlsrv2MIB } from '../../mibs/olsrv2/index.ts';
import { meshwardenArc, reportMIB } from '../../mibs/report/index.ts';
import * as system from '../../mibs/snmpv2.ts';
import { listedRows } from '../../snmp/tree/rows.ts';
import { machineInterfaces } from './configuration/overlay.ts';
import { serveSetting } from './configuration/scalars.ts';
import type { Context } from './context.ts';

const { version } = createRequire(import.meta.url)('meshwarden/package.json') as { version: string };

const MODULES = [system.snmpMIB, nhdpMIB, manetOlsrv2MIB, reportMIB, meshwardenMIB];
const MODULE_ROWS = listedRows(
  system.sysORTable,
  () => MODULES,
  (module) => [MODULES.indexOf(module) + 1],
  () => MODULES,
);

/** RFC 3418: one bit each for the internet, end-to-end and application layers. */
const SERVICES = 4 + 8 + 64;

export function serveSystem(context: Context): void {
  const { tree, upTime, configuration } = context;
  tree.scalar(system.sysDescr, () => `Meshwarden ${version}, an OLSRv2 router`);
  tree.scalar(system.sysObjectID, () => meshwardenArc.oid);
  tree.scalar(system.sysUpTime, () => upTime.ticks);
  serveSetting(context, system.sysContact, { given: () => configuration.base.contact });
  serveSetting(context, system.sysName, { given: () => configuration.base.name });
  serveSetting(context, system.sysLocation, { given: () => configuration.base.location });
  tree.scalar(system.sysServices, () => SERVICES);
  tree.scalar(system.sysORLastChange, () => 0);
  tree.table(system.sysORTable, {
    rows: MODULE_ROWS,
    columns: { sysORID: ({ oid }) => oid, sysORDescr: ({ module }) => module, sysORUpTime: () => 0 },
  });
}

export function serveInterfaceNames({ tree, configuration }: Context): void {
  const rows = listedRows(
    ifTable,
    () => machineInterfaces(configuration.base),
    ({ index }) => [index],
    () => configuration.base,
  );
  tree.scalar(ifNumber, () => machineInterfaces(configuration.base).length);
  tree.table(ifTable, { rows, columns: { ifIndex: ({ index }) => index, ifDescr: ({ name }) => name } });
  tree.table(ifXTable, { rows, columns: { ifName: ({ name }) => name } });
}
