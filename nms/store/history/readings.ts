import type { Database } from '../database.ts';

export type ReadingRow = [count: number, observedMs: number, routerId: number];

/** By router id, with holes. */
export interface Reading {
  readonly counts: (number | undefined)[];
  readonly observedMs: (number | undefined)[];
}

/** A page of reports compares a few measures at two or three times. */
const MOST_KEPT = 32;
const MOST_WRITTEN = 50_000;

/** Reading one router alone costs about as much as this many in a scan. */
const ROUTERS_PER_LOOKUP = 3;

/**
 * Every router's totals at the times that reports have lately asked for. An open page asks again and again, and then
 * only the routers that have been polled since are read.
 */
export class Readings {
  /** The least recently used first. */
  readonly #kept = new Map<string, Reading & { writes: number }>();
  /** By router: what `#writes` was after its latest. */
  readonly #written = new Map<number, number>();
  #writes = 0;

  constructor(db: Database) {
    db.watchTable('totals', 'router_id', (id) => {
      // Routers come and go, so both start afresh rather than remember every one that ever was.
      if (this.#written.size >= MOST_WRITTEN) for (const known of [this.#kept, this.#written]) known.clear();
      if (this.#kept.size > 0) this.#written.set(id, ++this.#writes);
    });
  }

  /** `read` gives the row of one router, or of all. The result is valid until the next call with this key. */
  of(key: string, read: (routerId?: number) => ReadingRow[]): Reading {
    const old = this.#kept.get(key);
    const stale: number[] = [];
    this.#written.forEach((writes, id) => {
      if (old && writes > old.writes) stale.push(id);
    });
    const isWorthKeeping = old && stale.length * ROUTERS_PER_LOOKUP < old.counts.length;
    const reading: Reading = isWorthKeeping ? old : { counts: [], observedMs: [] };
    if (isWorthKeeping) for (const id of stale) old.counts[id] = old.observedMs[id] = undefined;
    for (const [count, observedMs, id] of isWorthKeeping ? stale.flatMap((id) => read(id)) : read()) {
      reading.counts[id] = count;
      reading.observedMs[id] = observedMs;
    }
    this.#kept.delete(key);
    this.#kept.set(key, { ...reading, writes: this.#writes });
    for (const oldest of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(oldest);
    return reading;
  }
}
