import type { Role } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface AccountRecord {
  readonly id: number;
  readonly name: string;
  readonly role: Role;
  readonly passwordHash: string;
  readonly createdMs: number;
}

const SELECT = 'SELECT id, name, role, password_hash AS passwordHash, created_ms AS createdMs FROM accounts';

export class AccountRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): AccountRecord[] {
    return this.#db.all(`${SELECT} ORDER BY name`);
  }

  byId(id: number): AccountRecord | undefined {
    return this.#db.get(`${SELECT} WHERE id = ?`, id);
  }

  byName(name: string): AccountRecord | undefined {
    return this.#db.get(`${SELECT} WHERE name = ?`, name);
  }

  add({ name, role, passwordHash, createdMs }: Omit<AccountRecord, 'id'>): void {
    const sql = 'INSERT INTO accounts (name, role, password_hash, created_ms) VALUES (?, ?, ?, ?)';
    this.#db.run(sql, name, role, passwordHash, createdMs);
  }

  setRole(id: number, role: Role): void {
    this.#db.run('UPDATE accounts SET role = ? WHERE id = ?', role, id);
  }

  /** Whoever knew the old password is logged out. */
  setPassword(id: number, passwordHash: string): void {
    this.#db.transaction(() => {
      this.#db.run('UPDATE accounts SET password_hash = ? WHERE id = ?', passwordHash, id);
      this.#db.run('DELETE FROM sessions WHERE account_id = ?', id);
    });
  }

  remove(id: number): void {
    this.#db.run('DELETE FROM accounts WHERE id = ?', id);
  }
}
