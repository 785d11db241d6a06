import type { Database } from '../database.ts';

export interface ParameterRecord {
  readonly routerId: number;
  readonly atMs: number;
  readonly parameter: string;
  readonly ifIndex: number | null;
  readonly previous: number;
  readonly value: number;
}

/** The rare events that explain a chart: changes of parameters, and restarts. */
export class MarkRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addParameter(record: ParameterRecord): void {
    const sql = `INSERT INTO parameter_events (router_id, at_ms, parameter, if_index, previous, value)
      VALUES (@routerId, @atMs, @parameter, @ifIndex, @previous, @value)`;
    this.#db.run(sql, record);
  }

  /** The newest `limit` in the range, oldest first, of one router or of all. */
  parameters(routerId: number | undefined, fromMs: number, toMs: number, limit: number): ParameterRecord[] {
    const sql = `SELECT router_id AS routerId, at_ms AS atMs, parameter, if_index AS ifIndex, previous, value
      FROM parameter_events WHERE ${routerId === undefined ? '' : 'router_id = @routerId AND'}
      at_ms BETWEEN @fromMs AND @toMs ORDER BY at_ms DESC, id DESC LIMIT @limit`;
    return this.#db.all<ParameterRecord>(sql, { routerId, fromMs, toMs, limit }).reverse();
  }

  addRestart(routerId: number, atMs: number): void {
    this.#db.run('INSERT OR IGNORE INTO restart_events (router_id, at_ms) VALUES (?, ?)', routerId, atMs);
  }

  /** Their times, oldest first. */
  restarts(routerId: number, fromMs: number, toMs: number): number[] {
    const sql = 'SELECT at_ms FROM restart_events WHERE router_id = ? AND at_ms BETWEEN ? AND ? ORDER BY at_ms';
    return this.#db.values<number[]>(sql, routerId, fromMs, toMs).flat();
  }

  prune(routerId: number, beforeMs: number): void {
    for (const table of TABLES)
      this.#db.run(`DELETE FROM ${table} WHERE router_id = ? AND at_ms < ?`, routerId, beforeMs);
  }

  move(routerId: number, successorId: number): void {
    for (const table of TABLES) {
      this.#db.run(`UPDATE OR IGNORE ${table} SET router_id = ? WHERE router_id = ?`, successorId, routerId);
    }
  }
}

const TABLES = ['parameter_events', 'restart_events'] as const;
