/**
 * Each router's running totals of every measure, and of the time observed. Any range is the difference of two rows, so
 * a ranking of the mesh takes as long for a year as for an hour. Rolling up only leaves rows out.
 */
import { MEASURES, type Measure } from '../../http/api/reports.ts';
import type { Database } from '../database.ts';
import { type Batch, countBefore, piecesOf } from './batch.ts';
import { type Reading, type ReadingRow, Readings } from './readings.ts';
import { DAY_MS, DETAIL_STEP_MS, floorTo, type Span } from './tiers.ts';

const columnOf = (measure: Measure): string => measure.replaceAll('-', '_');

/** A measure's observed time is `known_ms` less its own `_missed_ms`, which is nearly always 0 and so takes no room. */
export const TOTAL_COLUMNS = [
  'known_ms',
  ...MEASURES.map(columnOf),
  ...MEASURES.map((measure) => `${columnOf(measure)}_missed_ms`),
];
const [KNOWN, COUNTS, MISSED] = [0, 1, 1 + MEASURES.length];

export interface Tally {
  readonly count: number;
  readonly observedMs: number;
}

/** In the order of TOTAL_COLUMNS. */
type Totals = number[];
type Row = [toMs: number, ...Totals];

const SELECT = `SELECT to_ms, ${TOTAL_COLUMNS} FROM totals WHERE router_id = ?`;
const PUT = `REPLACE INTO totals (router_id, to_ms, ${TOTAL_COLUMNS}) VALUES (?, ?, ${TOTAL_COLUMNS.map(() => '?')})`;
const CARRY = `INSERT OR IGNORE INTO totals (router_id, to_ms, ${TOTAL_COLUMNS}) SELECT router_id, @toMs, ${TOTAL_COLUMNS}
  FROM totals WHERE router_id = @routerId AND to_ms <= @toMs ORDER BY to_ms DESC LIMIT 1`;
const RAISE = `UPDATE totals SET ${TOTAL_COLUMNS.map((column) => `${column} = ${column} + ?`)}
  WHERE router_id = ? AND to_ms >= ? AND to_ms < ?`;

/** The row that holds at a time. Before the first row, which is a baseline, nothing happened. */
const rowAt = (router: string, time: string): string => `totals.router_id = ${router} AND totals.to_ms = coalesce(
  (SELECT max(to_ms) FROM totals WHERE router_id = ${router} AND to_ms <= ${time}),
  (SELECT min(to_ms) FROM totals WHERE router_id = ${router}))`;

const tallyColumns = (measure: Measure | undefined): string =>
  measure ? `${columnOf(measure)}, known_ms - ${columnOf(measure)}_missed_ms` : '0, known_ms';

export class TotalRepository {
  readonly #db: Database;
  readonly #readings: Readings;

  constructor(db: Database) {
    this.#db = db;
    this.#readings = new Readings(db);
  }

  add(routerId: number, batch: Batch): void {
    const growths = [...growthOf(batch)].sort(([a], [b]) => a - b);
    const [last] = this.#db.values<Row>(`${SELECT} ORDER BY to_ms DESC LIMIT 1`, routerId);
    if (!last || last[0] > (growths[0]?.[0] ?? Infinity)) {
      this.#insert(routerId, growths);
      return;
    }
    let totals = last.slice(1);
    for (const [toMs, growth] of growths) {
      totals = plus(totals, growth);
      this.#db.run(PUT, routerId, toMs, totals);
    }
  }

  /** What lies between each two of the times, which are in order and on the steps of a tier that is still kept. */
  between(routerId: number, measure: Measure, timesMs: readonly number[]): Tally[] {
    const sql = `SELECT ${tallyColumns(measure)} FROM json_each(@times) AS time
      CROSS JOIN totals ON ${rowAt('@routerId', 'time.value')}`;
    const rows = this.#db.values<[number, number]>(sql, { routerId, times: JSON.stringify(timesMs) });
    return timesMs.slice(1).map((_, index) => difference(rows[index], rows[index + 1]));
  }

  /** By router. Without a measure, it gives the time in which anything was observed. */
  ofAll(measure: Measure | undefined, { fromMs, toMs }: Span): Map<number, Tally> {
    const sql = `SELECT ${tallyColumns(measure)}, routers.id FROM routers CROSS JOIN totals ON ${rowAt('routers.id', '?')}`;
    const [all, one] = [`${sql} ORDER BY routers.id`, `${sql} WHERE routers.id = ?`];
    const at = (timeMs: number): Reading =>
      this.#readings.of(`${measure} ${timeMs}`, (id) =>
        id === undefined ? this.#db.values<ReadingRow>(all, timeMs) : this.#db.values<ReadingRow>(one, timeMs, id),
      );
    const [before, after] = [at(fromMs), at(toMs)];
    const tallies = new Map<number, Tally>();
    after.counts.forEach((count, id) => {
      if (count === undefined) return;
      const observedMs = (after.observedMs[id] ?? 0) - (before.observedMs[id] ?? 0);
      tallies.set(id, { count: count - (before.counts[id] ?? 0), observedMs });
    });
    return tallies;
  }

  /** Keeps only the last row of each step in the span. */
  thin(routerId: number, { fromMs, toMs }: Span, stepMs: number): void {
    const within = 'router_id = @routerId AND to_ms > @fromMs AND to_ms <= @toMs';
    const sql = `DELETE FROM totals WHERE ${within}
      AND to_ms NOT IN (SELECT max(to_ms) FROM totals WHERE ${within} GROUP BY (to_ms - 1) / CAST(@stepMs AS INTEGER))`;
    this.#db.run(sql, { routerId, fromMs, toMs, stepMs });
  }

  /** The row that holds at `beforeMs` stays as the baseline. */
  prune(routerId: number, beforeMs: number): void {
    const sql = `DELETE FROM totals WHERE router_id = @routerId
      AND to_ms < (SELECT max(to_ms) FROM totals WHERE router_id = @routerId AND to_ms <= @beforeMs)`;
    this.#db.run(sql, { routerId, beforeMs });
  }

  /** Adds one router's totals to another's. */
  move(routerId: number, successorId: number): void {
    const sides = [routerId, successorId].map((id) => this.#db.values<Row>(`${SELECT} ORDER BY to_ms`, id));
    if (sides[0]?.length === 0) return;
    const growths = sides.flatMap((rows) =>
      rows.map(([toMs, ...totals], index) => ({
        toMs,
        growth: totals.map((total, column) => total - (rows[index - 1]?.[1 + column] ?? total)),
      })),
    );
    this.#db.run('DELETE FROM totals WHERE router_id IN (?, ?)', routerId, successorId);
    let totals = zeros();
    for (const { toMs, growth } of growths.sort((a, b) => a.toMs - b.toMs)) {
      totals = plus(totals, growth);
      this.#db.run(PUT, successorId, toMs, totals);
    }
  }

  /** For a router's first batch, and after the wall clock was set back: every later row grows too. */
  #insert(routerId: number, growths: readonly [toMs: number, growth: Totals][]): void {
    const startMs = growths[0]?.[0];
    if (startMs === undefined) return;
    const [first] = this.#db.values<Row>(`${SELECT} ORDER BY to_ms LIMIT 1`, routerId);
    // The baseline is on a step of every tier, so that thinning keeps it.
    if (!first || first[0] >= startMs)
      this.#db.run(PUT, routerId, floorTo(startMs - 1, DAY_MS), first?.slice(1) ?? zeros());
    for (const [toMs] of growths) this.#db.run(CARRY, { routerId, toMs });
    let sum = zeros();
    for (const [index, [toMs, growth]] of growths.entries()) {
      sum = plus(sum, growth);
      this.#db.run(RAISE, sum, routerId, toMs, growths[index + 1]?.[0] ?? Infinity);
    }
  }
}

/** By the end of each step that the batch reaches into. */
function growthOf({ known, runs, spreads }: Batch): Map<number, Totals> {
  const growths = new Map<number, Totals>();
  const grow = (timeMs: number, column: number, amount: number): void => {
    const toMs = floorTo(timeMs, DETAIL_STEP_MS) + DETAIL_STEP_MS;
    if (!growths.has(toMs)) growths.set(toMs, zeros());
    ((growths.get(toMs) as Totals)[column] as number) += amount;
  };
  for (const span of known) {
    for (const { fromMs, toMs } of piecesOf(span, DETAIL_STEP_MS)) {
      grow(fromMs, KNOWN, toMs - fromMs);
      for (const bit of MEASURES.keys()) if (!(span.measures & (1 << bit))) grow(fromMs, MISSED + bit, toMs - fromMs);
    }
  }
  for (const { measure, timesMs } of runs) {
    const column = COUNTS + MEASURES.indexOf(measure);
    for (const timeMs of timesMs) grow(timeMs, column, 1);
  }
  for (const spread of spreads) {
    for (const { fromMs, toMs } of piecesOf(spread, DETAIL_STEP_MS)) {
      grow(fromMs, COUNTS + MEASURES.indexOf(spread.measure), countBefore(spread, toMs) - countBefore(spread, fromMs));
    }
  }
  return growths;
}

function difference(before: readonly number[] | undefined, after: readonly number[] | undefined): Tally {
  return { count: (after?.[0] ?? 0) - (before?.[0] ?? 0), observedMs: (after?.[1] ?? 0) - (before?.[1] ?? 0) };
}

function zeros(): Totals {
  return TOTAL_COLUMNS.map(() => 0);
}

function plus(a: Totals, b: Totals): Totals {
  return a.map((total, column) => total + (b[column] as number));
}
