import type { ChangeRequest, ChangeResult } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface ChangeRecord {
  readonly id: number;
  readonly atMs: number;
  readonly set: ChangeRequest['set'];
  readonly results: ChangeResult[];
}

export type Verdict = Pick<ChangeResult, 'outcome' | 'message' | 'previous'>;

interface ChangeRow {
  readonly id: number;
  readonly atMs: number;
  readonly json: string;
}

const SELECT = 'SELECT id, at_ms AS atMs, set_json AS json FROM changes';

export class ChangeRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(atMs: number, set: ChangeRequest['set']): number {
    return this.#db.insert('INSERT INTO changes (at_ms, set_json) VALUES (?, ?)', atMs, JSON.stringify(set));
  }

  /** Results are listed in the order in which each router's was first put. */
  putResult(changeId: number, routerId: number, { outcome, message, previous }: Verdict): void {
    const sql = `INSERT INTO change_results (change_id, router_id, outcome, message, previous_json)
      SELECT ?, id, ?, ?, ? FROM routers WHERE id = ? ON CONFLICT DO UPDATE
      SET outcome = excluded.outcome, message = excluded.message, previous_json = excluded.previous_json`;
    this.#db.run(sql, changeId, outcome, message, JSON.stringify(previous), routerId);
  }

  /** Newest first. */
  list(limit: number): ChangeRecord[] {
    const rows = this.#db.all<ChangeRow>(`${SELECT} ORDER BY id DESC LIMIT ?`, limit);
    return rows.map(({ id, atMs, json }) => ({ id, atMs, set: JSON.parse(json), results: this.resultsOf(id) }));
  }

  resultsOf(changeId: number): ChangeResult[] {
    const sql = `SELECT address, coalesce(name, address) AS name, outcome, message, previous_json AS json
      FROM change_results JOIN routers ON id = router_id WHERE change_id = ? ORDER BY change_results.rowid`;
    const rows = this.#db.all<Omit<ChangeResult, 'previous'> & { json: string }>(sql, changeId);
    return rows.map(({ json, ...result }) => ({ ...result, previous: JSON.parse(json) }));
  }
}
