/** nhdpInterfaceTable and olsrv2InterfaceTable. */
import { type InterfaceParameters, interfaceParameters } from '../../../core/parameters.ts';
import { nhdpInterfaceTable } from '../../../mibs/nhdp/index.ts';
import { olsrv2InterfaceAdminStatus, olsrv2InterfaceTable } from '../../../mibs/olsrv2/index.ts';
import { INTERFACE_PARAMETER_OBJECTS } from '../../../mibs/parameters.ts';
import { type RowChange, SetRefusal } from '../../../snmp/tree/binding.ts';
import { listedRows, type RowSource } from '../../../snmp/tree/rows.ts';
import type { RouterInterface } from '../../router.ts';
import type { Context } from '../context.ts';
import type { Draft } from './draft.ts';
import { type BaseConfig, type InterfaceRow, machineInterfaces } from './overlay.ts';
import { editInterface, type ParameterValues, type Settings } from './settings.ts';

type Change = RowChange<InterfaceRow, typeof nhdpInterfaceTable.columns, typeof nhdpInterfaceTable.index>;

const NAMES = Object.keys(INTERFACE_PARAMETER_OBJECTS) as (keyof InterfaceParameters)[];

export function serveInterfaceTables(context: Context): void {
  const { tree, configuration, draftOf } = context;
  const rows = listedRows(
    nhdpInterfaceTable,
    () => configuration.current.rows,
    (row) => [row.index],
    () => configuration.current,
  );
  const parameterColumns = NAMES.map((name) => [
    INTERFACE_PARAMETER_OBJECTS[name].name,
    (row: InterfaceRow) => interfaceParameters(configuration.current.parameters, row.name)[name],
  ]);
  tree.table(nhdpInterfaceTable, {
    rows,
    columns: {
      ...(Object.fromEntries(parameterColumns) as object),
      nhdpIfName: (row) => row.name,
      nhdpIfStatus: (row) => row.manet,
      nhdpIfRowStatus: (row) => row.status,
    },
    write: (change, set) => writeInterface(change, draftOf(set), configuration.base),
  });
  serveOlsrv2Interfaces(context, rows);
}

function writeInterface({ index, row, values, status }: Change, draft: Draft, base: BaseConfig): void {
  const iface = machineInterfaces(base).find((one) => one.index === index[0]);
  if (!iface) throw new SetRefusal('inconsistentName');
  const isInBase = base.interfaces.includes(iface);
  if (status === 'destroy') {
    forgetInterface(draft.settings, iface.name);
    if (isInBase) editInterface(draft.settings, iface.name).row = 'destroy';
    return;
  }
  const own = editInterface(draft.settings, iface.name);
  own.row = isInBase && status === 'active' ? undefined : status;
  // A new row starts from the MIBs' defaults.
  const manet = values.nhdpIfStatus ?? (row ? undefined : false);
  if (manet !== undefined) own.manet = isInBase && manet === iface.manet ? undefined : manet;
  if (!row) own.olsrv2 = false;
  for (const name of NAMES) {
    const column = INTERFACE_PARAMETER_OBJECTS[name];
    const value = values[column.name as keyof typeof values] as ParameterValues[typeof name];
    if (value === undefined) continue;
    draft.setParameter({ interfaceName: iface.name, name, blame: [...column.oid, iface.index] }, value);
  }
}

function forgetInterface(settings: Settings, name: string): void {
  settings.interfaces = settings.interfaces.filter((own) => own.name !== name);
  settings.addressRows = settings.addressRows.filter((row) => row.interfaceName !== name);
  settings.withheldAddresses = settings.withheldAddresses.filter((key) => !key.endsWith(`%${name}`));
}

function serveOlsrv2Interfaces({ tree, configuration, draftOf }: Context, rows: RowSource<InterfaceRow>): void {
  const isEnabledInBase = ({ name }: RouterInterface): boolean =>
    machineInterfaces(configuration.base).find((one) => one.name === name)?.olsrv2 ?? true;
  tree.table(olsrv2InterfaceTable, {
    rows,
    columns: {
      olsrv2InterfaceAdminStatus: (row) =>
        row.olsrv2 && configuration.current.isOlsrv2Enabled ? 'enabled' : 'disabled',
    },
    write({ row, values }, set) {
      if (!row) return;
      const { settings, checks } = draftOf(set);
      const enabled = values.olsrv2InterfaceAdminStatus === 'enabled';
      editInterface(settings, row.name).olsrv2 = enabled === isEnabledInBase(row) ? undefined : enabled;
      if (!enabled) return;
      checks.push((result) => {
        if (result.isOlsrv2Enabled && result.rows.some(({ name, olsrv2 }) => name === row.name && olsrv2)) return;
        throw new SetRefusal('inconsistentValue', [...olsrv2InterfaceAdminStatus.oid, row.index]);
      });
    },
  });
}
