import type { Measure } from '../../http/api/reports.ts';
import type { Database } from '../database.ts';
import { Digest } from './digest.ts';
import { DAY_MS, DETAIL_STEP_MS, HOUR_MS, type Span } from './tiers.ts';

/** Each divides the next. The last is no tier of its own: it only spares long reports most of the days. */
export const DIGEST_STEPS_MS = [DETAIL_STEP_MS, HOUR_MS, DAY_MS, 16 * DAY_MS] as const;

interface Row {
  readonly fromMs: number;
  readonly packed: Buffer;
}

export class DigestRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Adds to what the bucket has, and leaves that sum in `digest`. */
  add(routerId: number, stepMs: number, fromMs: number, digest: Digest): void {
    this.read(routerId, stepMs, { fromMs, toMs: fromMs + 1 }, undefined, () => digest);
    const sql = `INSERT INTO digests (router_id, step_ms, from_ms, packed) VALUES (?, ?, ?, ?)
      ON CONFLICT DO UPDATE SET packed = excluded.packed`;
    this.#db.run(sql, routerId, stepMs, fromMs, digest.pack());
  }

  /** Adds each bucket that begins in the span to the digest that `digestAt` gives for it. */
  read(
    routerId: number,
    stepMs: number,
    { fromMs, toMs }: Span,
    measures: readonly Measure[] | undefined,
    digestAt: (timeMs: number) => Digest | undefined,
  ): void {
    const sql = `SELECT from_ms AS fromMs, packed FROM digests
      WHERE router_id = ? AND step_ms = ? AND from_ms >= ? AND from_ms < ?`;
    for (const row of this.#db.all<Row>(sql, routerId, stepMs, fromMs, toMs)) {
      digestAt(row.fromMs)?.addPacked(row.packed, measures);
    }
  }

  /** Removes the buckets that are over by `beforeMs`. */
  prune(routerId: number, stepMs: number, beforeMs: number): void {
    const sql = 'DELETE FROM digests WHERE router_id = ? AND step_ms = ? AND from_ms <= ?';
    this.#db.run(sql, routerId, stepMs, beforeMs - stepMs);
  }

  /** Adds one router's buckets to another's. */
  move(routerId: number, successorId: number): void {
    const sql = 'DELETE FROM digests WHERE router_id = ? RETURNING step_ms AS stepMs, from_ms AS fromMs, packed';
    for (const { stepMs, fromMs, packed } of this.#db.all<Row & { stepMs: number }>(sql, routerId)) {
      const digest = new Digest();
      digest.addPacked(packed);
      this.add(successorId, stepMs, fromMs, digest);
    }
  }
}
