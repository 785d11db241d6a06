import type { AlertKind } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface SilenceRecord {
  readonly id: number;
  /** Null stands for all, here and in `routerIds`. */
  readonly kind: AlertKind | null;
  readonly routerIds: readonly number[] | null;
  readonly untilMs: number;
  readonly author: string;
  readonly note: string;
}

export class SilenceRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The one that lasts longest comes first. */
  inForce(nowMs: number): SilenceRecord[] {
    const sql = `SELECT id, kind, routers_json AS json, until_ms AS untilMs, author, note FROM silences
      WHERE until_ms > ? ORDER BY until_ms DESC`;
    return this.#db
      .all<Omit<SilenceRecord, 'routerIds'> & { json: string }>(sql, nowMs)
      .map(({ json, ...row }) => ({ ...row, routerIds: JSON.parse(json) }));
  }

  add(silence: Omit<SilenceRecord, 'id'>): SilenceRecord {
    const sql = `INSERT INTO silences (kind, routers_json, until_ms, author, note)
      VALUES (@kind, @json, @untilMs, @author, @note)`;
    return { ...silence, id: this.#db.insert(sql, { ...silence, json: JSON.stringify(silence.routerIds) }) };
  }

  /** Whether there was one. */
  remove(id: number): boolean {
    return this.#db.run('DELETE FROM silences WHERE id = ?', id) > 0;
  }

  prune(beforeMs: number): void {
    this.#db.run('DELETE FROM silences WHERE until_ms < ?', beforeMs);
  }
}
