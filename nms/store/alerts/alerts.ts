import type { AlertKind, Evidence } from '../../http/api.ts';
import type { Database } from '../database.ts';
import { Mirror } from '../mirror.ts';

export interface Account {
  readonly kind: AlertKind;
  /** The flapping link, the unstable router, or the first link of a cut; otherwise 0. */
  readonly subjectId: number;
  /** When the trouble began. */
  readonly sinceMs: number;
  /** How often it has happened, and when last. */
  readonly occurrences: number;
  readonly latestMs: number;
  readonly summary: string;
}

/** What a detector holds to be wrong. */
export interface Finding extends Account {
  readonly routerIds: readonly number[];
  readonly evidence: readonly Evidence[];
}

export interface AlertRecord extends Account {
  readonly id: number;
  readonly evidenceJson: string;
  readonly openedMs: number;
  readonly clearedMs: number | null;
  readonly mergedInto: number | null;
  readonly acknowledgedBy: string | null;
  readonly acknowledgedMs: number | null;
  readonly acknowledgedNote: string | null;
  /** Null until the channels have heard of it, and again once they have heard that it cleared. */
  readonly toldKind: AlertKind | null;
  readonly toldMs: number | null;
  readonly toldRouters: number;
}

export interface AlertFilter {
  readonly kind?: AlertKind;
  readonly routerId?: number;
  readonly fromMs?: number;
  readonly toMs?: number;
  readonly beforeId?: number;
}

export interface NamedRouter {
  readonly id: number;
  readonly address: string;
  readonly name: string;
}

const SELECT = `SELECT id, kind, subject_id AS subjectId, since_ms AS sinceMs, opened_ms AS openedMs,
  cleared_ms AS clearedMs, occurrences, latest_ms AS latestMs, summary, evidence_json AS evidenceJson,
  merged_into AS mergedInto, acknowledged_by AS acknowledgedBy, acknowledged_ms AS acknowledgedMs,
  acknowledged_note AS acknowledgedNote, told_kind AS toldKind, told_ms AS toldMs, told_routers AS toldRouters
  FROM alerts`;
const WHERE = { open: 'WHERE cleared_ms IS NULL', cleared: 'WHERE cleared_ms IS NOT NULL', all: 'WHERE true' };

export class AlertRepository {
  readonly #db: Database;
  readonly #open: Mirror<AlertRecord>;
  /** By open alert: the routers that it is about now, and those that it ever was. Every sweep asks for them. */
  readonly #routers = new Map<number, (readonly NamedRouter[])[]>();

  constructor(db: Database) {
    this.#db = db;
    this.#open = new Mirror(db, {
      table: 'alerts',
      all: () => db.all(`${SELECT} ${WHERE.open} ORDER BY +id`),
      one: (id) => db.get(`${SELECT} ${WHERE.open} AND id = ?`, id),
    });
    db.watchTable('alert_routers', 'alert_id', (id) => this.#routers.delete(id));
    db.watch('UPDATE OF cleared_ms ON alerts', 'old.id', (id) => this.#routers.delete(id));
    const renamed = `UPDATE OF given_name, name, address ON routers
      WHEN (old.given_name, old.name, old.address) IS NOT (new.given_name, new.name, new.address)`;
    db.watch(renamed, '0', () => this.#routers.clear());
  }

  /** Newest first. */
  list(state: keyof typeof WHERE, limit: number, filter: AlertFilter = {}): AlertRecord[] {
    const { kind = null, routerId = null, fromMs = 0, toMs = Infinity, beforeId = Infinity } = filter;
    const sql = `${SELECT} ${WHERE[state]} AND id < @beforeId AND kind = coalesce(@kind, kind) AND since_ms <= @toMs
      AND coalesce(cleared_ms, @fromMs) >= @fromMs AND (@routerId IS NULL
        OR EXISTS (SELECT 1 FROM alert_routers WHERE alert_id = alerts.id AND router_id = @routerId))
      ORDER BY id DESC LIMIT @limit`;
    return this.#db.all(sql, { kind, routerId, fromMs, toMs, beforeId, limit });
  }

  byId(id: number): AlertRecord | undefined {
    return this.#db.get(`${SELECT} WHERE id = ?`, id);
  }

  /** Oldest first. Of all kinds, unless one is given. */
  allOpen(kind?: AlertKind): AlertRecord[] {
    return this.#open.all().filter((alert) => alert.kind === (kind ?? alert.kind));
  }

  findOpen(kind: AlertKind, subjectId: number): AlertRecord | undefined {
    return this.#db.get(`${SELECT} ${WHERE.open} AND kind = ? AND subject_id = ?`, kind, subjectId);
  }

  /** Newest first, without those that were merged. */
  clearedSince(kind: AlertKind, fromMs: number): AlertRecord[] {
    const sql = `${SELECT} WHERE cleared_ms >= ? AND kind = ? AND merged_into IS NULL ORDER BY cleared_ms DESC`;
    return this.#db.all(sql, fromMs, kind);
  }

  /** Those that have cleared since the channels last heard of them. */
  clearedUntold(): AlertRecord[] {
    return this.#db.all(`${SELECT} INDEXED BY told_alerts ${WHERE.cleared} AND told_kind IS NOT NULL`);
  }

  /** Of all kinds, unless one is given. */
  countOpen(kind?: AlertKind): number {
    return this.allOpen(kind).length;
  }

  /** Those that it is about now, unless `ever`. */
  routersOf(id: number, ever = false): readonly NamedRouter[] {
    const sql = `SELECT id, address, coalesce(given_name, name, address) AS name
      FROM alert_routers JOIN routers ON id = router_id WHERE alert_id = ? AND recovered <= ? ORDER BY router_id`;
    const known = this.#routers.get(id) ?? [];
    if (known.length === 0 && this.#open.get(id)) this.#routers.set(id, known);
    known[Number(ever)] ??= this.#db.all(sql, id, Number(ever));
    return known[Number(ever)] as NamedRouter[];
  }

  open(finding: Finding, openedMs: number): number {
    const sql = `INSERT INTO alerts (kind, subject_id, opened_ms, since_ms, occurrences, latest_ms, summary,
      evidence_json) VALUES (@kind, @subjectId, @openedMs, @sinceMs, @occurrences, @latestMs, @summary, @evidenceJson)`;
    const id = this.#db.insert(sql, { ...finding, openedMs, evidenceJson: JSON.stringify(finding.evidence) });
    this.#addRouters(id, finding.routerIds);
    return id;
  }

  /** Routers that are left out count as recovered, unless the alert is now about something else. */
  update(alert: AlertRecord, finding: Finding): void {
    const { id } = alert;
    const sql = `UPDATE alerts SET kind = @kind, subject_id = @subjectId, since_ms = @sinceMs, summary = @summary,
      occurrences = @occurrences, latest_ms = @latestMs, evidence_json = @evidenceJson WHERE id = @id`;
    this.#db.run(sql, { ...finding, id, evidenceJson: JSON.stringify(finding.evidence) });
    if (alert.kind === finding.kind) this.#db.run('UPDATE alert_routers SET recovered = 1 WHERE alert_id = ?', id);
    else this.#db.run('DELETE FROM alert_routers WHERE alert_id = ?', id);
    this.#addRouters(id, finding.routerIds);
  }

  clear(id: number, atMs: number, summary: string, mergedInto: number | null): void {
    const sql = 'UPDATE alerts SET cleared_ms = max(?, opened_ms), summary = ?, merged_into = ? WHERE id = ?';
    this.#db.run(sql, atMs, summary, mergedInto, id);
    this.#db.run('UPDATE alert_routers SET recovered = 0 WHERE alert_id = ?', id);
  }

  reopen(id: number, atMs: number): void {
    this.#db.run('UPDATE alerts SET cleared_ms = NULL, opened_ms = ? WHERE id = ?', atMs, id);
    this.acknowledge(id, undefined);
  }

  acknowledge(id: number, mark: { by: string; atMs: number; note: string } | undefined): void {
    const sql = 'UPDATE alerts SET acknowledged_by = ?, acknowledged_ms = ?, acknowledged_note = ? WHERE id = ?';
    this.#db.run(sql, mark?.by ?? null, mark?.atMs ?? null, mark?.note ?? null, id);
  }

  setTold(id: number, kind: AlertKind | null, atMs: number, routers: number): void {
    const sql = 'UPDATE alerts SET told_kind = ?, told_ms = ?, told_routers = ? WHERE id = ?';
    this.#db.run(sql, kind, atMs, routers, id);
  }

  /** Removes those that cleared before `beforeMs`. Returns how many went. */
  prune(beforeMs: number, limit: number): number {
    const sql = 'DELETE FROM alerts WHERE id IN (SELECT id FROM alerts WHERE cleared_ms < ? LIMIT ?)';
    return this.#db.run(sql, beforeMs, limit);
  }

  #addRouters(id: number, routerIds: readonly number[]): void {
    for (const routerId of routerIds) {
      this.#db.run('REPLACE INTO alert_routers (alert_id, router_id) VALUES (?, ?)', id, routerId);
    }
  }
}
