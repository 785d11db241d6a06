import type { NeighborState } from '../../http/api.ts';
import type { Database } from '../database.ts';
import { ceilTo, type Span } from './tiers.ts';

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
const SELECT_SAMPLES = `SELECT to_ms - span_ms, ${SAMPLE_COLUMNS.map(([, column]) => column)}
  FROM samples WHERE router_id = ? AND to_ms > ? AND to_ms <= ? ORDER BY to_ms`;

const AS_OF_END = ['toMs', 'helloIntervalMs', 'symmetricNeighbors', 'asymmetricNeighbors'] as const;

const SAMPLE_KEYS = ['fromMs', ...SAMPLE_COLUMNS.map(([name]) => name)] as (keyof Sample)[];

/** For the many rows of a long range, this is quicker than the driver's own objects. */
function sampleOf(row: readonly (number | null)[]): Sample {
  const sample: Partial<Record<keyof Sample, number | null>> = {};
  for (let index = 0; index < row.length; index++) sample[SAMPLE_KEYS[index] as keyof Sample] = row[index];
  return sample as Sample;
}

/** Joins neighbors in time that have the same part, but never across a gap, or with a counter that one of them lacks. */
export function joinSamples(samples: Iterable<Sample>, partOf: (toMs: number) => number): Sample[] {
  const joined: Record<keyof Sample, number | null>[] = [];
  let before: Sample | undefined;
  for (const sample of samples) {
    const sum = joined.at(-1);
    if (sum && before?.toMs === sample.fromMs && partOf(before.toMs) === partOf(sample.toMs) && alike(sum, sample)) {
      for (const name of COUNT_NAMES) if (sum[name] !== null) sum[name] += sample[name] as number;
      for (const name of AS_OF_END) sum[name] = sample[name];
    } else joined.push({ ...sample });
    before = sample;
  }
  return joined as Sample[];
}

function alike(a: Record<CountName, number | null>, b: Sample): boolean {
  return COUNT_NAMES.every((name) => (a[name] === null) === (b[name] === null));
}

export interface EventRecord {
  readonly atMs: number;
  readonly neighbor: string;
  readonly state: NeighborState;
  readonly cause: string | null;
}

/** A router's samples, and the states of its neighbors. */
export class HistoryRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  addSample(routerId: number, sample: Sample): void {
    this.#db.run(INSERT_SAMPLE, routerId, sample);
  }

  /** Those that end in the range, oldest first. */
  samples(routerId: number, fromMs: number, toMs: number): Sample[] {
    return this.#db.values<(number | null)[]>(SELECT_SAMPLES, routerId, fromMs, toMs).map(sampleOf);
  }

  /** Leaves one sample for each step in the span, or more where there are gaps. */
  thinSamples(routerId: number, { fromMs, toMs }: Span, stepMs: number): void {
    const samples = this.samples(routerId, fromMs, toMs);
    const joined = joinSamples(samples, (endMs) => ceilTo(endMs, stepMs));
    if (joined.length === samples.length) return;
    this.#db.run('DELETE FROM samples WHERE router_id = ? AND to_ms > ? AND to_ms <= ?', routerId, fromMs, toMs);
    for (const sample of joined) this.addSample(routerId, sample);
  }

  pruneSamples(routerId: number, beforeMs: number): void {
    this.#db.run('DELETE FROM samples WHERE router_id = ? AND to_ms <= ?', routerId, beforeMs);
  }

  /** As of the router's latest sample. */
  helloIntervalMs(routerId: number): number | null {
    const sql = 'SELECT hello_interval AS ms FROM samples WHERE router_id = ? ORDER BY to_ms DESC LIMIT 1';
    return this.#db.get<{ ms: number | null }>(sql, routerId)?.ms ?? null;
  }

  addEvent(routerId: number, atMs: number, neighborId: number, state: NeighborState, cause?: string): void {
    const sql = 'INSERT INTO neighbor_events (router_id, at_ms, neighbor_id, state, cause) VALUES (?, ?, ?, ?, ?)';
    this.#db.run(sql, routerId, atMs, neighborId, state, cause ?? null);
  }

  /** The newest `limit` in the range, oldest first. */
  events(routerId: number, fromMs: number, toMs: number, limit: number): EventRecord[] {
    const sql = `SELECT at_ms AS atMs, address AS neighbor, events.state, events.cause
      FROM neighbor_events AS events JOIN routers ON routers.id = neighbor_id
      WHERE router_id = ? AND at_ms BETWEEN ? AND ? ORDER BY at_ms DESC, events.id DESC LIMIT ?`;
    return this.#db.all<EventRecord>(sql, routerId, fromMs, toMs, limit).reverse();
  }

  /** When, after `fromMs` and up to `toMs`, a neighbor that was already known became symmetric or ceased to be. */
  statusChanges(routerId: number, fromMs: number, toMs: number): Pick<EventRecord, 'atMs' | 'neighbor'>[] {
    const sql = `SELECT at_ms AS atMs, address AS neighbor
      FROM neighbor_events AS event JOIN routers ON routers.id = neighbor_id
      WHERE router_id = ? AND at_ms > ? AND at_ms <= ? AND (event.state = 'symmetric') != (
        SELECT state = 'symmetric' FROM neighbor_events
        WHERE neighbor_id = event.neighbor_id AND router_id = event.router_id AND at_ms <= event.at_ms AND id < event.id
        ORDER BY at_ms DESC, id DESC LIMIT 1)
      ORDER BY at_ms`;
    return this.#db.all(sql, routerId, fromMs, toMs);
  }

  /** Returns how many went. */
  pruneEvents(routerId: number, beforeMs: number, limit: number): number {
    const sql = `DELETE FROM neighbor_events WHERE id IN
      (SELECT id FROM neighbor_events WHERE router_id = ? AND at_ms < ? LIMIT ?)`;
    return this.#db.run(sql, routerId, beforeMs, limit);
  }

  /** Its mentions as a neighbor move too. A router is never its own neighbor, so those between the two go. */
  move(routerId: number, successorId: number): void {
    for (const sql of [
      'UPDATE OR IGNORE samples SET router_id = @successorId WHERE router_id = @routerId',
      'UPDATE neighbor_events SET router_id = @successorId WHERE router_id = @routerId AND neighbor_id != @successorId',
      'UPDATE neighbor_events SET neighbor_id = @successorId WHERE neighbor_id = @routerId AND router_id != @successorId',
      'DELETE FROM neighbor_events WHERE router_id = @routerId OR neighbor_id = @routerId',
    ]) {
      this.#db.run(sql, { routerId, successorId });
    }
  }
}
