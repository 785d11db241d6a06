import { Signal } from '../../core/signal.ts';
import { type Column, type Columns, isReadable, type MibObject, type Scalar, type Table } from '../../mibs/define.ts';
import { decodeIndex } from '../../mibs/row-index.ts';
import { type Oid, positionAfter, startsWith } from '../oid.ts';
import { wireTypeOf } from '../typed.ts';
import { NO_SUCH_INSTANCE, NO_SUCH_OBJECT, type SnmpValue, type Varbind } from '../value.ts';
import type { ScalarBinding, TableBinding } from './binding.ts';
import { Cursor } from './cursor.ts';
import { isScalarIndex, type Leaf, type Owner, readLeaf, rowsOf, SCALAR_ROWS } from './leaf.ts';
import { writeRow } from './row-status.ts';
import { type SetOutcome, Transaction } from './transaction.ts';
import type { Principal } from './view.ts';

export interface TreeOptions {
  /** Runs after the commits of a SET and before its reply. If it throws, the SET is undone and fails. */
  persist?(): void;
}

/** Reads on behalf of one request, during which no row comes or goes. */
export interface TreeReader {
  get(oid: Oid): SnmpValue;
  after(oid: Oid): Cursor;
}

const oidOfLeaf = (leaf: Leaf): Oid => leaf.oid;

/** MIB definitions bound to live state: a sorted list of scalars and columns, each with a source of rows. */
export class MibTree {
  /** What a provider threw. The manager only sees genErr or commitFailed, so this is for the log. */
  readonly faults = new Signal<[error: unknown]>();
  readonly #options: TreeOptions;
  readonly #leaves: Leaf[] = [];
  #requests = 0;

  constructor(options: TreeOptions = {}) {
    this.#options = options;
  }

  /** A bare function stands for `{ read }`. */
  scalar<T>(scalar: Scalar<T>, source: ScalarBinding<NoInfer<T>> | ScalarBinding<NoInfer<T>>['read']): void {
    const binding: ScalarBinding<T> = typeof source === 'function' ? { read: source } : source;
    const write: Owner['write'] = (_index, cells, set) => {
      for (const value of cells.values()) binding.write?.(value as T, set);
    };
    const owner = { rows: SCALAR_ROWS, refreshedFor: 0, isIndex: isScalarIndex, write: binding.write && write };
    this.#add(scalar, owner, (_row, principal) => binding.read(principal));
  }

  table<R, C extends Columns, I extends readonly Column[]>(
    table: Table<C, I>,
    binding: TableBinding<R, NoInfer<C>, NoInfer<I>>,
  ): void {
    const untyped = binding as unknown as TableBinding<unknown, Columns, readonly Column[]>;
    const owner: Owner = {
      rows: binding.rows,
      refreshedFor: 0,
      isIndex: (index) => decodeIndex(table, index) !== undefined,
      write: binding.write && ((index, cells, set) => writeRow(table, untyped, index, cells, set)),
    };
    for (const column of Object.values(table.columns)) {
      const read = untyped.columns[column.name];
      if (read) this.#add(column, owner, read);
    }
  }

  /** A local read of any instance, through the principal's view. What is missing or hidden is an exception value. */
  get(oid: Oid, principal: Principal): SnmpValue {
    return this.reader(principal).get(oid);
  }

  /** Every instance under `prefix` that the principal may read. */
  walk(prefix: Oid, principal: Principal): Varbind[] {
    const varbinds: Varbind[] = [];
    for (const cursor = this.reader(principal).after(prefix); cursor.advance(); ) {
      const oid = cursor.prefix.concat(cursor.index);
      if (!startsWith(oid, prefix)) break;
      varbinds.push({ oid, value: cursor.value });
    }
    return varbinds;
  }

  reader(principal: Principal): TreeReader {
    const request = ++this.#requests;
    return {
      get: (oid) => {
        const leaf = this.#leafOf(oid);
        if (!leaf || !principal.readView.contains(oid)) return NO_SUCH_OBJECT;
        const row = rowsOf(leaf.owner, request).get(oid.slice(leaf.oid.length));
        return (row === undefined ? undefined : readLeaf(leaf, row, principal)) ?? NO_SUCH_INSTANCE;
      },
      after: (oid) => {
        const position = this.#positionAfter(oid);
        const holder = this.#leaves[position - 1];
        return holder && startsWith(oid, holder.oid)
          ? new Cursor(this.#leaves, position - 1, oid, oid.slice(holder.oid.length), principal, request)
          : new Cursor(this.#leaves, position, oid, [], principal, request);
      },
    };
  }

  /** All or nothing. It never throws. */
  set(varbinds: readonly Varbind[], principal: Principal): SetOutcome {
    return new Transaction(varbinds, principal, {
      request: ++this.#requests,
      leafOf: (oid) => this.#leafOf(oid),
      persist: () => this.#options.persist?.(),
      onFault: (error) => this.faults.emit(error),
    }).run();
  }

  #add(object: MibObject, owner: Owner, read: Leaf['read']): void {
    if (!isReadable(object)) throw new Error(`${object.name} is ${object.access}, so it cannot be served`);
    const position = this.#positionAfter(object.oid);
    const following = this.#leaves[position];
    const clash = this.#leafOf(object.oid) ?? (following && startsWith(following.oid, object.oid) && following);
    if (clash) throw new Error(`${object.name} overlaps ${clash.object.name}, which is already served`);
    this.#leaves.splice(position, 0, { object, oid: object.oid, type: wireTypeOf(object.syntax), owner, read });
  }

  #leafOf(oid: Oid): Leaf | undefined {
    const leaf = this.#leaves[this.#positionAfter(oid) - 1];
    return leaf && startsWith(oid, leaf.oid) ? leaf : undefined;
  }

  #positionAfter(oid: Oid): number {
    return positionAfter(this.#leaves, oidOfLeaf, oid);
  }
}
