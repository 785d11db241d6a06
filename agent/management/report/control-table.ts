/** reportControlTable: reading its rows, and judging a SET of them. */
import type { Oid } from '../../../mibs/define.ts';
import { reportControlSource, reportControlTable } from '../../../mibs/report/index.ts';
import { type Drafted, type RowChange, SetRefusal, type SetRequest } from '../../../snmp/tree/binding.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import type { MibTree } from '../../../snmp/tree/tree.ts';
import type { Principal } from '../../../snmp/tree/view.ts';
import { type ControlRow, fits, isOwnRow, type Recorder } from './recorder.ts';
import { conflictOf, DEFAULTS, eventKindOf, isActive, type Settings } from './settings.ts';

type Table = typeof reportControlTable;
type Change = RowChange<ControlRow, Table['columns'], Table['index']>;
type Draft = Map<number, ControlRow>;

const LOCKED = [
  'reportControlType',
  'reportControlSource',
  'reportControlSampleType',
  'reportControlInterval',
  'reportControlWindow',
  'reportControlSubjectType',
  'reportControlSubject',
  'reportControlCapacity',
] as const;

const SETTINGS = [...LOCKED, 'reportControlUser', 'reportControlOwner', 'reportControlStatus'] as const;

const SETTING_COLUMNS = Object.fromEntries(
  SETTINGS.map((name) => [name, ({ settings }: ControlRow) => settings[name]]),
);

export function serveControlTable(tree: MibTree, recorder: Recorder): void {
  const managerRows: Drafted<Draft> = {
    begin: () => new Map(recorder.managerRows),
    check(draft) {
      if (!fits([...draft.values()])) throw new SetRefusal('resourceUnavailable');
    },
    commit(draft) {
      const before = recorder.managerRows;
      recorder.managerRows = draft;
      return () => {
        recorder.managerRows = before;
      };
    },
  };

  function write({ index: [index], row, values, status }: Change, set: SetRequest): void {
    if (isOwnRow(index)) throw new SetRefusal(row ? 'notWritable' : 'noCreation');
    const draft = set.draft(managerRows);
    if (status === 'destroy') {
      draft.delete(index);
      return;
    }
    const settings = { ...DEFAULTS, reportControlUser: '', ...row?.settings, ...values, reportControlStatus: status };
    if (row?.report && isActive(settings)) {
      draft.set(index, { ...row, settings });
      return;
    }
    if (values.reportControlSource) checkSource(tree, values.reportControlSource, set.principal);
    if (isActive(settings)) checkActivation(settings, set.principal);
    draft.set(index, recorder.newRow(index, { ...settings, reportControlUser: set.principal.name }));
  }

  tree.table(reportControlTable, {
    rows: listedRows(
      reportControlTable,
      () => recorder.rows,
      ({ index }) => [index],
      () => recorder.managerRows,
    ),
    columns: {
      ...SETTING_COLUMNS,
      reportControlRecords: ({ report }) => report?.log.ledger(report.kind).made ?? 0,
      reportControlDropped: ({ report }) => report?.log.ledger(report.kind).dropped ?? 0,
    },
    required: ['reportControlType', 'reportControlSource'],
    lockedWhileActive: LOCKED,
    write,
  });
}

/** As with usrHistoryObjectVariable, what is hidden from the user is refused just like what does not exist. */
function checkSource(tree: MibTree, source: Oid, principal: Principal): void {
  const { value } = tree.get(source, principal);
  const isInteger = typeof value === 'number' || typeof value === 'bigint';
  const isEvent = eventKindOf(source) !== undefined && principal.readView.contains(source);
  if (!isInteger && !isEvent) throw new SetRefusal('inconsistentValue', reportControlSource);
}

/** The instance may have gone since the source was set, as a neighbor's does. That only makes samples unavailable. */
function checkActivation(settings: Settings, principal: Principal): void {
  const isHidden = !principal.readView.contains(settings.reportControlSource ?? []);
  const conflict = isHidden ? reportControlSource : conflictOf(settings);
  if (conflict) throw new SetRefusal('inconsistentValue', conflict);
}
