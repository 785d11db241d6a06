import type { Measure } from '../../http/api/reports.ts';
import type { Database } from '../database.ts';
import { type Batch, extentOf, packBatch, unpackBatch } from './batch.ts';
import type { Span } from './tiers.ts';

/** What the next poll needs to know the intervals of its first messages. */
export interface LastMessages {
  readonly throughMs: number;
  /** By timer. */
  readonly sentMs: Readonly<Record<string, number>>;
}

interface Row {
  readonly id: number;
  readonly fromMs: number;
  readonly packed: Buffer;
}

const SELECT = 'SELECT id, from_ms AS fromMs, packed FROM batches';

export class BatchRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(routerId: number, batch: Batch, state: 'fresh' | 'rolled'): void {
    const extent = extentOf(batch);
    if (!extent) return;
    const { fromMs, toMs } = extent;
    const sql = 'INSERT INTO batches (router_id, rolled, from_ms, to_ms, packed) VALUES (?, ?, ?, ?, ?)';
    this.#db.run(sql, routerId, Number(state === 'rolled'), fromMs, toMs, packBatch(batch, fromMs));
  }

  /** Those that reach into the span, with only the given measures. `fresh` ones are not yet in the digests. */
  read(routerId: number, span: Span, measures: readonly Measure[], which: 'all' | 'fresh'): Batch[] {
    if (span.fromMs >= span.toMs) return [];
    const sql = `${SELECT} WHERE router_id = ? AND rolled IN (0, ?) AND to_ms > ? AND from_ms < ?`;
    const rows = this.#db.all<Row>(sql, routerId, Number(which === 'all'), span.fromMs, span.toMs);
    return rows.map(({ packed, fromMs }) => unpackBatch(packed, fromMs, measures));
  }

  /** When the router's last batch ends, or 0. */
  latestMs(routerId: number): number {
    const sql = 'SELECT max(to_ms) AS ms FROM batches WHERE router_id = ?';
    return this.#db.get<{ ms: number | null }>(sql, routerId)?.ms ?? 0;
  }

  /** Removes and returns the oldest that are fresh. */
  takeFresh(routerId: number, limit: number): Batch[] {
    const sql = `${SELECT} WHERE router_id = ? AND rolled = 0 ORDER BY to_ms LIMIT ?`;
    return this.#db.all<Row>(sql, routerId, limit).map(({ id, packed, fromMs }) => {
      this.#db.run('DELETE FROM batches WHERE id = ?', id);
      return unpackBatch(packed, fromMs);
    });
  }

  lastMessages(routerId: number): LastMessages | undefined {
    const row = this.#db.get<{ json: string }>('SELECT json FROM last_messages WHERE router_id = ?', routerId);
    return row && JSON.parse(row.json);
  }

  setLastMessages(routerId: number, last: LastMessages): void {
    this.#db.run('REPLACE INTO last_messages (router_id, json) VALUES (?, ?)', routerId, JSON.stringify(last));
  }

  /** Fresh ones stay, however old. */
  prune(routerId: number, beforeMs: number): void {
    this.#db.run('DELETE FROM batches WHERE router_id = ? AND rolled = 1 AND to_ms <= ?', routerId, beforeMs);
  }

  move(routerId: number, successorId: number): void {
    this.#db.run('UPDATE batches SET router_id = ? WHERE router_id = ?', successorId, routerId);
  }
}
