import type { UsmCredentials } from '../../../snmp/credentials.ts';
import type { Location } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface Overrides {
  readonly name: string | null;
  readonly location: Location | null;
}

/** What people have typed in about routers. */
export class EntryRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  overridesOf(id: number): Overrides {
    const sql =
      'SELECT given_name AS name, given_latitude AS latitude, given_longitude AS longitude FROM routers WHERE id = ?';
    const row = this.#db.get<{ name: string | null; latitude: number | null; longitude: number }>(sql, id);
    if (!row) return { name: null, location: null };
    const { name, latitude, longitude } = row;
    return { name, location: latitude === null ? null : { latitude, longitude } };
  }

  /** What is left out stays. From now on the router is never forgotten by itself. */
  override(id: number, given: Partial<Overrides>): void {
    const old = this.overridesOf(id);
    const { name = old.name, location = old.location } = given;
    const sql = 'UPDATE routers SET by_hand = 1, given_name = ?, given_latitude = ?, given_longitude = ? WHERE id = ?';
    this.#db.run(sql, name, location?.latitude ?? null, location?.longitude ?? null, id);
  }

  credentialsOf(id: number): UsmCredentials | undefined {
    const row = this.#db.get<{ json: string }>('SELECT json FROM router_credentials WHERE router_id = ?', id);
    return row && JSON.parse(row.json);
  }

  setCredentials(id: number, credentials: UsmCredentials | undefined): void {
    if (credentials) this.#db.run('REPLACE INTO router_credentials VALUES (?, ?)', id, JSON.stringify(credentials));
    else this.#db.run('DELETE FROM router_credentials WHERE router_id = ?', id);
  }
}
