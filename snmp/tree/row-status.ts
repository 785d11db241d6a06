/** The RowStatus convention (RFC 2579), for every table alike. */
import type { RowStatus } from '../../mibs/conventions.ts';
import type { Column, Columns, MibObject, Table } from '../../mibs/define.ts';
import { decodeIndex } from '../../mibs/row-index.ts';
import type { Oid } from '../oid.ts';
import { type RowState, SetRefusal, type SetRequest, type TableBinding } from './binding.ts';
import type { Leaf } from './leaf.ts';

export function isRowStatus(object: MibObject): boolean {
  return object.syntax.name === 'RowStatus';
}

/** Turns the varbinds of one row into one call of the binding's `write`. */
export function writeRow(
  table: Table,
  binding: TableBinding<unknown, Columns, readonly Column[]>,
  index: Oid,
  cells: ReadonlyMap<Leaf, unknown>,
  set: SetRequest,
): void {
  const row = binding.rows.get(index);
  const statusColumn = Object.values(table.columns).find(isRowStatus);
  const values: Record<string, unknown> = {};
  let action: RowStatus | undefined;
  for (const [{ object }, value] of cells) {
    if (object === statusColumn) action = value as RowStatus;
    else values[object.name] = value;
  }

  let status: RowState | 'destroy' = 'active';
  if (statusColumn) {
    const present = (name: string): unknown =>
      row === undefined ? undefined : binding.columns[name]?.(row, set.principal);
    const before = row === undefined ? undefined : ((present(statusColumn.name) ?? 'active') as RowState);
    const isComplete = (binding.required ?? []).every((name) => (values[name] ?? present(name)) !== undefined);
    status = transition(before, action, isComplete);
    if (row === undefined && status === 'destroy') return;
    const locked = (binding.lockedWhileActive ?? []).filter((name) => name in values);
    if (before === 'active' && status === 'active' && locked.length > 0) {
      throw new SetRefusal('inconsistentValue', ...locked.map((name) => table.columns[name]?.oid.concat(index) ?? []));
    }
  } else if (row === undefined) {
    throw new SetRefusal('noCreation');
  }
  binding.write?.({ index: decodeIndex(table, index) ?? [], row, values, status }, set);
}

/** The state table of RFC 2579 §2. `before` is undefined if the row does not exist. */
function transition(
  before: RowState | undefined,
  action: RowStatus | undefined,
  isComplete: boolean,
): RowState | 'destroy' {
  const waiting = isComplete ? 'notInService' : 'notReady';
  switch (action) {
    case 'destroy':
      return action;
    case 'createAndGo':
      if (!before && isComplete) return 'active';
      break;
    case 'createAndWait':
      if (!before) return waiting;
      break;
    case 'active':
    case 'notInService':
      if (before && isComplete) return action;
      break;
    case undefined:
      // Note 4: a column alone creates no row.
      if (!before) throw new SetRefusal('inconsistentName');
      return before === 'notReady' ? waiting : before;
  }
  throw new SetRefusal('inconsistentValue');
}
