import type { Database } from '../database.ts';
import type { Outage } from '../mesh/outages.ts';

/** The router started `count` times after `earliestMs`, the last time at `startedMs`. */
export interface Restarts {
  readonly earliestMs: number;
  readonly startedMs: number;
  readonly count: number;
}

/** What tells one cause from another. */
export class ClueRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** In order. */
  lossesOf(linkId: number, fromMs: number): Outage[] {
    const sql = `SELECT lost_ms AS lostMs, earliest_ms AS earliestMs, latest_ms AS latestMs, over_by_ms AS overByMs
      FROM outages WHERE link_id = ? AND lost_ms >= ? ORDER BY lost_ms`;
    return this.#db.all(sql, linkId, fromMs);
  }

  addRestarts(routerId: number, restarts: Restarts): void {
    const sql = `INSERT INTO recent_restarts (router_id, earliest_ms, started_ms, count)
      VALUES (@routerId, @earliestMs, @startedMs, @count)`;
    this.#db.run(sql, { routerId, ...restarts });
  }

  /** In order. */
  restartsOf(routerId: number, fromMs: number): Restarts[] {
    const sql = `SELECT earliest_ms AS earliestMs, started_ms AS startedMs, count FROM recent_restarts
      WHERE router_id = ? AND started_ms >= ? ORDER BY started_ms`;
    return this.#db.all(sql, routerId, fromMs);
  }

  pruneRestarts(beforeMs: number): void {
    this.#db.run('DELETE FROM recent_restarts WHERE started_ms < ?', beforeMs);
  }

  /** Routers that are alive but cannot be polled. One that has never known the NMS's user is someone else's. */
  refusingRouterIds(): number[] {
    const sql = `SELECT id FROM routers WHERE failure = 'wrong-key' OR (state = 'unreachable' AND failure != 'silence')`;
    return this.#db.all<{ id: number }>(sql).map(({ id }) => id);
  }
}
