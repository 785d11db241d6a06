import type { NeighborState } from '../../http/api.ts';
import type { Database } from '../database.ts';

const COUNT_COLUMNS = {
  periodicHellos: 'periodic_hellos',
  triggeredHellos: 'triggered_hellos',
  periodicTcs: 'periodic_tcs',
  triggeredTcs: 'triggered_tcs',
  forwardedTcs: 'forwarded_tcs',
  neighborChanges: 'neighbor_changes',
  routeRecalculations: 'route_recalculations',
  mprRecalculations: 'mpr_recalculations',
} as const;

export type CountName = keyof typeof COUNT_COLUMNS;
export const COUNT_NAMES = Object.keys(COUNT_COLUMNS) as CountName[];

/** The counts are over the span, and null where the agent lacks the counter. The rest is as of the span's end. */
export interface Sample extends Readonly<Record<CountName, number | null>> {
  readonly fromMs: number;
  readonly toMs: number;
  readonly periodicHellos: number;
  readonly triggeredHellos: number;
  readonly helloIntervalMs: number | null;
  readonly symmetricNeighbors: number;
  readonly asymmetricNeighbors: number;
}

const SAMPLE_COLUMNS = Object.entries({
  ...COUNT_COLUMNS,
  toMs: 'to_ms',
  helloIntervalMs: 'hello_interval',
  symmetricNeighbors: 'symmetric_neighbors',
  asymmetricNeighbors: 'asymmetric_neighbors',
});

// A wall clock that was set back can repeat a time.
const INSERT_SAMPLE = `INSERT OR IGNORE INTO samples (router_id, span_ms, ${SAMPLE_COLUMNS.map(([, column]) => column)})
  VALUES (?, @toMs - @fromMs, ${SAMPLE_COLUMNS.map(([name]) => `@${name}`)})`;
const SELECT_SAMPLES = `SELECT to_ms - span_ms AS fromMs, ${SAMPLE_COLUMNS.map(([name, column]) => `${column} AS ${name}`)}
  FROM samples WHERE router_id = ? AND to_ms > ? AND to_ms <= ? ORDER BY to_ms`;

export interface EventRecord {
  readonly atMs: number;
  readonly neighbor: string;
  readonly state: NeighborState;
}

export class HistoryRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addSample(routerId: number, sample: Sample): void {
    this.#db.run(INSERT_SAMPLE, routerId, sample);
  }

  /** Those that end in the range, oldest first. The store can do nothing else until they have all been read. */
  samples(routerId: number, fromMs: number, toMs: number): Iterable<Sample> {
    return this.#db.iterate(SELECT_SAMPLES, routerId, fromMs, toMs);
  }

  addEvent(routerId: number, atMs: number, neighborId: number, state: NeighborState): void {
    const sql = 'INSERT INTO neighbor_events (router_id, at_ms, neighbor_id, state) VALUES (?, ?, ?, ?)';
    this.#db.run(sql, routerId, atMs, neighborId, state);
  }

  /** The newest `limit` in the range, oldest first. */
  events(routerId: number, fromMs: number, toMs: number, limit: number): EventRecord[] {
    const sql = `SELECT at_ms AS atMs, address AS neighbor, events.state
      FROM neighbor_events AS events JOIN routers ON routers.id = neighbor_id
      WHERE router_id = ? AND at_ms BETWEEN ? AND ? ORDER BY at_ms DESC, events.id DESC LIMIT ?`;
    return this.#db.all<EventRecord>(sql, routerId, fromMs, toMs, limit).reverse();
  }

  /** Removes up to `limit` samples, and as many events. Returns how many rows went. */
  prune(routerId: number, beforeMs: number, limit: number): number {
    const samples = `DELETE FROM samples WHERE router_id = @routerId AND to_ms IN
      (SELECT to_ms FROM samples WHERE router_id = @routerId AND to_ms < @beforeMs LIMIT @limit)`;
    const events = `DELETE FROM neighbor_events WHERE id IN
      (SELECT id FROM neighbor_events WHERE router_id = @routerId AND at_ms < @beforeMs LIMIT @limit)`;
    const range = { routerId, beforeMs, limit };
    return this.#db.run(samples, range) + this.#db.run(events, range);
  }
}
