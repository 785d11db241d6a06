import type { Role } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface TokenRecord {
  readonly id: number;
  readonly name: string;
  readonly role: Role;
  readonly createdMs: number;
  readonly usedMs: number | null;
}

const SELECT = 'SELECT id, name, role, created_ms AS createdMs, used_ms AS usedMs FROM api_tokens';

export class TokenRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): TokenRecord[] {
    return this.#db.all(`${SELECT} ORDER BY name`);
  }

  find(key: 'id' | 'name' | 'digest', value: string | number): TokenRecord | undefined {
    return this.#db.get(`${SELECT} WHERE ${key} = ?`, value);
  }

  add(name: string, role: Role, digest: string, createdMs: number): number {
    const sql = 'INSERT INTO api_tokens (name, role, digest, created_ms) VALUES (?, ?, ?, ?)';
    return this.#db.insert(sql, name, role, digest, createdMs);
  }

  setUsed(id: number, usedMs: number): void {
    this.#db.run('UPDATE api_tokens SET used_ms = ? WHERE id = ?', usedMs, id);
  }

  /** False if there is none. */
  remove(id: number): boolean {
    return this.#db.run('DELETE FROM api_tokens WHERE id = ?', id) > 0;
  }
}
