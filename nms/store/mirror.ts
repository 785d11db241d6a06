import type { Database } from './database.ts';

export interface MirrorSource<Row> {
  readonly table: string;
  /** The column that has a row's key; `id` unless given. */
  readonly key?: string;
  /** In the order of their ids. */
  all(): Row[];
  one(id: number): Row | undefined;
}

/**
 * A table's rows in memory, for those that are often read whole. A row is read again once it has been written, and is
 * the same object until then, so what is worked out from it can be kept in a WeakMap.
 */
export class Mirror<Row extends { readonly id: number }> {
  readonly #source: MirrorSource<Row>;
  readonly #stale = new Set<number>();
  #rows: Map<number, Row> | undefined;
  #lastId = 0;
  #isOrdered = true;

  constructor(db: Database, source: MirrorSource<Row>) {
    this.#source = source;
    const { table, key = 'id' } = source;
    db.watchTable(table, key, (id) => {
      if (this.#rows) this.#stale.add(id);
    });
  }

  get size(): number {
    return this.#current().size;
  }

  get(id: number): Row | undefined {
    return this.#current().get(id);
  }

  /** In the order of their ids. */
  all(): Row[] {
    const rows = [...this.#current().values()];
    if (!this.#isOrdered) this.#fill(rows.sort((a, b) => a.id - b.id));
    return rows;
  }

  #current(): Map<number, Row> {
    const rows = this.#rows ?? this.#fill(this.#source.all());
    if (this.#stale.size === 0) return rows;
    for (const id of this.#stale) {
      const row = this.#source.one(id);
      if (row && !rows.has(id) && id < this.#lastId) this.#isOrdered = false;
      this.#lastId = Math.max(this.#lastId, id);
      if (row) rows.set(id, row);
      else rows.delete(id);
    }
    this.#stale.clear();
    return rows;
  }

  #fill(ordered: readonly Row[]): Map<number, Row> {
    this.#rows = new Map(ordered.map((row) => [row.id, row]));
    this.#lastId = ordered.at(-1)?.id ?? 0;
    this.#isOrdered = true;
    return this.#rows;
  }
}
