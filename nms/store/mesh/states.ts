import type { RouterState } from '../../http/api.ts';
import type { Database } from '../database.ts';
import type { LinkCondition } from './links.ts';

/** `gone`: an unmanaged router has left the mesh. */
export type PastState = RouterState | 'gone';

export type PastLink = Pick<LinkCondition, 'state' | 'sinceMs'> & { readonly id: number };

export interface LinkChange {
  readonly atMs: number;
  readonly state: LinkCondition['state'];
}

/** How the states of routers and links have changed. */
export class StateRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addForRouter(routerId: number, atMs: number, state: PastState): void {
    this.#db.run('REPLACE INTO router_states VALUES (?, ?, ?)', routerId, atMs, state);
  }

  addForLink(linkId: number, atMs: number, state: LinkCondition['state']): void {
    this.#db.run('REPLACE INTO link_states VALUES (?, ?, ?)', linkId, atMs, state);
  }

  /** Oldest first. */
  ofLink(linkId: number): LinkChange[] {
    return this.#db.all('SELECT at_ms AS atMs, state FROM link_states WHERE link_id = ? ORDER BY at_ms', linkId);
  }

  replaceForLink(linkId: number, changes: readonly LinkChange[]): void {
    this.#db.run('DELETE FROM link_states WHERE link_id = ?', linkId);
    for (const { atMs, state } of changes) this.addForLink(linkId, atMs, state);
  }

  /** Newest first. */
  ofRouter(routerId: number, limit: number): { atMs: number; state: PastState }[] {
    const sql = 'SELECT at_ms AS atMs, state FROM router_states WHERE router_id = ? ORDER BY at_ms DESC LIMIT ?';
    return this.#db.all(sql, routerId, limit);
  }

  /** Of the routers that had been found by then. */
  routersAt(atMs: number): Map<number, PastState> {
    const sql = `SELECT id, coalesce((SELECT state FROM router_states WHERE router_id = id AND at_ms <= @atMs
      ORDER BY at_ms DESC LIMIT 1), 'unmanaged') AS state FROM routers WHERE found_ms <= @atMs`;
    return new Map(this.#db.all<{ id: number; state: PastState }>(sql, { atMs }).map(({ id, state }) => [id, state]));
  }

  /** Of the links that had been up by then. The latest outage speaks if it is the later news. */
  linksAt(atMs: number): PastLink[] {
    const sql = `SELECT links.id,
        iif(lost_ms IS NOT NULL AND coalesce(over_by_ms > @atMs, 1), 'down',
          iif(over_by_ms > at_ms, 'up', link_states.state)) AS state,
        iif(lost_ms IS NOT NULL AND coalesce(over_by_ms > @atMs, 1), lost_ms,
          max(at_ms, coalesce(over_by_ms, 0))) AS sinceMs
      FROM links JOIN link_states ON link_states.link_id = links.id
        AND at_ms = (SELECT max(at_ms) FROM link_states WHERE link_id = links.id AND at_ms <= @atMs)
      LEFT JOIN outages ON outages.id =
        (SELECT id FROM outages WHERE link_id = links.id AND lost_ms <= @atMs ORDER BY lost_ms DESC LIMIT 1)`;
    return this.#db.all(sql, { atMs });
  }

  /** For a router, and the links whose lower router id it has. The last change before the time stays. */
  prune(routerId: number, beforeMs: number): void {
    const range = { routerId, beforeMs };
    this.#db.run(
      `DELETE FROM router_states WHERE router_id = @routerId
        AND at_ms < (SELECT max(at_ms) FROM router_states WHERE router_id = @routerId AND at_ms < @beforeMs)`,
      range,
    );
    this.#db.run(
      `DELETE FROM link_states AS old WHERE link_id IN (SELECT id FROM links WHERE a_id = @routerId)
        AND at_ms < (SELECT max(at_ms) FROM link_states WHERE link_id = old.link_id AND at_ms < @beforeMs)`,
      range,
    );
  }
}
