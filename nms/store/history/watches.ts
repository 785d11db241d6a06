import type { Database } from '../database.ts';
import type { DowntimeRow } from './link-days.ts';
import type { Span } from './tiers.ts';

/** When the NMS was watching, and when in that time each router was down. */
export class WatchRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  latest(): Span | undefined {
    return this.#db.get('SELECT from_ms AS fromMs, to_ms AS toMs FROM watches ORDER BY id DESC LIMIT 1');
  }

  /** Outages that were going on end with the watch before, and go on in this one. */
  begin(atMs: number): void {
    const sql = 'UPDATE router_outages SET to_ms = max(from_ms, ?) WHERE to_ms IS NULL RETURNING router_id';
    for (const routerId of this.#db.values<number[]>(sql, this.latest()?.toMs ?? atMs).flat()) {
      this.#db.run('REPLACE INTO router_outages (router_id, from_ms, begun) VALUES (?, ?, 0)', routerId, atMs);
    }
    this.#db.run('INSERT INTO watches (from_ms, to_ms) VALUES (?, ?)', atMs, atMs);
  }

  extend(toMs: number): void {
    this.#db.run('UPDATE watches SET to_ms = ? WHERE id = (SELECT max(id) FROM watches)', toMs);
  }

  within({ fromMs, toMs }: Span): Span[] {
    const sql = `SELECT max(from_ms, @fromMs) AS fromMs, min(to_ms, @toMs) AS toMs FROM watches
      WHERE to_ms > @fromMs AND from_ms < @toMs`;
    return this.#db.all(sql, { fromMs, toMs });
  }

  /** It never reaches back before the watch or into the outage before, and does nothing while that one goes on. */
  openOutage(routerId: number, fromMs: number): void {
    const sql = 'SELECT to_ms AS toMs FROM router_outages WHERE router_id = ? ORDER BY from_ms DESC LIMIT 1';
    const before = this.#db.get<{ toMs: number | null }>(sql, routerId);
    if (before?.toMs === null) return;
    const sinceMs = Math.max(fromMs, before?.toMs ?? 0, this.latest()?.fromMs ?? 0);
    this.#db.run('REPLACE INTO router_outages (router_id, from_ms, begun) VALUES (?, ?, 1)', routerId, sinceMs);
  }

  closeOutage(routerId: number, atMs: number): void {
    const sql = 'UPDATE router_outages SET to_ms = max(from_ms, ?) WHERE router_id = ? AND to_ms IS NULL';
    this.#db.run(sql, atMs, routerId);
  }

  downtimes({ fromMs, toMs }: Span): DowntimeRow[] {
    const sql = `SELECT router_id, sum(begun AND from_ms >= @fromMs),
        sum(min(coalesce(to_ms, @toMs), @toMs) - max(from_ms, @fromMs))
      FROM router_outages WHERE from_ms < @toMs AND coalesce(to_ms, @toMs) >= @fromMs GROUP BY router_id`;
    return this.#db.values(sql, { fromMs, toMs });
  }

  /** By router. */
  foundTimes(): Map<number, number> {
    return new Map(this.#db.values<[number, number]>('SELECT id, found_ms FROM routers'));
  }

  /** Both go together, so that time whose outages are forgotten is a gap and not perfect. */
  prune(beforeMs: number): void {
    for (const table of ['watches', 'router_outages']) this.#db.run(`DELETE FROM ${table} WHERE to_ms < ?`, beforeMs);
    this.#db.run('UPDATE watches SET from_ms = @beforeMs WHERE from_ms < @beforeMs', { beforeMs });
  }

  /** Only those from before the successor was found: since then it has its own. */
  move(routerId: number, successorId: number): void {
    const sql = `UPDATE OR IGNORE router_outages SET router_id = @successorId
      WHERE router_id = @routerId AND to_ms <= (SELECT found_ms FROM routers WHERE id = @successorId)`;
    this.#db.run(sql, { routerId, successorId });
    this.#db.run('DELETE FROM router_outages WHERE router_id = ?', routerId);
  }
}
