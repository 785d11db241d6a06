import { MAX_OID_LENGTH, type Oid } from '../oid.ts';
import { END_OF_MIB_VIEW, type SnmpValue } from '../value.ts';
import { type Leaf, readLeaf, rowsOf } from './leaf.ts';
import type { Principal } from './view.ts';

const START: Oid = [];

/** Steps through the instances that a principal may read. It lasts for one request. */
export class Cursor {
  /** The name of the instance that was reached is `prefix` followed by `index`. At the end it stays as it was. */
  prefix: Oid;
  index: Oid = START;
  value: SnmpValue = END_OF_MIB_VIEW;
  readonly #leaves: readonly Leaf[];
  readonly #principal: Principal;
  readonly #request: number;
  #position: number;
  #after: Oid;
  #coverage: 'all' | 'some' | 'none' | undefined;

  constructor(leaves: readonly Leaf[], position: number, from: Oid, after: Oid, principal: Principal, request: number) {
    this.#leaves = leaves;
    this.#position = position;
    this.prefix = from;
    this.#after = after;
    this.#principal = principal;
    this.#request = request;
  }

  /** False at the end of the view. */
  advance(): boolean {
    for (let leaf = this.#leaves[this.#position]; leaf; leaf = this.#leaves[++this.#position]) {
      this.#coverage ??= this.#principal.readView.coverage(leaf.oid);
      if (this.#coverage !== 'none' && this.#advanceWithin(leaf)) return true;
      this.#after = START;
      this.#coverage = undefined;
    }
    this.value = END_OF_MIB_VIEW;
    return false;
  }

  #advanceWithin(leaf: Leaf): boolean {
    const rows = rowsOf(leaf.owner, this.#request);
    for (let entry = rows.next(this.#after); entry; entry = rows.next(entry.index)) {
      if (leaf.oid.length + entry.index.length > MAX_OID_LENGTH) continue;
      if (this.#coverage === 'some' && !this.#principal.readView.contains(leaf.oid.concat(entry.index))) continue;
      const value = readLeaf(leaf, entry.row, this.#principal);
      if (!value) continue;
      this.prefix = leaf.oid;
      this.index = this.#after = entry.index;
      this.value = value;
      return true;
    }
    return false;
  }
}
