import type { Database } from '../database.ts';

export interface RefusalNews {
  readonly reason: string;
  /** The source address of the latest, or empty. */
  readonly sender: string;
  readonly count: number;
  readonly latestMs: number;
}

export interface RefusalRecord extends RefusalNews {
  readonly routerId: number;
  readonly firstMs: number;
  /** How many polls have told of it. */
  readonly polls: number;
}

/** A router that has an address in conflict. */
export interface HolderRecord {
  readonly address: string;
  readonly identifier: string;
  readonly name: string;
  readonly originator: string;
  readonly neighbor?: string;
}

/** All the conflicts that a router knows of. Routers that agree have the same digest. */
export interface ConflictView {
  readonly digest: number;
  readonly holders: readonly HolderRecord[];
}

export interface ConflictReport {
  readonly routerId: number;
  readonly digest: number;
  /** When the router was first found to have this view. */
  readonly atMs: number;
}

export const TROUBLES_SCHEMA = `
  -- What the routers' protections have lately refused.
  CREATE TABLE refusals (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    reason TEXT NOT NULL,
    sender TEXT NOT NULL,
    count INTEGER NOT NULL,
    polls INTEGER NOT NULL DEFAULT 1,
    first_ms INTEGER NOT NULL,
    latest_ms INTEGER NOT NULL,
    PRIMARY KEY (router_id, reason, sender)
  ) STRICT, WITHOUT ROWID;

  -- Which duplicate addresses each router knows of. The digest is 0 if it has ceased to know of any.
  CREATE TABLE conflict_reports (
    router_id INTEGER PRIMARY KEY REFERENCES routers ON DELETE CASCADE,
    digest INTEGER NOT NULL,
    at_ms INTEGER NOT NULL
  ) STRICT;
  CREATE TABLE conflict_views (digest INTEGER PRIMARY KEY, holders_json TEXT NOT NULL) STRICT;
`;

/** What the routers' extensions have found wrong. */
export class TroubleRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addRefusals(routerId: number, news: RefusalNews): void {
    const sql = `INSERT INTO refusals (router_id, reason, sender, count, first_ms, latest_ms)
      VALUES (@routerId, @reason, @sender, @count, @latestMs, @latestMs)
      ON CONFLICT DO UPDATE SET count = count + @count, polls = polls + 1, latest_ms = max(latest_ms, @latestMs)`;
    this.#db.run(sql, { routerId, ...news });
  }

  /** Oldest first. */
  refusals(): RefusalRecord[] {
    return this.#db.all(`SELECT router_id AS routerId, reason, sender, count, polls, first_ms AS firstMs,
      latest_ms AS latestMs FROM refusals ORDER BY first_ms`);
  }

  pruneRefusals(beforeMs: number): void {
    this.#db.run('DELETE FROM refusals WHERE latest_ms < ?', beforeMs);
  }

  setConflicts(routerId: number, { digest, holders }: ConflictView, atMs: number): void {
    this.#db.run('REPLACE INTO conflict_reports VALUES (?, ?, ?)', routerId, digest, Math.round(atMs));
    if (this.#db.get('SELECT 1 FROM conflict_views WHERE digest = ?', digest)) return;
    this.#db.run('DELETE FROM conflict_views WHERE digest NOT IN (SELECT digest FROM conflict_reports)');
    this.#db.run('INSERT INTO conflict_views VALUES (?, ?)', digest, JSON.stringify(holders));
  }

  /** Newest first. */
  conflictReports(): ConflictReport[] {
    return this.#db.all(
      'SELECT router_id AS routerId, digest, at_ms AS atMs FROM conflict_reports ORDER BY at_ms DESC',
    );
  }

  holdersIn(digest: number): HolderRecord[] {
    const row = this.#db.get<{ json: string }>(
      'SELECT holders_json AS json FROM conflict_views WHERE digest = ?',
      digest,
    );
    return JSON.parse(row?.json ?? '[]');
  }

  /** Once no router knows of a conflict, there is nothing to weigh. */
  forgetConflicts(): void {
    this.#db.run('DELETE FROM conflict_reports');
    this.#db.run('DELETE FROM conflict_views');
  }
}
