import type { Wish } from '../../changes/parameters.ts';
import type { ChangeResult, Difference, ResultState } from '../../http/api.ts';
import type { Database } from '../database.ts';

/** One thing that a change asks of a router. */
export interface Order {
  readonly parameter: Difference['parameter'];
  /** Null for all interfaces, and for a parameter of the whole router. */
  readonly interface: string | null;
  readonly wish: Wish;
  /** A revert expects to find what it takes back: a value that was set, or else the source. */
  readonly expected?: Wish;
}

export interface Assignment {
  readonly routerId: number;
  readonly stage: number;
  readonly orders: readonly Order[];
  readonly state: ResultState;
  readonly message: string;
}

/** What became of a change on one router. */
export interface ResultRecord extends Assignment, Pick<ChangeResult, 'address' | 'name' | 'differences' | 'previous'> {
  readonly changeId: number;
  /** When the router first failed to answer. */
  readonly triedMs: number | null;
  readonly sentMs: number | null;
}

export type ResultKey = Pick<ResultRecord, 'changeId' | 'routerId'>;

/** Its router may have been removed since. */
export type LoggedResult = Omit<ResultRecord, 'routerId'> & { readonly routerId: number | null };

type Lists = 'orders' | 'differences' | 'previous';
type Row = Omit<ResultRecord, Lists> & Record<Lists, string>;

const SELECT = `SELECT change_id AS changeId, router_id AS routerId, coalesce(address, last_address) AS address,
  coalesce(given_name, name, address, last_name) AS name, stage, orders_json AS orders, change_results.state, message,
  tried_ms AS triedMs, sent_ms AS sentMs, differences_json AS differences, previous_json AS previous
  FROM change_results LEFT JOIN routers ON id = router_id`;
const KEY = 'change_id = @changeId AND router_id = @routerId';

export class ResultRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(changeId: number, { routerId, stage, orders, state, message }: Assignment): void {
    const sql = `INSERT INTO change_results (change_id, router_id, stage, orders_json, state, message)
      VALUES (?, ?, ?, ?, ?, ?)`;
    this.#db.run(sql, changeId, routerId, stage, JSON.stringify(orders), state, message);
  }

  get({ changeId, routerId }: ResultKey): ResultRecord | undefined {
    return this.#select(KEY, { changeId, routerId })[0];
  }

  /** In the order of the roll-out, on the routers that still exist. */
  of(changeId: number): ResultRecord[] {
    return this.#select('change_id = ? AND router_id IS NOT NULL ORDER BY change_results.rowid', changeId);
  }

  /** The same, with those that have been removed. */
  logOf(changeId: number): LoggedResult[] {
    return this.#select('change_id = ? ORDER BY change_results.rowid', changeId);
  }

  /** Those that share the router's trial, oldest first. */
  onTrial(routerId: number): ResultRecord[] {
    const where = `router_id = ? AND change_results.state IN ('sent', 'trial', 'unknown') ORDER BY sent_ms, change_id`;
    return this.#select(where, routerId);
  }

  /** What later changes have put on the router. */
  after({ changeId, routerId }: ResultKey): ResultRecord[] {
    const where = `router_id = ? AND change_id > ? AND change_results.state IN ('sent', 'trial', 'confirmed', 'unchanged')`;
    return this.#select(where, routerId, changeId);
  }

  hasFailure(changeId: number): boolean {
    const sql = `SELECT 1 FROM change_results WHERE change_id = ? AND state IN ('refused', 'failed', 'undone', 'unknown')`;
    return this.#db.get(sql, changeId) !== undefined;
  }

  /** By router id: when the last change that was sent to it ended. Infinity while one that names it is running. */
  lastChangedMs(): Map<number, number> {
    const sql = `SELECT router_id AS id, max(coalesce(finished_ms, 9e999)) AS ms FROM change_results
      JOIN changes ON changes.id = change_id WHERE router_id IS NOT NULL
        AND (sent_ms IS NOT NULL OR change_results.state = 'waiting') GROUP BY router_id`;
    return new Map(this.#db.all<{ id: number; ms: number }>(sql).map(({ id, ms }) => [id, ms]));
  }

  setState({ changeId, routerId }: ResultKey, state: ResultState, message: string): void {
    const sql = `UPDATE change_results SET state = @state, message = @message WHERE ${KEY}`;
    this.#db.run(sql, { changeId, routerId, state, message });
  }

  setValues({ changeId, routerId }: ResultKey, values: Pick<ResultRecord, 'differences' | 'previous'>): void {
    const sql = `UPDATE change_results SET differences_json = @differences, previous_json = @previous WHERE ${KEY}`;
    const [differences, previous] = [JSON.stringify(values.differences), JSON.stringify(values.previous)];
    this.#db.run(sql, { changeId, routerId, differences, previous });
  }

  setOrders({ changeId, routerId }: ResultKey, orders: readonly Order[]): void {
    const sql = `UPDATE change_results SET orders_json = @json WHERE ${KEY}`;
    this.#db.run(sql, { changeId, routerId, json: JSON.stringify(orders) });
  }

  setTried({ changeId, routerId }: ResultKey, atMs: number): void {
    this.#db.run(`UPDATE change_results SET tried_ms = @atMs WHERE ${KEY}`, { changeId, routerId, atMs });
  }

  /** Null: the router turned out not to have taken it. */
  setSent({ changeId, routerId }: ResultKey, atMs: number | null): void {
    this.#db.run(`UPDATE change_results SET sent_ms = @atMs WHERE ${KEY}`, { changeId, routerId, atMs });
  }

  skipWaiting(changeId: number, message: string): void {
    const sql = `UPDATE change_results SET state = 'skipped', message = ? WHERE change_id = ? AND state = 'waiting'`;
    this.#db.run(sql, message, changeId);
  }

  /** Keeps the results of a router that is about to go, unless they can pass to its successor. None stays under way. */
  detach(routerId: number, successorId: number | undefined, message: string): void {
    const sql = `UPDATE change_results SET router_id = NULL,
        (last_address, last_name) = (SELECT address, coalesce(given_name, name, address) FROM routers WHERE id = @routerId),
        message = iif(state IN ('waiting', 'sent', 'trial'), @message, message),
        state = CASE WHEN state = 'waiting' THEN 'skipped' WHEN state IN ('sent', 'trial') THEN 'unknown' ELSE state END
      WHERE router_id = @routerId
        AND (@successorId IS NULL OR change_id IN (SELECT change_id FROM change_results WHERE router_id = @successorId))`;
    this.#db.run(sql, { routerId, successorId: successorId ?? null, message });
  }

  #select(where: string, ...parameters: unknown[]): ResultRecord[] {
    return this.#db.all<Row>(`${SELECT} WHERE ${where}`, ...parameters).map((row) => ({
      ...row,
      orders: JSON.parse(row.orders),
      differences: JSON.parse(row.differences),
      previous: JSON.parse(row.previous),
    }));
  }
}
