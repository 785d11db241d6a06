import type { Database } from '../database.ts';

/** One loss of a symmetric link. Polling tells only that it happened from `earliestMs` to `latestMs`. */
export interface Outage {
  /** The best guess. */
  readonly lostMs: number;
  readonly earliestMs: number;
  readonly latestMs: number;
  /** By when the link was back; null while it is not. */
  readonly overByMs: number | null;
}

export type LinkEnd = 'a' | 'b';

export class OutageRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The first outage that lasted into the given time and that only the other end has reported. */
  firstUnseenBy(end: LinkEnd, linkId: number, fromMs: number, toMs: number): (Outage & { id: number }) | undefined {
    const sql = `SELECT id, lost_ms AS lostMs, earliest_ms AS earliestMs, latest_ms AS latestMs, over_by_ms AS overByMs
      FROM outages WHERE link_id = ? AND NOT seen_by_${end} AND (over_by_ms IS NULL OR over_by_ms >= ?)
      AND earliest_ms <= ? ORDER BY lost_ms LIMIT 1`;
    return this.#db.get(sql, linkId, fromMs, toMs);
  }

  add(end: LinkEnd, linkId: number, outage: Outage): void {
    const sql = `INSERT INTO outages (link_id, lost_ms, earliest_ms, latest_ms, over_by_ms, seen_by_a, seen_by_b)
      VALUES (@linkId, @lostMs, @earliestMs, @latestMs, @overByMs, @a, @b)`;
    this.#db.run(sql, { linkId, ...outage, a: Number(end === 'a'), b: Number(end === 'b') });
  }

  /** Both ends have now reported it. */
  confirm(id: number, outage: Outage): void {
    const sql = `UPDATE outages SET lost_ms = @lostMs, earliest_ms = @earliestMs, latest_ms = @latestMs,
      over_by_ms = @overByMs, seen_by_a = 1, seen_by_b = 1 WHERE id = @id`;
    this.#db.run(sql, { ...outage, id });
  }

  /** Ends the outages that were known to have begun by `atMs`. */
  setOver(linkId: number, atMs: number): void {
    const sql = 'UPDATE outages SET over_by_ms = ? WHERE link_id = ? AND over_by_ms IS NULL AND latest_ms <= ?';
    this.#db.run(sql, atMs, linkId, atMs);
  }

  /** In order. */
  lossTimes(linkId: number, fromMs: number): number[] {
    const sql = 'SELECT lost_ms AS ms FROM outages WHERE link_id = ? AND lost_ms >= ? ORDER BY lost_ms';
    return this.#db.all<{ ms: number }>(sql, linkId, fromMs).map(({ ms }) => ms);
  }

  /** Over the links whose lower router id is `routerId`. Returns how many went. */
  prune(routerId: number, beforeMs: number, limit: number): number {
    const sql = `DELETE FROM outages WHERE id IN (SELECT outages.id FROM links JOIN outages ON link_id = links.id
      WHERE a_id = ? AND over_by_ms < ? LIMIT ?)`;
    return this.#db.run(sql, routerId, beforeMs, limit);
  }
}
