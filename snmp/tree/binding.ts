/** What a provider hands to `MibTree.scalar` and `MibTree.table`. */
import type { Column, Columns, MibObject, ValueOf } from '../../mibs/define.ts';
import type { IndexValues } from '../../mibs/row-index.ts';
import type { Oid } from '../oid.ts';
import type { ErrorStatus } from '../value.ts';
import type { RowSource } from './rows.ts';
import type { Principal } from './view.ts';

export interface ScalarBinding<T> {
  /** Undefined while there is no instance. */
  read(principal: Principal): T | undefined;
  /** The value has passed the definition's syntax. Changes nothing yet: see `SetRequest`. */
  write?(value: T, set: SetRequest): void;
}

export interface TableBinding<R, C extends Columns, I extends readonly Column[]> {
  readonly rows: RowSource<R>;
  /** A column that is left out is not served. Undefined leaves a hole in that row. */
  readonly columns: { readonly [K in keyof C]?: (row: R, principal: Principal) => ValueOf<C[K]> | undefined };
  /** Called once for each row that a SET names, with all of its varbinds. Changes nothing yet: see `SetRequest`. */
  write?(change: RowChange<R, C, I>, set: SetRequest): void;
  /** With RowStatus: the columns without which a row is notReady. */
  readonly required?: readonly (keyof C & string)[];
  /** With RowStatus: the columns that cannot be written while the row is active and stays so. */
  readonly lockedWhileActive?: readonly (keyof C & string)[];
}

export type RowState = 'active' | 'notInService' | 'notReady';

export interface RowChange<R, C extends Columns, I extends readonly Column[]> {
  readonly index: IndexValues<I>;
  /** Undefined if this SET creates the row, which only a table with a RowStatus column allows. */
  readonly row: R | undefined;
  /** The columns that the SET names, except the RowStatus. Defaults are not filled in. */
  readonly values: { readonly [K in keyof C]?: ValueOf<C[K]> };
  /** What the row is to be afterwards, by the rules of RFC 2579. Always active in a table without RowStatus. */
  readonly status: RowState | 'destroy';
}

export type Undo = () => void;

/**
 * One SET, which is all or nothing. First every `write` runs, then each draft's `check`; any of them may throw a
 * `SetRefusal`, and none may change live state. Then the commits run in the order of their registration, and then the
 * tree's `persist`. If one of those throws, the commits so far are undone, last first.
 */
export interface SetRequest {
  readonly principal: Principal;
  onCommit(commit: () => Undo): void;
  /** This request's one draft of `state`, begun on first use. */
  draft<D>(state: Drafted<D>): D;
}

/** State that several objects share, so that their varbinds are judged together. */
export interface Drafted<D> {
  begin(set: SetRequest): D;
  check?(draft: D, set: SetRequest): void;
  commit(draft: D, set: SetRequest): Undo;
}

/**
 * Refuses a SET. The error-index is that of the first varbind that lies under one of `blame`. Failing that, it is the
 * varbind that was being written (a row's RowStatus, if it was given), or the first that touched the draft.
 */
export class SetRefusal extends Error {
  override readonly name: string = 'SetRefusal';
  readonly status: ErrorStatus;
  readonly blame: readonly Oid[];

  constructor(status: ErrorStatus, ...blame: (MibObject | Oid)[]) {
    super(status);
    this.status = status;
    this.blame = blame.map((culprit) => ('oid' in culprit ? culprit.oid : culprit));
  }
}
