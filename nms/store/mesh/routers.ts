import type { Address } from '../../../core/address.ts';
import type { Location, RouterInterface, RouterState } from '../../http/api.ts';
import type { Database } from '../database.ts';

export interface RouterRecord {
  readonly id: number;
  /** Its originator address. */
  readonly address: string;
  /** The address, while it has no name. */
  readonly name: string;
  readonly latitude: number | null;
  readonly longitude: number | null;
  readonly state: RouterState;
  readonly problem: string | null;
  /** Its SNMP engine, in hex. */
  readonly engineId: string | null;
  readonly startedMs: number | null;
  /** Null if it has never answered. */
  readonly lastPollMs: number | null;
}

const SELECT = `SELECT id, address, coalesce(name, address) AS name, latitude, longitude, state, problem,
  engine_id AS engineId, started_ms AS startedMs, last_poll_ms AS lastPollMs FROM routers`;

export class RouterRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  all(): RouterRecord[] {
    return this.#db.all(`${SELECT} ORDER BY id`);
  }

  ids(): number[] {
    return this.#db.all<{ id: number }>('SELECT id FROM routers').map(({ id }) => id);
  }

  byId(id: number): RouterRecord | undefined {
    return this.#db.get(`${SELECT} WHERE id = ?`, id);
  }

  /** By any of its addresses. */
  byAddress(address: Address): RouterRecord | undefined {
    return this.#db.get(
      `${SELECT} WHERE id = (SELECT router_id FROM router_addresses WHERE address = ?)`,
      `${address}`,
    );
  }

  idOf(address: Address): number | undefined {
    const sql = 'SELECT router_id AS id FROM router_addresses WHERE address = ?';
    return this.#db.get<{ id: number }>(sql, `${address}`)?.id;
  }

  addressesOf(id: number): string[] {
    const rows = this.#db.all<{ address: string }>('SELECT address FROM router_addresses WHERE router_id = ?', id);
    return rows.map(({ address }) => address);
  }

  count(): number {
    return this.#db.get<{ count: number }>('SELECT count(*) AS count FROM routers')?.count ?? 0;
  }

  countByState(): Record<RouterState, number> {
    const counts = { up: 0, unreachable: 0, unmanaged: 0 };
    const sql = 'SELECT state, count(*) AS count FROM routers GROUP BY state';
    for (const { state, count } of this.#db.all<{ state: RouterState; count: number }>(sql)) counts[state] = count;
    return counts;
  }

  lastPollMs(): number | null {
    return this.#db.get<{ ms: number | null }>('SELECT max(last_poll_ms) AS ms FROM routers')?.ms ?? null;
  }

  add(address: Address, foundMs: number): number {
    const id = this.#db.insert('INSERT INTO routers (address, found_ms) VALUES (?, ?)', `${address}`, foundMs);
    this.#addAddress(id, address, false);
    return id;
  }

  /** Replaces the addresses that the router lists as its own. One that leads to another router stays with that. */
  setListedAddresses(id: number, addresses: readonly Address[]): void {
    this.#db.run('DELETE FROM router_addresses WHERE router_id = ? AND listed', id);
    for (const address of addresses) this.#addAddress(id, address, true);
  }

  removeAddress(address: Address): void {
    this.#db.run('DELETE FROM router_addresses WHERE address = ?', `${address}`);
  }

  setOriginator(id: number, address: Address): void {
    this.removeAddress(address);
    this.#addAddress(id, address, false);
    this.#db.run('UPDATE routers SET address = ? WHERE id = ?', `${address}`, id);
  }

  setState(id: number, state: RouterState, problem: string | null): void {
    this.#db.run('UPDATE routers SET state = ?, problem = ? WHERE id = ?', state, problem, id);
  }

  setAnswered(id: number, atMs: number, startedMs: number, engineId: string | null): void {
    const sql = `UPDATE routers SET state = 'up', problem = NULL, last_poll_ms = ?, started_ms = ?, engine_id = ?
      WHERE id = ?`;
    this.#db.run(sql, atMs, startedMs, engineId, id);
  }

  describe(id: number, name: string | undefined, location: Location | undefined): void {
    const sql = 'UPDATE routers SET name = ?, latitude = ?, longitude = ? WHERE id = ?';
    this.#db.run(sql, name ?? null, location?.latitude ?? null, location?.longitude ?? null, id);
  }

  interfacesOf(id: number): RouterInterface[] {
    const row = this.#db.get<{ json: string }>('SELECT interfaces_json AS json FROM routers WHERE id = ?', id);
    return JSON.parse(row?.json ?? '[]');
  }

  setInterfaces(id: number, interfaces: readonly RouterInterface[]): void {
    this.#db.run('UPDATE routers SET interfaces_json = ? WHERE id = ?', JSON.stringify(interfaces), id);
  }

  cursorOf<Cursor>(id: number, collector: string): Cursor | undefined {
    const sql = 'SELECT json FROM cursors WHERE router_id = ? AND collector = ?';
    const row = this.#db.get<{ json: string }>(sql, id, collector);
    return row && JSON.parse(row.json);
  }

  setCursor(id: number, collector: string, cursor: object): void {
    const sql = `INSERT INTO cursors (router_id, collector, json) VALUES (?, ?, ?)
      ON CONFLICT DO UPDATE SET json = excluded.json`;
    this.#db.run(sql, id, collector, JSON.stringify(cursor));
  }

  /** Moves a duplicate's addresses, and its mentions in history, to the router that it turned out to be. */
  merge(duplicateId: number, id: number): void {
    this.#db.run('UPDATE router_addresses SET router_id = ? WHERE router_id = ?', id, duplicateId);
    this.#db.run(
      'UPDATE OR IGNORE adjacencies SET neighbor_id = @id WHERE neighbor_id = @duplicateId AND router_id != @id',
      { id, duplicateId },
    );
    this.#db.run('UPDATE neighbor_events SET neighbor_id = ? WHERE neighbor_id = ?', id, duplicateId);
    this.#db.run('UPDATE OR IGNORE alert_routers SET router_id = ? WHERE router_id = ?', id, duplicateId);
    this.#db.run('UPDATE OR IGNORE change_results SET router_id = ? WHERE router_id = ?', id, duplicateId);
    this.remove(duplicateId);
  }

  /** Routers that never answered, that nobody tells of now, and that were found before `beforeMs`. */
  forgotten(beforeMs: number): number[] {
    const sql = `SELECT id FROM routers WHERE last_poll_ms IS NULL AND found_ms < ?
      AND NOT EXISTS (SELECT 1 FROM adjacencies WHERE neighbor_id = routers.id)
      AND NOT EXISTS (SELECT 1 FROM links WHERE a_id = routers.id OR b_id = routers.id)`;
    return this.#db.all<{ id: number }>(sql, beforeMs).map(({ id }) => id);
  }

  remove(id: number): void {
    this.#db.run('DELETE FROM routers WHERE id = ?', id);
  }

  #addAddress(id: number, address: Address, listed: boolean): void {
    const sql = 'INSERT OR IGNORE INTO router_addresses (address, router_id, listed) VALUES (?, ?, ?)';
    this.#db.run(sql, `${address}`, id, Number(listed));
  }
}
