import type { NeighborState, RouterState } from '../../http/api.ts';
import type { Database } from '../database.ts';

/** What a router itself says of one neighbor. */
export interface Adjacency {
  readonly routerId: number;
  readonly neighborId: number;
  readonly state: NeighborState;
  readonly sinceMs: number;
  readonly inMetric: number | null;
  readonly outMetric: number | null;
}

/** One direction of a link, as a seed has it from TC messages. */
export interface Advertisement {
  readonly fromId: number;
  readonly toId: number;
  readonly metric: number | null;
}

const ADJACENCY = `router_id AS routerId, neighbor_id AS neighborId, adjacencies.state, since_ms AS sinceMs,
  in_metric AS inMetric, out_metric AS outMetric`;
const ADVERTISEMENT = 'from_id AS fromId, to_id AS toId, metric';

/** The evidence for links: first-hand and second-hand. */
export class SightingRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  adjacenciesOf(routerId: number): Adjacency[] {
    return this.#db.all(`SELECT ${ADJACENCY} FROM adjacencies WHERE router_id = ?`, routerId);
  }

  /** What each of the two says of the other, with the state of the one that says it. */
  adjacenciesBetween(a: number, b: number): (Adjacency & { readonly routerState: RouterState })[] {
    const sql = `SELECT ${ADJACENCY}, routers.state AS routerState FROM adjacencies JOIN routers ON id = router_id
      WHERE (router_id = @a AND neighbor_id = @b) OR (router_id = @b AND neighbor_id = @a)`;
    return this.#db.all(sql, { a, b });
  }

  putAdjacency(adjacency: Adjacency): void {
    const sql = `REPLACE INTO adjacencies (router_id, neighbor_id, state, since_ms, in_metric, out_metric)
      VALUES (@routerId, @neighborId, @state, @sinceMs, @inMetric, @outMetric)`;
    this.#db.run(sql, adjacency);
  }

  /** The routers that a router tells of, that tell of it, or that it has a link with. */
  peersOf(routerId: number): number[] {
    const sql = `SELECT neighbor_id AS id FROM adjacencies WHERE router_id = @routerId
      UNION SELECT router_id FROM adjacencies WHERE neighbor_id = @routerId
      UNION SELECT b_id FROM links WHERE a_id = @routerId UNION SELECT a_id FROM links WHERE b_id = @routerId`;
    return this.#db.all<{ id: number }>(sql, { routerId }).map(({ id }) => id);
  }

  pruneAdjacencies(routerId: number, beforeMs: number): void {
    this.#db.run(`DELETE FROM adjacencies WHERE router_id = ? AND state = 'down' AND since_ms < ?`, routerId, beforeMs);
  }

  advertisementsOf(seedId: number): Advertisement[] {
    return this.#db.all(`SELECT ${ADVERTISEMENT} FROM advertisements WHERE seed_id = ?`, seedId);
  }

  /** By the seeds that are up. */
  advertisementsBetween(a: number, b: number): Advertisement[] {
    const sql = `SELECT ${ADVERTISEMENT} FROM advertisements JOIN routers ON id = seed_id
      WHERE ((from_id = @a AND to_id = @b) OR (from_id = @b AND to_id = @a)) AND state = 'up'`;
    return this.#db.all(sql, { a, b });
  }

  /** The routers whose topology tables are on record. */
  advertisingSeeds(): number[] {
    return this.#db.all<{ id: number }>('SELECT DISTINCT seed_id AS id FROM advertisements').map(({ id }) => id);
  }

  putAdvertisement(seedId: number, { fromId, toId, metric }: Advertisement): void {
    const sql = 'REPLACE INTO advertisements (from_id, to_id, seed_id, metric) VALUES (?, ?, ?, ?)';
    this.#db.run(sql, fromId, toId, seedId, metric);
  }

  removeAdvertisement(seedId: number, { fromId, toId }: Advertisement): void {
    this.#db.run('DELETE FROM advertisements WHERE from_id = ? AND to_id = ? AND seed_id = ?', fromId, toId, seedId);
  }
}
