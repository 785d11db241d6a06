import { Signal } from '../../core/signal.ts';
import type { Context } from '../context.ts';
import type { AlertRecord, Finding } from '../store/alerts/alerts.ts';
import { MOST_EVIDENCE } from './wording.ts';

/** Where the detectors open, revise and clear alerts. */
export class Book {
  /** An alert has opened, cleared or become another kind. It comes inside the transaction. */
  readonly changed = new Signal();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The first of `alerts` becomes the finding's and the others merge into it. With none, a new one opens. */
  record(finding: Finding, alerts: readonly AlertRecord[]): number {
    const { store, clock } = this.#context;
    const bounded = { ...finding, evidence: finding.evidence.slice(0, MOST_EVIDENCE) };
    const [first, ...others] = alerts;
    const id = first?.id ?? store.alerts.open(bounded, clock.wallTime());
    if (first && !this.#says(first, bounded)) store.alerts.update(first, bounded);
    if (first && first.clearedMs !== null) store.alerts.reopen(id, clock.wallTime());
    if (first?.kind !== finding.kind || first.clearedMs !== null) {
      this.#context.logger.warn({ alert: id, kind: finding.kind, summary: finding.summary }, 'an alert is open');
      this.changed.emit();
    }
    for (const other of others) this.clear(other, { mergedInto: id });
    return id;
  }

  clear(alert: AlertRecord, how: { atMs?: number; summary?: string; mergedInto?: number } = {}): void {
    const { store, clock, logger } = this.#context;
    const { atMs = clock.wallTime(), summary = alert.summary, mergedInto } = how;
    store.alerts.clear(alert.id, atMs, summary, mergedInto ?? null);
    logger.info({ alert: alert.id, kind: alert.kind, summary, mergedInto }, 'an alert has cleared');
    this.changed.emit();
  }

  routerIdsOf(alert: AlertRecord): number[] {
    return this.#context.store.alerts.routersOf(alert.id).map(({ id }) => id);
  }

  /** Most reviews find nothing new, and should not write. */
  #says(alert: AlertRecord, finding: Finding): boolean {
    const keys = ['kind', 'subjectId', 'sinceMs', 'occurrences', 'latestMs', 'summary'] as const;
    return (
      keys.every((key) => alert[key] === finding[key]) &&
      alert.evidenceJson === JSON.stringify(finding.evidence) &&
      `${this.routerIdsOf(alert)}` === `${finding.routerIds.toSorted((a, b) => a - b)}`
    );
  }
}
