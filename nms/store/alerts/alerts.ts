import type { AlertKind } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface Evidence {
  /** When the trouble began. */
  readonly sinceMs: number;
  /** How often it has happened, and when last. */
  readonly occurrences: number;
  readonly latestMs: number;
  /** In plain words, where the kind alone does not say it. */
  readonly cause: string | null;
}

export interface AlertRecord extends Evidence {
  readonly id: number;
  readonly kind: AlertKind;
  /** A link's id for `neighbor-flapping`, and a router's for `unreachable`. */
  readonly subjectId: number;
  readonly openedMs: number;
  readonly clearedMs: number | null;
}

const SELECT = `SELECT id, kind, subject_id AS subjectId, since_ms AS sinceMs, opened_ms AS openedMs,
  cleared_ms AS clearedMs, occurrences, latest_ms AS latestMs, cause FROM alerts`;
const WHERE = { open: 'WHERE cleared_ms IS NULL', cleared: 'WHERE cleared_ms IS NOT NULL', all: '' };

export class AlertRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Newest first. */
  list(state: keyof typeof WHERE, limit: number): AlertRecord[] {
    return this.#db.all(`${SELECT} ${WHERE[state]} ORDER BY id DESC LIMIT ?`, limit);
  }

  allOpen(kind: AlertKind): AlertRecord[] {
    return this.#db.all(`${SELECT} ${WHERE.open} AND kind = ?`, kind);
  }

  findOpen(kind: AlertKind, subjectId: number): AlertRecord | undefined {
    return this.#db.get(`${SELECT} ${WHERE.open} AND kind = ? AND subject_id = ?`, kind, subjectId);
  }

  /** Of all kinds, unless one is given. */
  countOpen(kind?: AlertKind): number {
    const sql = `SELECT count(*) AS count FROM alerts ${WHERE.open} AND kind = coalesce(?, kind)`;
    return this.#db.get<{ count: number }>(sql, kind ?? null)?.count ?? 0;
  }

  routersOf(id: number): { address: string; name: string }[] {
    const sql = `SELECT address, coalesce(name, address) AS name FROM alert_routers JOIN routers ON id = router_id
      WHERE alert_id = ? ORDER BY router_id`;
    return this.#db.all(sql, id);
  }

  open(kind: AlertKind, subjectId: number, routerIds: readonly number[], openedMs: number, evidence: Evidence): number {
    const sql = `INSERT INTO alerts (kind, subject_id, opened_ms, since_ms, occurrences, latest_ms, cause)
      VALUES (@kind, @subjectId, @openedMs, @sinceMs, @occurrences, @latestMs, @cause)`;
    const id = this.#db.insert(sql, { kind, subjectId, openedMs, ...evidence });
    for (const routerId of routerIds) {
      this.#db.run('INSERT INTO alert_routers (alert_id, router_id) VALUES (?, ?)', id, routerId);
    }
    return id;
  }

  update(id: number, evidence: Evidence): void {
    const sql = `UPDATE alerts SET since_ms = @sinceMs, occurrences = @occurrences, latest_ms = @latestMs,
      cause = @cause WHERE id = @id`;
    this.#db.run(sql, { id, ...evidence });
  }

  clear(id: number, atMs: number): void {
    this.#db.run('UPDATE alerts SET cleared_ms = max(?, opened_ms) WHERE id = ?', atMs, id);
  }

  /** Removes those that cleared before `beforeMs`, and those whose routers are all gone. Returns how many went. */
  prune(beforeMs: number, limit: number): number {
    const sql = `DELETE FROM alerts WHERE id IN (SELECT id FROM alerts
      WHERE cleared_ms < ? OR NOT EXISTS (SELECT 1 FROM alert_routers WHERE alert_id = alerts.id) LIMIT ?)`;
    return this.#db.run(sql, beforeMs, limit);
  }
}
