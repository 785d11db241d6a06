import type { Address } from '../../../core/address.ts';
import type { Failure, Location, RouterInterface, RouterState } from '../../http/api.ts';
import type { Database } from '../database.ts';
import { Mirror } from '../mirror.ts';

export interface RouterRecord {
  readonly id: number;
  /** Its originator address. */
  readonly address: string;
  /** The one typed in, or else its own, or else the address. */
  readonly name: string;
  readonly latitude: number | null;
  readonly longitude: number | null;
  readonly state: RouterState;
  readonly problem: string | null;
  readonly failure: Failure | null;
  /** Its SNMP engine, in hex. */
  readonly engineId: string | null;
  readonly startedMs: number | null;
  /** Null if it has never answered. */
  readonly lastPollMs: number | null;
  /** When a trap or inform last came from it. */
  readonly notifiedMs: number | null;
  /** When it left the mesh, if it is unmanaged and has. */
  readonly goneMs: number | null;
  readonly foundMs: number;
}

const SELECT = `SELECT id, address, coalesce(given_name, name, address) AS name,
  coalesce(given_latitude, latitude) AS latitude, coalesce(given_longitude, longitude) AS longitude, state, problem,
  failure, engine_id AS engineId, started_ms AS startedMs, last_poll_ms AS lastPollMs, notified_ms AS notifiedMs,
  gone_ms AS goneMs, found_ms AS foundMs FROM routers`;

/** Every column that refers to a router, in any part's tables. */
const REFERENCES = `SELECT tables.name AS "table", keys."from" AS "column"
  FROM sqlite_schema AS tables, pragma_foreign_key_list(tables.name) AS keys
  WHERE tables.type = 'table' AND keys."table" = 'routers'`;

export class RouterRepository {
  readonly #db: Database;
  readonly #mirror: Mirror<RouterRecord>;
  /** By address. A survey asks for all of them. */
  readonly #ids = new Map<string, number>();

  constructor(db: Database) {
    this.#db = db;
    this.#mirror = new Mirror(db, {
      table: 'routers',
      all: () => db.all(`${SELECT} ORDER BY id`),
      one: (id) => db.get(`${SELECT} WHERE id = ?`, id),
    });
    db.watchTable<string>('router_addresses', 'address', (address) => this.#ids.delete(address));
  }

  all(): RouterRecord[] {
    return this.#mirror.all();
  }

  ids(): number[] {
    return this.all().map(({ id }) => id);
  }

  byId(id: number): RouterRecord | undefined {
    return this.#mirror.get(id);
  }

  /** By any of its addresses. */
  byAddress(address: Address): RouterRecord | undefined {
    const id = this.idOf(address);
    return id === undefined ? undefined : this.byId(id);
  }

  /** Several, if routers were cloned from one image. */
  byEngine(engineId: string): RouterRecord[] {
    return this.#db.all(`${SELECT} WHERE engine_id = ?`, engineId);
  }

  idOf(address: Address): number | undefined {
    const text = address.toString();
    const known = this.#ids.get(text);
    if (known !== undefined) return known;
    const id = this.#db.get<{ id: number }>('SELECT router_id AS id FROM router_addresses WHERE address = ?', text)?.id;
    if (id !== undefined) this.#ids.set(text, id);
    return id;
  }

  addressesOf(id: number): string[] {
    const rows = this.#db.all<{ address: string }>('SELECT address FROM router_addresses WHERE router_id = ?', id);
    return rows.map(({ address }) => address);
  }

  count(): number {
    return this.#mirror.size;
  }

  countByState(): Record<RouterState, number> {
    const counts = { up: 0, unreachable: 0, unmanaged: 0 };
    for (const { state } of this.all()) counts[state]++;
    return counts;
  }

  firstFoundMs(): number | null {
    return this.#db.get<{ ms: number }>('SELECT found_ms AS ms FROM routers ORDER BY id LIMIT 1')?.ms ?? null;
  }

  lastPollMs(): number | null {
    return this.all().reduce((latestMs, { lastPollMs }) => Math.max(latestMs, lastPollMs ?? 0), 0) || null;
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

  /** An address that others know it by. */
  addAlias(id: number, address: Address): void {
    this.#addAddress(id, address, false);
  }

  removeAddress(address: Address): void {
    this.#db.run('DELETE FROM router_addresses WHERE address = ?', `${address}`);
  }

  setOriginator(id: number, address: Address): void {
    this.removeAddress(address);
    this.#addAddress(id, address, false);
    this.#db.run('UPDATE routers SET address = ? WHERE id = ?', `${address}`, id);
  }

  setState(id: number, state: RouterState, problem: string | null, failure: Failure | null = null): void {
    this.#db.run('UPDATE routers SET state = ?, problem = ?, failure = ? WHERE id = ?', state, problem, failure, id);
  }

  setGone(id: number, goneMs: number | null): void {
    this.#db.run('UPDATE routers SET gone_ms = ? WHERE id = ?', goneMs, id);
  }

  setNotified(id: number, atMs: number): void {
    this.#db.run('UPDATE routers SET notified_ms = ? WHERE id = ?', atMs, id);
  }

  setAnswered(id: number, atMs: number, startedMs: number, engineId: string | null): void {
    const sql = `UPDATE routers SET state = 'up', problem = NULL, failure = NULL, gone_ms = NULL, last_poll_ms = ?,
      started_ms = ? WHERE id = ?`;
    // Setting an indexed column writes a page of the index, even if the value stays.
    if (this.byId(id)?.engineId !== engineId)
      this.#db.run('UPDATE routers SET engine_id = ? WHERE id = ?', engineId, id);
    this.#db.run(sql, atMs, startedMs, id);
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

  networksOf(id: number): string[] {
    const row = this.#db.get<{ json: string }>('SELECT networks_json AS json FROM routers WHERE id = ?', id);
    return JSON.parse(row?.json ?? '[]');
  }

  /** Of the routers that announce any. */
  allNetworks(): Map<number, string[]> {
    const sql = `SELECT id, networks_json AS json FROM routers WHERE networks_json != '[]'`;
    return new Map(this.#db.all<{ id: number; json: string }>(sql).map(({ id, json }) => [id, JSON.parse(json)]));
  }

  setNetworks(id: number, networks: readonly Address[]): void {
    const json = JSON.stringify([...new Set(networks.map(String))].sort());
    this.#db.run('UPDATE routers SET networks_json = @json WHERE id = @id AND networks_json != @json', { id, json });
  }

  cursorOf<Cursor>(id: number): Cursor | undefined {
    const row = this.#db.get<{ json: string }>('SELECT json FROM cursors WHERE router_id = ?', id);
    return row && JSON.parse(row.json);
  }

  setCursor(id: number, cursor: object): void {
    const sql = 'INSERT INTO cursors (router_id, json) VALUES (?, ?) ON CONFLICT DO UPDATE SET json = excluded.json';
    this.#db.run(sql, id, JSON.stringify(cursor));
  }

  /**
   * Moves all that is known of a duplicate to the router that it turned out to be. Where both have a row, that stays,
   * so links and history must have been joined before.
   */
  merge(duplicateId: number, id: number): void {
    const ids = { id, duplicateId };
    this.#db.run(
      `UPDATE routers SET by_hand = max(routers.by_hand, duplicate.by_hand),
        notified_ms = coalesce(duplicate.notified_ms, routers.notified_ms),
        given_name = coalesce(routers.given_name, duplicate.given_name),
        given_latitude = coalesce(routers.given_latitude, duplicate.given_latitude),
        given_longitude = coalesce(routers.given_longitude, duplicate.given_longitude)
      FROM routers AS duplicate WHERE routers.id = @id AND duplicate.id = @duplicateId`,
      ids,
    );
    this.#db.run(
      `DELETE FROM adjacencies WHERE neighbor_id = @id AND state != 'symmetric'
        AND router_id IN (SELECT router_id FROM adjacencies WHERE neighbor_id = @duplicateId AND state != 'down')`,
      ids,
    );
    for (const { table, column } of this.#db.all<{ table: string; column: string }>(REFERENCES)) {
      this.#db.run(`UPDATE OR IGNORE "${table}" SET "${column}" = @id WHERE "${column}" = @duplicateId`, ids);
    }
    this.#db.run('DELETE FROM adjacencies WHERE router_id = @id AND neighbor_id = @id', { id });
    this.#db.run('DELETE FROM advertisements WHERE from_id = @id AND to_id = @id', { id });
    this.remove(duplicateId);
  }

  /** Drops what held only for the device that has been there so far. */
  forgetDevice(id: number): void {
    this.#db.run('DELETE FROM cursors WHERE router_id = ?', id);
    this.#db.run('DELETE FROM adjacencies WHERE router_id = ?', id);
    this.#db.run('DELETE FROM router_credentials WHERE router_id = ?', id);
  }

  /** Routers that never answered, that nobody tells of now, and that were found before `beforeMs`. */
  forgotten(beforeMs: number): number[] {
    const sql = `SELECT id FROM routers WHERE last_poll_ms IS NULL AND NOT by_hand AND found_ms < ?
      AND NOT EXISTS (SELECT 1 FROM adjacencies WHERE neighbor_id = routers.id)
      AND NOT EXISTS (SELECT 1 FROM links WHERE a_id = routers.id OR b_id = routers.id)`;
    return this.#db.all<{ id: number }>(sql, beforeMs).map(({ id }) => id);
  }

  /** Routers that last answered before `beforeMs`, have no link left, and of which nobody has typed anything in. */
  departed(beforeMs: number): number[] {
    const sql = `SELECT id FROM routers WHERE state = 'unreachable' AND last_poll_ms < ? AND NOT by_hand
      AND NOT EXISTS (SELECT 1 FROM router_credentials WHERE router_id = routers.id)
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
