import type { Database } from '../database.ts';

export interface SessionRecord {
  readonly accountId: number | null;
  readonly tokenId: number | null;
  readonly expiresMs: number;
}

/** For one account or token. The oldest go first. */
const MOST_SESSIONS = 100;

export class SessionRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  find(digest: string): SessionRecord | undefined {
    const columns = 'account_id AS accountId, token_id AS tokenId, expires_ms AS expiresMs';
    return this.#db.get(`SELECT ${columns} FROM sessions WHERE digest = ?`, digest);
  }

  add(digest: string, { accountId, tokenId, expiresMs }: SessionRecord, nowMs: number): void {
    const surplus = `SELECT digest FROM sessions WHERE account_id IS ? AND token_id IS ?
      ORDER BY expires_ms DESC LIMIT -1 OFFSET ${MOST_SESSIONS - 1}`;
    this.#db.run(`DELETE FROM sessions WHERE expires_ms <= ? OR digest IN (${surplus})`, nowMs, accountId, tokenId);
    this.#db.run('INSERT INTO sessions VALUES (?, ?, ?, ?)', digest, accountId, tokenId, expiresMs);
  }

  remove(digest: string): void {
    this.#db.run('DELETE FROM sessions WHERE digest = ?', digest);
  }
}
