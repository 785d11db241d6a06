import type { NeighborState, RouterState } from '../../http/api.ts';
import type { Database } from '../database.ts';

/** What a router's tables say of the link to a neighbor. */
export interface LinkReading {
  readonly inMetric: number | null;
  readonly outMetric: number | null;
  /** The share of the neighbor's packets that arrive. */
  readonly inQuality: number | null;
  /** 1 if the router has chosen the neighbor as a routing MPR, else 0. */
  readonly isMpr: number;
  /** 1 if the neighbor has chosen the router. */
  readonly isSelector: number;
}

export const NO_READING: LinkReading = { inMetric: null, outMetric: null, inQuality: null, isMpr: 0, isSelector: 0 };

/** What a router itself says of one neighbor. */
export interface Adjacency extends LinkReading {
  readonly routerId: number;
  readonly neighborId: number;
  readonly state: NeighborState;
  readonly sinceMs: number;
}

/** One direction of a link, as a surveyor has it from TC messages. */
export interface Advertisement {
  readonly fromId: number;
  readonly toId: number;
  readonly metric: number | null;
  readonly reverseMetric: number | null;
}

const ADJACENCY = `router_id AS routerId, neighbor_id AS neighborId, adjacencies.state, since_ms AS sinceMs,
  in_metric AS inMetric, out_metric AS outMetric, in_quality AS inQuality, is_mpr AS isMpr,
  is_selector AS isSelector`;
const ADVERTISEMENT = 'from_id AS fromId, to_id AS toId, metric, reverse_metric AS reverseMetric';

/** The evidence for links: first-hand and second-hand. */
export class SightingRepository {
  readonly #db: Database;
  /** By surveyor: its advertisements as `replaceAdvertisements` left them, unless they were written since. */
  readonly #advertised = new Map<number, ReadonlyMap<number, Advertisement>>();

  constructor(db: Database) {
    this.#db = db;
    db.watchTable('advertisements', 'surveyor_id', (id) => this.#advertised.delete(id));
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
    const sql = `REPLACE INTO adjacencies
      (router_id, neighbor_id, state, since_ms, in_metric, out_metric, in_quality, is_mpr, is_selector)
      VALUES (@routerId, @neighborId, @state, @sinceMs, @inMetric, @outMetric, @inQuality, @isMpr, @isSelector)`;
    this.#db.run(sql, adjacency);
  }

  /** The routers that a router tells of, that tell of it, or that it has a link with. */
  peersOf(routerId: number): number[] {
    const sql = `SELECT neighbor_id AS id FROM adjacencies WHERE router_id = @routerId
      UNION SELECT router_id FROM adjacencies WHERE neighbor_id = @routerId
      UNION SELECT to_id FROM advertisements WHERE from_id = @routerId
      UNION SELECT from_id FROM advertisements WHERE to_id = @routerId
      UNION SELECT b_id FROM links WHERE a_id = @routerId UNION SELECT a_id FROM links WHERE b_id = @routerId`;
    return this.#db.all<{ id: number }>(sql, { routerId }).map(({ id }) => id);
  }

  pruneAdjacencies(routerId: number, beforeMs: number): void {
    this.#db.run(`DELETE FROM adjacencies WHERE router_id = ? AND state = 'down' AND since_ms < ?`, routerId, beforeMs);
  }

  advertisementsOf(surveyorId: number): Advertisement[] {
    return this.#db.all(`SELECT ${ADVERTISEMENT} FROM advertisements WHERE surveyor_id = ?`, surveyorId);
  }

  /** By the surveyors that are up. */
  advertisementsBetween(a: number, b: number): Advertisement[] {
    const sql = `SELECT ${ADVERTISEMENT} FROM advertisements JOIN routers ON id = surveyor_id
      WHERE ((from_id = @a AND to_id = @b) OR (from_id = @b AND to_id = @a)) AND state = 'up'`;
    return this.#db.all(sql, { a, b });
  }

  /** The routers whose topology tables are on record. */
  surveyors(): number[] {
    return this.#db.all<{ id: number }>('SELECT DISTINCT surveyor_id AS id FROM advertisements').map(({ id }) => id);
  }

  /** Writes only what differs. Of two for the same pair, the later counts. */
  replaceAdvertisements(
    surveyorId: number,
    live: readonly Advertisement[],
  ): { withdrawn: Advertisement[]; changed: Advertisement[] } {
    const [before, after] = [
      this.#advertised.get(surveyorId) ?? byPair(this.advertisementsOf(surveyorId)),
      byPair(live),
    ];
    const withdrawn: Advertisement[] = [];
    const changed: Advertisement[] = [];
    let kept = 0;
    after.forEach((now, key) => {
      const old = before.get(key);
      if (old) kept++;
      if (old?.metric !== now.metric || old.reverseMetric !== now.reverseMetric) changed.push(now);
    });
    if (kept < before.size) for (const [key, old] of before) if (!after.has(key)) withdrawn.push(old);
    withdrawn.sort((a, b) => a.fromId - b.fromId || a.toId - b.toId);
    for (const { fromId, toId } of withdrawn) {
      const sql = 'DELETE FROM advertisements WHERE from_id = ? AND to_id = ? AND surveyor_id = ?';
      this.#db.run(sql, fromId, toId, surveyorId);
    }
    for (const { fromId, toId, metric, reverseMetric } of changed) {
      const sql =
        'REPLACE INTO advertisements (from_id, to_id, surveyor_id, metric, reverse_metric) VALUES (?, ?, ?, ?, ?)';
      this.#db.run(sql, fromId, toId, surveyorId, metric, reverseMetric);
    }
    if (after.size > 0) this.#advertised.set(surveyorId, after);
    return { withdrawn, changed };
  }
}

/** The keys are Cantor's pairing of the two ids: small integers, which a Map finds far quicker than strings. */
function byPair(advertisements: readonly Advertisement[]): Map<number, Advertisement> {
  const pairs = new Map<number, Advertisement>();
  for (const one of advertisements) {
    const sum = one.fromId + one.toId;
    pairs.set((sum * (sum + 1)) / 2 + one.toId, one);
  }
  return pairs;
}
