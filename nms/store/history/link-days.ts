/** How often and how long links were down: from the table outages, and for whole days from running totals of it. */
import { append } from '../../../core/maps.ts';
import type { Database } from '../database.ts';
import { ceilTo, DAY_MS, floorTo, type Span } from './tiers.ts';

export interface Downtime {
  /** Those that began in the span. */
  readonly outages: number;
  readonly downMs: number;
}

export type DowntimeRow = [id: number, outages: number, downMs: number];

export interface LinkLife {
  readonly id: number;
  readonly aId: number;
  readonly bId: number;
  readonly foundMs: number;
  /** When it ceased to be advertised, if it is down without having been lost. */
  readonly endedMs: number | null;
}

// Polled by counters, an outage has only a bound for its end. The next loss is a bound too, and keeps them apart.
const END = `min(@toMs, coalesce(over_by_ms, @toMs),
  coalesce((SELECT min(lost_ms) FROM outages WHERE link_id = links.id AND lost_ms > outage.lost_ms), @toMs))`;

const FROM_OUTAGES = `SELECT links.id, count(*) FILTER (WHERE lost_ms >= @fromMs) AS outages,
    CAST(sum(max(0, ${END} - max(lost_ms, @fromMs))) AS INTEGER) AS down_ms
  FROM links CROSS JOIN outages AS outage ON link_id = links.id AND lost_ms < @toMs AND lost_ms >= coalesce(
    (SELECT max(lost_ms) FROM outages WHERE link_id = links.id AND lost_ms < @fromMs), @fromMs)
  WHERE links.id BETWEEN @firstId AND @lastId GROUP BY links.id`;

// Only until an end first had an agent, which leaves no row to read for most links.
const UNADVERTISED = `WITH managed AS MATERIALIZED (SELECT id, coalesce((SELECT at_ms FROM router_states
      WHERE router_id = id AND state IN ('up', 'unreachable') ORDER BY at_ms LIMIT 1), @toMs) AS ms FROM routers),
  bare AS MATERIALIZED (SELECT links.id, min(a.ms, b.ms, @toMs) AS until_ms
    FROM links JOIN managed AS a ON a.id = a_id JOIN managed AS b ON b.id = b_id WHERE until_ms > @fromMs),
  pauses AS MATERIALIZED (SELECT id, at_ms, min(until_ms, coalesce((SELECT min(at_ms) FROM link_states
      WHERE link_id = id AND at_ms > pause.at_ms), until_ms)) AS to_ms
    FROM bare CROSS JOIN link_states AS pause ON link_id = id AND state = 'down' AND at_ms < until_ms
      AND at_ms >= coalesce((SELECT max(at_ms) FROM link_states WHERE link_id = id AND at_ms <= @fromMs), @fromMs))
  SELECT id, at_ms, to_ms FROM pauses WHERE (SELECT coalesce(over_by_ms > at_ms, 1) FROM outages
    WHERE link_id = pauses.id AND lost_ms < to_ms ORDER BY lost_ms DESC LIMIT 1) IS NOT 1`;

const dayAt = (link: string, time: string): string => `day.link_id = ${link}
  AND day.to_ms = (SELECT max(to_ms) FROM link_days WHERE link_id = ${link} AND to_ms <= ${time})`;

export class LinkDayRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  lives(): LinkLife[] {
    const sql = `SELECT links.id, a_id AS aId, b_id AS bId,
        min(found_ms, coalesce((SELECT min(lost_ms) FROM outages WHERE link_id = links.id), found_ms)) AS foundMs,
        CASE WHEN links.state = 'down' AND NOT EXISTS
          (SELECT 1 FROM outages WHERE link_id = links.id AND over_by_ms IS NULL) THEN since_ms END AS endedMs
      FROM links`;
    const rows = this.#db.values<[number, number, number, number, number | null]>(sql);
    return rows.map(([id, aId, bId, foundMs, endedMs]) => ({ id, aId, bId, foundMs, endedMs }));
  }

  /** By link: the times that reach into the span in which only TCs could tell of it, and none did, without an outage. */
  unadvertised(span: Span): Map<number, Span[]> {
    const pauses = new Map<number, Span[]>();
    for (const [id, fromMs, toMs] of this.#db.values<[number, number, number]>(UNADVERTISED, span)) {
      append(pauses, id, { fromMs, toMs });
    }
    return pauses;
  }

  fromOutages({ fromMs, toMs }: Span): DowntimeRow[] {
    if (fromMs >= toMs) return [];
    return this.#db.values(FROM_OUTAGES, { fromMs, toMs, firstId: 0, lastId: Number.MAX_SAFE_INTEGER });
  }

  /** Each link's totals up to a midnight. */
  totalsAt(timeMs: number): DowntimeRow[] {
    const sql = `SELECT links.id, outages, down_ms FROM links CROSS JOIN link_days AS day ON ${dayAt('links.id', '?')}`;
    return this.#db.values(sql, timeMs);
  }

  ids(): number[] {
    return this.#db.values<number[]>('SELECT id FROM links ORDER BY id').flat();
  }

  firstOutageMs(): number | null {
    const sql = 'SELECT min((SELECT min(lost_ms) FROM outages WHERE link_id = links.id)) AS ms FROM links';
    return this.#db.get<{ ms: number | null }>(sql)?.ms ?? null;
  }

  /** Counts the whole days of the span anew, for a range of links. */
  rollUp(firstId: number, lastId: number, span: Span): void {
    this.#db.run('DELETE FROM link_days WHERE link_id BETWEEN ? AND ? AND to_ms > ?', firstId, lastId, span.fromMs);
    const sql = `INSERT INTO link_days (link_id, to_ms, outages, down_ms)
      SELECT id, @toMs, lost.outages + coalesce(day.outages, 0), lost.down_ms + coalesce(day.down_ms, 0)
      FROM (${FROM_OUTAGES}) AS lost LEFT JOIN link_days AS day ON ${dayAt('lost.id', '@fromMs')}
      WHERE lost.outages > 0 OR lost.down_ms > 0`;
    for (let fromMs = span.fromMs; fromMs < span.toMs; fromMs += DAY_MS) {
      this.#db.run(sql, { firstId, lastId, fromMs, toMs: fromMs + DAY_MS });
    }
  }

  /** For a link whose past outages have changed. They are complete from `keptFromMs` on. */
  recount(linkId: number, keptFromMs: number, nowMs: number): void {
    const sql = 'SELECT min(lost_ms) AS ms FROM outages WHERE link_id = ?';
    const firstMs = this.#db.get<{ ms: number | null }>(sql, linkId)?.ms ?? nowMs;
    const fromMs = Math.max(ceilTo(keptFromMs, DAY_MS), floorTo(firstMs, DAY_MS));
    this.#db.run('DELETE FROM link_days WHERE link_id = ?', linkId);
    this.rollUp(linkId, linkId, { fromMs, toMs: floorTo(nowMs, DAY_MS) });
  }

  /** The row that holds at `beforeMs` stays as the baseline. */
  prune(linkId: number, beforeMs: number): void {
    const sql = `DELETE FROM link_days WHERE link_id = @linkId
      AND to_ms < (SELECT max(to_ms) FROM link_days WHERE link_id = @linkId AND to_ms <= @beforeMs)`;
    this.#db.run(sql, { linkId, beforeMs });
  }
}
