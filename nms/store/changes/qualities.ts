import type { Database } from '../database.ts';

/** Once there are so many, each new reading weighs one in this many. */
const READINGS_KEPT = 8;

export class QualityRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(routerId: number, neighborId: number, quality: number): void {
    const sql = `INSERT INTO mean_qualities (router_id, neighbor_id, mean, readings) VALUES (?, ?, ?, 1)
      ON CONFLICT DO UPDATE SET readings = min(readings + 1, ${READINGS_KEPT}),
      mean = mean + (excluded.mean - mean) / min(readings + 1, ${READINGS_KEPT})`;
    this.#db.run(sql, routerId, neighborId, quality);
  }

  /** Of what `routerId` receives. */
  of(routerId: number, neighborId: number): number | null {
    const sql = 'SELECT mean FROM mean_qualities WHERE router_id = ? AND neighbor_id = ?';
    return this.#db.get<{ mean: number }>(sql, routerId, neighborId)?.mean ?? null;
  }
}
