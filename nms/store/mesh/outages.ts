import type { OutageCause } from '../../http/api.ts';
import type { Database } from '../database.ts';

/** One loss of a symmetric link. It happened from `earliestMs` to `latestMs`, which are equal if it was recorded. */
export interface Outage {
  /** The best guess. */
  readonly lostMs: number;
  readonly earliestMs: number;
  readonly latestMs: number;
  /** By when the link was back; null while it is not. */
  readonly overByMs: number | null;
  readonly cause: OutageCause;
}

export interface OutageRecord extends Outage {
  readonly id: number;
  /** 1 if that end has reported it, else 0. */
  readonly seenByA: number;
  readonly seenByB: number;
}

const SELECT = `SELECT id, lost_ms AS lostMs, earliest_ms AS earliestMs, latest_ms AS latestMs, over_by_ms AS overByMs,
  cause, seen_by_a AS seenByA, seen_by_b AS seenByB FROM outages`;

export type LinkEnd = 'a' | 'b';

export class OutageRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The first outage that lasted into the given time and that this end has not reported. */
  firstUnseenBy(end: LinkEnd, linkId: number, fromMs: number, toMs: number): OutageRecord | undefined {
    const sql = `${SELECT} WHERE link_id = ? AND NOT seen_by_${end} AND (over_by_ms IS NULL OR over_by_ms >= ?)
      AND earliest_ms <= ? ORDER BY lost_ms LIMIT 1`;
    return this.#db.get(sql, linkId, fromMs, toMs);
  }

  /** The newest `limit` of those that reach into the range, oldest first. */
  between(linkId: number, fromMs: number, toMs: number, limit = -1): OutageRecord[] {
    const sql = `${SELECT} WHERE link_id = ? AND (over_by_ms IS NULL OR over_by_ms >= ?) AND lost_ms <= ?
      ORDER BY lost_ms DESC LIMIT ?`;
    return this.#db.all<OutageRecord>(sql, linkId, fromMs, toMs, limit).reverse();
  }

  /** Without an `end`, only TCs tell of it. */
  add(end: LinkEnd | undefined, linkId: number, outage: Outage): void {
    const sql = `INSERT INTO outages (link_id, lost_ms, earliest_ms, latest_ms, over_by_ms, cause, seen_by_a, seen_by_b)
      VALUES (@linkId, @lostMs, @earliestMs, @latestMs, @overByMs, @cause, @a, @b)`;
    this.#db.run(sql, { linkId, ...outage, a: Number(end === 'a'), b: Number(end === 'b') });
  }

  /** This end has now reported it too. */
  confirm(end: LinkEnd, id: number, outage: Outage): void {
    const sql = `UPDATE outages SET lost_ms = @lostMs, earliest_ms = @earliestMs, latest_ms = @latestMs,
      over_by_ms = @overByMs, cause = @cause, seen_by_${end} = 1 WHERE id = @id`;
    this.#db.run(sql, { ...outage, id });
  }

  /** Ends the outages that were known to have begun by `atMs`. */
  setOver(linkId: number, atMs: number): void {
    const sql = 'UPDATE outages SET over_by_ms = ? WHERE link_id = ? AND over_by_ms IS NULL AND latest_ms <= ?';
    this.#db.run(sql, atMs, linkId, atMs);
  }

  /** For when the link's `a` is to become its `b`. */
  swapEnds(linkId: number): void {
    this.#db.run('UPDATE outages SET seen_by_a = seen_by_b, seen_by_b = seen_by_a WHERE link_id = ?', linkId);
  }

  /** These become the link's only outages, whichever link had them. */
  replace(linkId: number, outages: readonly OutageRecord[]): void {
    this.#db.run('DELETE FROM outages WHERE link_id = ?', linkId);
    const sql = `REPLACE INTO outages (id, link_id, lost_ms, earliest_ms, latest_ms, over_by_ms, cause, seen_by_a,
      seen_by_b) VALUES (@id, @linkId, @lostMs, @earliestMs, @latestMs, @overByMs, @cause, @seenByA, @seenByB)`;
    for (const outage of outages) this.#db.run(sql, { ...outage, linkId });
  }

  /** Over the links whose lower router id is `routerId`. Returns how many went. */
  prune(routerId: number, beforeMs: number, limit: number): number {
    const sql = `DELETE FROM outages WHERE id IN (SELECT outages.id FROM links JOIN outages ON link_id = links.id
      WHERE a_id = ? AND over_by_ms < ? LIMIT ?)`;
    return this.#db.run(sql, routerId, beforeMs, limit);
  }
}
