/** The tree's own, untyped form of the bindings. A scalar is served as a table whose one row has the index 0. */
import type { MibObject } from '../../mibs/define.ts';
import type { Oid } from '../oid.ts';
import type { SnmpValue } from '../value.ts';
import type { SetRequest } from './binding.ts';
import type { RowSource } from './rows.ts';
import type { Principal } from './view.ts';

/** A scalar or a column. */
export interface Leaf {
  readonly object: MibObject;
  readonly oid: Oid;
  readonly type: SnmpValue['type'];
  readonly owner: Owner;
  read(row: unknown, principal: Principal): unknown;
}

/** What the leaves of one binding share. */
export interface Owner {
  readonly rows: RowSource<unknown>;
  /** The request for which `rows` was last refreshed. */
  refreshedFor: number;
  /** Whether a row with this index could ever exist. */
  isIndex(index: Oid): boolean;
  readonly write: ((index: Oid, cells: ReadonlyMap<Leaf, unknown>, set: SetRequest) => void) | undefined;
}

const ONLY_ROW = { index: [0], row: true };

export function isScalarIndex(index: Oid): boolean {
  return index.length === 1 && index[0] === 0;
}

export const SCALAR_ROWS: RowSource<unknown> = {
  get: (index) => (isScalarIndex(index) ? ONLY_ROW.row : undefined),
  next: (after) => (after.length === 0 ? ONLY_ROW : undefined),
};

export function rowsOf(owner: Owner, request: number): RowSource<unknown> {
  if (owner.refreshedFor !== request) {
    owner.rows.refresh?.();
    owner.refreshedFor = request;
  }
  return owner.rows;
}

export function readLeaf(leaf: Leaf, row: unknown, principal: Principal): SnmpValue | undefined {
  const value = leaf.read(row, principal);
  return value === undefined ? undefined : ({ type: leaf.type, value: leaf.object.syntax.encode(value) } as SnmpValue);
}
