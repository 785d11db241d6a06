/** The logs as rows of a table that is indexed by control row and record number. */
import type { Oid } from '../../../mibs/define.ts';
import type { EventKind, ReportEvent } from '../../../mibs/report/events.ts';
import type { IndexedRow, RowSource } from '../../../snmp/tree/rows.ts';
import type { Principal } from '../../../snmp/tree/view.ts';
import type { Log } from './log.ts';
import { type ControlRow, isOwnRow, type Recorder } from './recorder.ts';

/** An index holds 32 bits of a record's number. A walk shows the records since the numbers last passed a multiple. */
export const LAP = 2 ** 32;

export function lapStartOf(log: Log): number {
  return log.last - (log.last % LAP);
}

interface RecordRow<E> {
  readonly control: ControlRow;
  readonly upTimeMs: number;
  readonly event: E;
}

/** A manager's record tells as much as its source does, so it is shown only to those who may read the source. */
export function mayRead({ index, settings }: ControlRow, principal: Principal): boolean {
  return isOwnRow(index) || principal.readView.contains(settings.reportControlSource ?? []);
}

type Row<K> = RecordRow<ReportEvent & { kind: K }>;

/** The records of the rows that make one of `kinds`. */
export class RecordRows<K extends EventKind> implements RowSource<Row<K>> {
  readonly #recorder: Recorder;
  readonly #kinds: readonly EventKind[];
  /** Those that the present request has not found to be hidden, in order. */
  #controls: readonly ControlRow[] = [];

  constructor(recorder: Recorder, kinds: readonly K[]) {
    this.#recorder = recorder;
    this.#kinds = kinds;
  }

  /** A column that keeps to `mayRead`. A walk passes over a hidden log at once, and not record by record. */
  column<T>(read: (row: Row<K>) => T): (row: Row<K>, principal: Principal) => T | undefined {
    return (row, principal) => {
      if (mayRead(row.control, principal)) return read(row);
      this.#controls = this.#controls.filter((control) => control !== row.control);
      return undefined;
    };
  }

  refresh(): void {
    this.#controls = this.#recorder.rows
      .filter(({ report }) => report && this.#kinds.includes(report.kind))
      .sort((a, b) => a.index - b.index);
  }

  get([index, number, ...surplus]: Oid): Row<K> | undefined {
    const control = this.#controls.find((candidate) => candidate.index === index);
    const entry = control && number !== undefined && surplus.length === 0 ? firstFrom<K>(control, number) : undefined;
    return entry?.index[1] === number ? entry?.row : undefined;
  }

  next([index = 0, number = -1]: Oid): IndexedRow<Row<K>> | undefined {
    for (const control of this.#controls) {
      const entry = control.index >= index && firstFrom<K>(control, control.index === index ? number + 1 : 0);
      if (entry) return entry;
    }
    return undefined;
  }
}

function firstFrom<K>(control: ControlRow, lowest: number): IndexedRow<Row<K>> | undefined {
  if (!control.report) return undefined;
  const { log, kind } = control.report;
  const base = lapStartOf(log);
  const record = log.recordsAfter(base + lowest - 1, kind).next().value;
  if (!record) return undefined;
  const row = { control, upTimeMs: record.upTimeMs, event: record.event as Row<K>['event'] };
  return { index: [control.index, record.number - base], row };
}
