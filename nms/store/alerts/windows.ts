import type { WindowSchedule } from '../../http/api/maintenance.ts';
import type { Database } from '../database.ts';

export interface WindowPlan {
  readonly name: string;
  /** Null for the whole mesh. */
  readonly routerIds: readonly number[] | null;
  readonly coversBehind: boolean;
  readonly schedule: WindowSchedule;
  readonly author: string;
}

export interface WindowRecord extends WindowPlan {
  readonly id: number;
  /** When it was deleted or edited. It covers nothing after that. */
  readonly endedMs: number | null;
}

type Row = Pick<WindowRecord, 'id' | 'name' | 'author' | 'endedMs'> & {
  routers: string;
  behind: number;
  schedule: string;
};

/** Maintenance windows. */
export class WindowRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Those that have ended too. */
  all(): WindowRecord[] {
    const sql = `SELECT id, name, routers_json AS routers, covers_behind AS behind, schedule_json AS schedule, author,
      ended_ms AS endedMs FROM maintenance_windows ORDER BY id`;
    return this.#db.all<Row>(sql).map(({ routers, behind, schedule, ...row }) => ({
      ...row,
      routerIds: JSON.parse(routers),
      coversBehind: behind === 1,
      schedule: JSON.parse(schedule),
    }));
  }

  /** Replaces the one with this id, or else makes a new one. Returns its id. */
  put(id: number | null, plan: WindowPlan, endedMs: number | null): number {
    const { name, routerIds, coversBehind, schedule, author } = plan;
    const sql = `REPLACE INTO maintenance_windows (id, name, routers_json, covers_behind, schedule_json, author,
      ended_ms) VALUES (?, ?, ?, ?, ?, ?, ?)`;
    const [routers, times] = [JSON.stringify(routerIds), JSON.stringify(schedule)];
    return this.#db.insert(sql, id, name, routers, Number(coversBehind), times, author, endedMs);
  }

  prune(endedBeforeMs: number): void {
    this.#db.run('DELETE FROM maintenance_windows WHERE ended_ms < ?', endedBeforeMs);
  }
}
