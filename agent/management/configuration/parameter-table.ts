/** meshwardenParameterTable: whether a parameter follows its formula, the file or a SET. */
import { interfaceParameters, type ParameterName } from '../../../core/parameters.ts';
import { meshwardenParameterSource, meshwardenParameterTable } from '../../../mibs/meshwarden/index.ts';
import { encodeIndex } from '../../../mibs/row-index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import type { Context } from '../context.ts';
import { baseParameters, type Overlaid } from './overlay.ts';
import { routerParametersOf } from './router-objects.ts';
import { findInterface } from './settings.ts';

interface ParameterRow {
  readonly ifIndex: number;
  readonly interfaceName: string | undefined;
  readonly name: ParameterName;
  readonly value: number | boolean;
}

export function serveParameterTable({ tree, configuration, draftOf }: Context): void {
  const isInFile = ({ interfaceName, name }: ParameterRow): boolean =>
    baseParameters(configuration.base, interfaceName)[name] !== undefined;
  tree.table(meshwardenParameterTable, {
    rows: listedRows(
      meshwardenParameterTable,
      () => listParameters(configuration.current),
      ({ ifIndex, name }) => [ifIndex, name],
      () => configuration.current,
    ),
    columns: {
      meshwardenParameterSource(row) {
        const { settings } = configuration;
        const owner = row.interfaceName === undefined ? settings : findInterface(settings, row.interfaceName);
        const value = owner?.parameters[row.name];
        if (value === undefined && isInFile(row)) return 'file';
        return value === undefined || value === null ? 'formula' : 'set';
      },
    },
    write({ index, row, values: { meshwardenParameterSource: source } }, set) {
      if (!row || !source) return;
      const blame = meshwardenParameterSource.oid.concat(encodeIndex(meshwardenParameterTable, index));
      const values = { formula: isInFile(row) ? null : undefined, file: undefined, set: row.value };
      draftOf(set).setParameter({ interfaceName: row.interfaceName, name: row.name, blame }, values[source]);
    },
  });
}

function listParameters(current: Overlaid): ParameterRow[] {
  const rowsOf = (ifIndex: number, interfaceName: string | undefined, parameters: object): ParameterRow[] =>
    Object.entries(parameters).map(([name, value]) => ({ ifIndex, interfaceName, name: name as ParameterName, value }));
  return [
    ...rowsOf(0, undefined, routerParametersOf(current)),
    ...current.rows.flatMap(({ index, name }) => rowsOf(index, name, interfaceParameters(current.parameters, name))),
  ];
}
