/** Keeps live rows in the order of their indexes. Only references and indexes are held: values are read when asked for. */
import type { Column, Columns, Table } from '../../mibs/define.ts';
import { encodeIndex, type IndexValues } from '../../mibs/row-index.ts';
import { compareOids, type Oid, positionAfter } from '../oid.ts';

export interface IndexedRow<R> {
  readonly index: Oid;
  readonly row: R;
}

/** Where a table finds its rows. State that is already in order, such as a numbered log, implements this itself. */
export interface RowSource<R> {
  /** Called once in each request that touches the table, before the other two. */
  refresh?(): void;
  get(index: Oid): R | undefined;
  /** The first row whose index is greater than `after`, which may be any OID, an empty one included. */
  next(after: Oid): IndexedRow<R> | undefined;
}

/** Beyond this many changes between two reads, one sort is cheaper than a splice for each. */
const MOST_SPLICES = 256;

const READ_AHEAD = 32;

const indexOfEntry = (entry: IndexedRow<unknown>): Oid => entry.index;
const byIndex = (a: IndexedRow<unknown>, b: IndexedRow<unknown>): number => compareOids(a.index, b.index);

/**
 * For a table of any size whose owner reports each row that comes or goes. A lookup is a binary search, and a step of a
 * walk is constant. Changes are only noted until the next read, so a table that nobody reads costs almost nothing.
 *
 * A row is any value with an identity: a tuple, or its key in a Map. If its index changes, `add` it again.
 */
export class TrackedRows<R, I extends readonly Column[] = readonly Column[]> implements RowSource<R> {
  readonly #indexOf: (row: R) => Oid;
  readonly #placed = new Map<R, IndexedRow<R>>();
  /** Whether each row that changed since the last read is now present. */
  readonly #changes = new Map<R, boolean>();
  #sorted: IndexedRow<R>[] = [];
  /** Where the last `next` ended. */
  #finger = 0;
  #warmUntil = 0;

  constructor(table: Table<Columns, I>, indexOf: (row: R) => IndexValues<I>, rows: Iterable<R> = []) {
    // The copy sheds the spare room of an array that has grown. A walk of a large table waits mostly for memory.
    this.#indexOf = (row) => encodeIndex(table, indexOf(row)).slice();
    for (const row of rows) this.add(row);
  }

  add(row: R): void {
    this.#changes.set(row, true);
  }

  delete(row: R): void {
    if (this.#placed.has(row)) this.#changes.set(row, false);
    else this.#changes.delete(row);
  }

  clear(): void {
    this.#placed.clear();
    this.#changes.clear();
    this.#sorted = [];
  }

  get(index: Oid): R | undefined {
    if (this.#changes.size > 0) this.#settle();
    // Of rows that share an index, the first, as in a walk.
    let found: R | undefined;
    for (let position = this.#positionAfter(index) - 1; position >= 0; position--) {
      const entry = this.#sorted[position] as IndexedRow<R>;
      if (!isSameIndex(entry.index, index)) break;
      found = entry.row;
    }
    return found;
  }

  next(after: Oid): IndexedRow<R> | undefined {
    if (this.#changes.size > 0) this.#settle();
    const sorted = this.#sorted;
    // A walk hands back the index that it was given; one of several columns hands back the one before.
    let position = this.#finger;
    if (sorted[position]?.index === after) position++;
    else if (position === 0 || sorted[position - 1]?.index !== after) position = this.#positionAfter(after);
    if (position >= this.#warmUntil || position < this.#warmUntil - READ_AHEAD) this.#readAhead(position);
    let entry = sorted[position];
    while (entry && isSameIndex(entry.index, after)) entry = sorted[++position];
    this.#finger = position;
    return entry;
  }

  /**
   * Rows that came at different times lie scattered in memory. Touched in one tight loop, they are fetched side by
   * side, where a walk would wait for each in turn. The test is only there so that the compiler keeps the reads.
   */
  #readAhead(from: number): void {
    const end = Math.min(this.#sorted.length, from + READ_AHEAD);
    for (this.#warmUntil = from; this.#warmUntil < end; this.#warmUntil++) {
      const { index, row } = this.#sorted[this.#warmUntil] as IndexedRow<R>;
      if (index[index.length - 1] === -1 || typeof row === 'symbol') break;
    }
  }

  #positionAfter(index: Oid): number {
    return positionAfter(this.#sorted, indexOfEntry, index);
  }

  #settle(): void {
    const splice = this.#changes.size <= MOST_SPLICES;
    const gone = new Set<IndexedRow<R>>();
    try {
      for (const [row, present] of this.#changes) {
        this.#changes.delete(row);
        const old = this.#placed.get(row);
        this.#placed.delete(row);
        if (old && splice) this.#sorted.splice(this.#sorted.lastIndexOf(old, this.#positionAfter(old.index) - 1), 1);
        else if (old) gone.add(old);
        if (!present) continue;
        const entry = { index: this.#indexOf(row), row };
        this.#placed.set(row, entry);
        if (splice) this.#sorted.splice(this.#positionAfter(entry.index), 0, entry);
        else this.#sorted.push(entry);
      }
    } finally {
      // What was in order stays so, which makes this sort little more than a merge.
      if (!splice) this.#sorted = this.#sorted.filter((entry) => !gone.has(entry)).sort(byIndex);
    }
  }
}

function isSameIndex(a: Oid, b: Oid): boolean {
  return a[a.length - 1] === b[b.length - 1] && compareOids(a, b) === 0;
}

/**
 * For a small or quiet table: lists the rows again for each request, or, given a `version`, only once that has changed.
 * A table that is both large and busy needs `TrackedRows`.
 */
export function listedRows<R, I extends readonly Column[]>(
  table: Table<Columns, I>,
  list: () => Iterable<R>,
  indexOf: (row: R) => IndexValues<I>,
  version?: () => unknown,
): RowSource<R> {
  const rows = new TrackedRows(table, indexOf);
  let listed: unknown = Symbol('never');
  return {
    refresh() {
      const current = version?.();
      if (version && current === listed) return;
      rows.clear();
      for (const row of list()) rows.add(row);
      listed = current;
    },
    get: (index) => rows.get(index),
    next: (after) => rows.next(after),
  };
}
