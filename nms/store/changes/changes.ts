import type { ChangeState, ParameterSet } from '../../http/api.ts';
import type { Database } from '../database.ts';

/** What was asked for, apart from each router's own orders. */
export interface Intent {
  readonly by: string;
  readonly note: string | null;
  readonly set: ParameterSet;
  readonly interface: string | null;
  readonly summary: string;
  readonly retryForMs: number;
  readonly allowWithoutTrial: boolean;
}

export interface ChangeRecord extends Intent {
  readonly id: number;
  readonly atMs: number;
  readonly reverts: number | null;
  /** A revert that was cancelled or stopped does not count. */
  readonly revertedBy: number | null;
  readonly state: ChangeState;
  readonly cancelledBy: string | null;
  readonly finishedMs: number | null;
}

export interface ChangeFilter {
  readonly limit: number;
  readonly before?: number;
  readonly routerId?: number;
  readonly state?: ChangeState;
  readonly fromMs?: number;
  readonly toMs?: number;
}

type Row = Omit<ChangeRecord, keyof Intent> & { readonly json: string };

const SELECT = `SELECT id, at_ms AS atMs, intent_json AS json, reverts_id AS reverts, state, cancelled_by AS cancelledBy,
  finished_ms AS finishedMs,
  (SELECT max(id) FROM changes AS later WHERE later.reverts_id = changes.id AND later.state IN ('running', 'done')) AS revertedBy
  FROM changes`;

const recordOf = ({ json, ...row }: Row): ChangeRecord => ({ ...JSON.parse(json), ...row });

export class ChangeRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(atMs: number, intent: Intent, reverts: number | null): number {
    const sql = 'INSERT INTO changes (at_ms, intent_json, reverts_id) VALUES (?, ?, ?)';
    return this.#db.insert(sql, atMs, JSON.stringify(intent), reverts);
  }

  byId(id: number): ChangeRecord | undefined {
    const row = this.#db.get<Row>(`${SELECT} WHERE id = ?`, id);
    return row && recordOf(row);
  }

  /** Newest first. */
  list({ limit, before, routerId, state, fromMs, toMs }: ChangeFilter): ChangeRecord[] {
    const sql = `${SELECT} WHERE (@before IS NULL OR id < @before) AND state = coalesce(@state, state)
      AND coalesce(finished_ms >= @fromMs, 1) AND coalesce(at_ms <= @toMs, 1)
      AND (@routerId IS NULL OR id IN (SELECT change_id FROM change_results WHERE router_id = @routerId))
      ORDER BY id DESC LIMIT @limit`;
    return this.#db.all<Row>(sql, { limit, before, routerId, state, fromMs, toMs }).map(recordOf);
  }

  runningIds(): number[] {
    const sql = `SELECT id FROM changes WHERE state = 'running' ORDER BY id`;
    return this.#db.all<{ id: number }>(sql).map(({ id }) => id);
  }

  cancel(id: number, by: string): void {
    this.#db.run('UPDATE changes SET cancelled_by = coalesce(cancelled_by, ?) WHERE id = ?', by, id);
  }

  finish(id: number, state: ChangeState, atMs: number): void {
    this.#db.run('UPDATE changes SET state = ?, finished_ms = ? WHERE id = ?', state, atMs, id);
  }
}
