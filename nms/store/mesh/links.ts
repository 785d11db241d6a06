import type { Database } from '../database.ts';
import { Mirror } from '../mirror.ts';

export interface LinkCondition {
  readonly state: 'up' | 'down';
  readonly sinceMs: number;
  readonly aToBMetric: number | null;
  readonly bToAMetric: number | null;
  readonly aToBQuality: number | null;
  readonly bToAQuality: number | null;
  /** 1 if `b` has chosen `a` as an MPR, else 0. */
  readonly aIsMpr: number;
  readonly bIsMpr: number;
}

/** A pair of routers that is, or has been, linked symmetrically. `aId` is the lower id. */
export interface LinkRecord extends LinkCondition {
  readonly id: number;
  readonly aId: number;
  readonly bId: number;
  /** When it is first known to have been up. */
  readonly foundMs: number;
  /** The flap score as of `scoredMs`. */
  readonly score: number;
  readonly scoredMs: number;
}

const SELECT = `SELECT id, a_id AS aId, b_id AS bId, state, since_ms AS sinceMs, a_to_b_metric AS aToBMetric,
  b_to_a_metric AS bToAMetric, a_to_b_quality AS aToBQuality, b_to_a_quality AS bToAQuality, a_is_mpr AS aIsMpr,
  b_is_mpr AS bIsMpr, found_ms AS foundMs, score, scored_ms AS scoredMs FROM links`;

export class LinkRepository {
  readonly #db: Database;
  readonly #mirror: Mirror<LinkRecord>;

  constructor(db: Database) {
    this.#db = db;
    this.#mirror = new Mirror(db, {
      table: 'links',
      all: () => db.all(`${SELECT} ORDER BY id`),
      one: (id) => db.get(`${SELECT} WHERE id = ?`, id),
    });
  }

  all(): LinkRecord[] {
    return this.#mirror.all();
  }

  byId(id: number): LinkRecord | undefined {
    return this.#mirror.get(id);
  }

  /** The routers may come in either order. */
  between(one: number, other: number): LinkRecord | undefined {
    const sql = 'SELECT id FROM links WHERE a_id = ? AND b_id = ?';
    const row = this.#db.get<{ id: number }>(sql, Math.min(one, other), Math.max(one, other));
    return row && this.byId(row.id);
  }

  countByState(): Record<LinkCondition['state'], number> {
    const down = this.all().filter(({ state }) => state === 'down').length;
    return { up: this.#mirror.size - down, down };
  }

  hasLinkUp(routerId: number): boolean {
    const sql = `SELECT 1 FROM links WHERE (a_id = @routerId OR b_id = @routerId) AND state = 'up'`;
    return this.#db.get(sql, { routerId }) !== undefined;
  }

  /** The routers may come in either order. The link starts as up, with nothing else known of it. */
  add(one: number, other: number, sinceMs: number): LinkRecord {
    const sql = `INSERT INTO links (a_id, b_id, state, since_ms, found_ms) VALUES (?, ?, 'up', @sinceMs, @sinceMs)`;
    return this.byId(this.#db.insert(sql, Math.min(one, other), Math.max(one, other), { sinceMs })) as LinkRecord;
  }

  setCondition(id: number, condition: LinkCondition): void {
    const sql = `UPDATE links SET state = @state, since_ms = @sinceMs, a_to_b_metric = @aToBMetric,
      b_to_a_metric = @bToAMetric, a_to_b_quality = @aToBQuality, b_to_a_quality = @bToAQuality, a_is_mpr = @aIsMpr,
      b_is_mpr = @bIsMpr WHERE id = @id`;
    this.#db.run(sql, { ...condition, id });
  }

  setScore(id: number, score: number, scoredMs: number): void {
    this.#db.run('UPDATE links SET score = ?, scored_ms = ? WHERE id = ?', score, scoredMs, id);
  }

  /** The routers may come in either order. */
  setEnds(id: number, one: number, other: number): void {
    this.#db.run('UPDATE links SET a_id = ?, b_id = ? WHERE id = ?', Math.min(one, other), Math.max(one, other), id);
  }

  /** For when `a` is to become `b`. */
  swapDirections(id: number): void {
    const sql = `UPDATE links SET a_to_b_metric = b_to_a_metric, b_to_a_metric = a_to_b_metric,
      a_to_b_quality = b_to_a_quality, b_to_a_quality = a_to_b_quality, a_is_mpr = b_is_mpr, b_is_mpr = a_is_mpr
      WHERE id = ?`;
    this.#db.run(sql, id);
  }

  /** Removes a twin, whose history the link has taken over. */
  absorb(id: number, twin: LinkRecord): void {
    this.#db.run('UPDATE links SET found_ms = min(found_ms, ?) WHERE id = ?', twin.foundMs, id);
    this.#db.run('DELETE FROM links WHERE id = ?', twin.id);
  }

  /** Removes the links that have been down since before `beforeMs`, among those whose lower router id is `routerId`. */
  prune(routerId: number, beforeMs: number): void {
    this.#db.run(`DELETE FROM links WHERE a_id = ? AND state = 'down' AND since_ms < ?`, routerId, beforeMs);
  }
}
