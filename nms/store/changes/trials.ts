import type { Database } from '../database.ts';

/** A router has at most one. Changes that come while it runs join it, and share its fate. Times are wall times. */
export interface TrialRecord {
  /** meshwardenTrialId. Null for an agent that knows no trials, which the NMS has to set back itself. */
  readonly id: number | null;
  /** From when an answer proves something. */
  readonly checkMs: number;
  readonly deadlineMs: number;
  /** The ids of the other routers that must still be shown to be within reach. */
  readonly witnesses: readonly number[];
  /** Why the last check failed. */
  readonly doubt?: string;
  /** A confirmation has been sent, so silence no longer proves that the router went back. */
  readonly confirming?: boolean;
}

export class TrialRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  of(routerId: number): TrialRecord | undefined {
    const row = this.#db.get<{ json: string }>('SELECT json FROM trials WHERE router_id = ?', routerId);
    return row && JSON.parse(row.json);
  }

  routerIds(): number[] {
    return this.#db.all<{ id: number }>('SELECT router_id AS id FROM trials').map(({ id }) => id);
  }

  /** Of all running trials. */
  witnesses(): Set<number> {
    const sql = `SELECT DISTINCT value AS id FROM trials, json_each(trials.json, '$.witnesses')`;
    return new Set(this.#db.all<{ id: number }>(sql).map(({ id }) => id));
  }

  /** Undefined removes it. */
  put(routerId: number, trial: TrialRecord | undefined): void {
    if (!trial) this.#db.run('DELETE FROM trials WHERE router_id = ?', routerId);
    else {
      const sql = 'REPLACE INTO trials (router_id, json) SELECT id, ? FROM routers WHERE id = ?';
      this.#db.run(sql, JSON.stringify(trial), routerId);
    }
  }
}
