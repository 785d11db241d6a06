import type { Delivery, NoticeEvent } from '../../http/api/channels.ts';
import type { Database } from '../database.ts';

export interface Progress {
  readonly state: Delivery['state'];
  readonly attempts: number;
  /** The next attempt while it is waiting, and afterwards when it ended. */
  readonly atMs: number;
  readonly problem: string | null;
}

export interface Letter extends Progress {
  readonly id: number;
  readonly channel: string;
  readonly alertId: number;
  readonly event: NoticeEvent;
  /** The notice. It is dropped once the letter has ended. */
  readonly json: string;
  readonly queuedMs: number;
}

const SELECT = `SELECT id, channel, alert_id AS alertId, event, json, state, attempts, queued_ms AS queuedMs,
  at_ms AS atMs, problem FROM outbox`;
const WAITING = `channel = @channel AND state = 'waiting'`;

export class OutboxRepository {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  add(letter: Omit<Letter, 'id' | keyof Progress>): void {
    const sql = `INSERT INTO outbox (channel, alert_id, event, json, queued_ms, at_ms)
      VALUES (@channel, @alertId, @event, @json, @queuedMs, @queuedMs)`;
    this.#db.run(sql, letter);
  }

  firstWaiting(channel: string): Letter | undefined {
    return this.#db.get(`${SELECT} WHERE ${WAITING} ORDER BY id LIMIT 1`, { channel });
  }

  summaryOf(channel: string): { waiting: number; lastSentMs: number | null } {
    const sql = `SELECT count(*) FILTER (WHERE state = 'waiting') AS waiting,
      max(at_ms) FILTER (WHERE state = 'sent') AS lastSentMs FROM outbox WHERE channel = ?`;
    return this.#db.get(sql, channel) ?? { waiting: 0, lastSentMs: null };
  }

  waitingChannels(): string[] {
    const sql = `SELECT DISTINCT channel FROM outbox WHERE state = 'waiting'`;
    return this.#db.all<{ channel: string }>(sql).map(({ channel }) => channel);
  }

  /** Newest first. */
  list(alertId: number | null, channel: string | null, limit: number): Letter[] {
    const sql = `${SELECT} WHERE alert_id = coalesce(?, alert_id) AND channel = coalesce(?, channel)
      ORDER BY id DESC LIMIT ?`;
    return this.#db.all(sql, alertId, channel, limit);
  }

  setProgress(id: number, progress: Progress): void {
    const sql = `UPDATE outbox SET state = @state, attempts = @attempts, at_ms = @atMs, problem = @problem,
      json = iif(@state = 'waiting', json, '') WHERE id = @id AND (state = 'waiting' OR @state = 'sent')`;
    this.#db.run(sql, { id, ...progress });
  }

  /** Ends the back-off. */
  hasten(channel: string, nowMs: number): void {
    this.#db.run(`UPDATE outbox SET at_ms = min(at_ms, @nowMs) WHERE ${WAITING}`, { channel, nowMs });
  }

  /** Gives up all but the newest `kept`. Returns how many that were. */
  trim(channel: string, kept: number, atMs: number, problem: string): number {
    const sql = `UPDATE outbox SET state = 'failed', json = '', at_ms = @atMs, problem = @problem
      WHERE id IN (SELECT id FROM outbox WHERE ${WAITING} ORDER BY id DESC LIMIT -1 OFFSET @kept)`;
    return this.#db.run(sql, { channel, kept, atMs, problem });
  }

  /** Removes those that ended before `beforeMs`. Returns how many went. */
  prune(beforeMs: number, limit: number): number {
    const sql = `DELETE FROM outbox WHERE id IN (SELECT id FROM outbox WHERE state != 'waiting' AND at_ms < ? LIMIT ?)`;
    return this.#db.run(sql, beforeMs, limit);
  }
}
